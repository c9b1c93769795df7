package org.swarmloc.gateway.routes;

import static java.util.Objects.requireNonNull;
import static org.swarmloc.gateway.access.Role.NONE;
import static org.swarmloc.gateway.access.Role.VIEW;
import static org.swarmloc.gateway.http.Endpoint.api;
import static org.swarmloc.gateway.http.Endpoint.root;
import static org.swarmloc.gateway.http.Replies.json;
import static org.swarmloc.gateway.http.Replies.object;

import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import org.apache.pekko.http.javadsl.model.ContentTypes;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.util.ByteString;
import org.swarmloc.gateway.documents.StatusDocuments;
import org.swarmloc.gateway.documents.SwarmDocuments;
import org.swarmloc.gateway.http.Call;
import org.swarmloc.gateway.http.Endpoint;
import org.swarmloc.gateway.http.Problem;

/** The server itself: its health, its members, its metrics and its description. */
public record ServerRoutes(
    StatusDocuments server, SwarmDocuments documents, PrometheusMeterRegistry meters) {

  public List<Endpoint> endpoints() {
    return List.of(
        api("GET /status", VIEW, call -> json(server.status(call.role()))),
        api("GET /cluster", VIEW, call -> json(server.cluster())),
        api("GET /truth", VIEW, this::truth),
        root("GET /healthz", NONE, call -> json(object().put("status", "ok"))),
        root("GET /readyz", NONE, this::readiness),
        root("GET /metrics", VIEW, this::metrics),
        root("GET /openapi.json", NONE, ServerRoutes::openApi));
  }

  private HttpResponse truth(Call call) {
    if (!server.isDemo()) {
      throw new Problem(404, "only a demo knows true positions");
    }
    return json(documents.truth());
  }

  private HttpResponse readiness(Call call) {
    if (!server.isReady()) {
      throw Problem.forNow(503, "the server is starting or stopping");
    }
    return json(object().put("status", "ready"));
  }

  private HttpResponse metrics(Call call) {
    var type = ContentTypes.parse("text/plain; version=0.0.4; charset=utf-8");
    return HttpResponse.create().withEntity(type, ByteString.fromString(meters.scrape()));
  }

  private static HttpResponse openApi(Call call) {
    try (InputStream in = requireNonNull(ServerRoutes.class.getResourceAsStream("openapi.json"))) {
      return HttpResponse.create().withEntity(ContentTypes.APPLICATION_JSON, in.readAllBytes());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
