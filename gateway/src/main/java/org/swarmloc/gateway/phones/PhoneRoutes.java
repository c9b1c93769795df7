package org.swarmloc.gateway.phones;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.function.Predicate;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.swarmloc.gateway.access.Role;
import org.swarmloc.gateway.documents.Numbers;
import org.swarmloc.gateway.http.Call;
import org.swarmloc.gateway.http.Endpoint;
import org.swarmloc.gateway.http.Problem;
import org.swarmloc.gateway.http.Replies;
import org.swarmloc.gateway.ingest.Batch;
import org.swarmloc.gateway.ingest.Ingest;
import org.swarmloc.gateway.orders.Orders;
import org.swarmloc.gateway.routes.IngestRoute;
import org.swarmloc.gateway.situation.Situation;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.codec.MeasurementReader;
import org.swarmloc.protocol.text.Ids;

/** What the page {@code /node} calls. Its session is no token: it opens these routes alone. */
public record PhoneRoutes(
    PhoneSessions sessions, Ingest ingest, Orders orders, Situation situation) {
  /** Not Authorization, where it would count as a wrong guess at a token. */
  private static final String HEADER = "Swarmloc-Phone";

  private static final int MAX_BODY = 64 << 10;

  /** Rows that speak of their own node alone. A range would make its peer a node too. */
  private static final Predicate<Measurement> OWN_ALONE =
      row ->
          row.hasFix()
              || row.hasSos()
              || row.hasConfirm()
              || row.hasTelemetry()
              || row.hasJoin()
              || row.hasLeave();

  public List<Endpoint> endpoints() {
    return List.of(
        Endpoint.api("POST /nodes/{id}/phone", Role.ADMIN, this::pair).in(Endpoint.Pool.STORAGE),
        Endpoint.api("DELETE /nodes/{id}/phone", Role.ADMIN, this::unpair)
            .in(Endpoint.Pool.STORAGE),
        Endpoint.api("POST /phone/session", Role.NONE, this::trade).in(Endpoint.Pool.STORAGE),
        Endpoint.api("GET /phone/session", Role.NONE, call -> Replies.json(state(nodeOf(call)))),
        Endpoint.apiLater("POST /phone/measurements", Role.NONE, this::take)
            .withBody(MAX_BODY)
            .in(Endpoint.Pool.INGEST));
  }

  private HttpResponse pair(Call call) {
    if (!situation.knows(call.variable())) {
      throw Problem.unknownNode(call.variable());
    }
    ObjectNode json = Replies.object().put("code", sessions.newCode(call.variable()));
    json.set("expires", Numbers.seconds(situation.now() + PhoneSessions.CODE_LIFE.toSeconds()));
    return Replies.json(json).withStatus(201);
  }

  private HttpResponse unpair(Call call) {
    sessions.unpair(call.variable());
    return Replies.noContent();
  }

  private HttpResponse trade(Call call) {
    String token =
        sessions
            .trade(call.jsonObject("{\"code\": \"...\"}").path("code").asText())
            .orElseThrow(() -> refused("the code has been used or has expired; ask for a new one"));
    return Replies.json(state(sessions.nodeOf(token).orElseThrow()).put("token", token))
        .withStatus(201);
  }

  private String nodeOf(Call call) {
    return call.header(HEADER)
        .flatMap(sessions::nodeOf)
        .orElseThrow(
            () -> refused("this phone is not paired, or is no longer; ask for a new code"));
  }

  private static Problem refused(String detail) {
    return new Problem(401, detail).withHeader("WWW-Authenticate", HEADER);
  }

  private ObjectNode state(String node) {
    ObjectNode json = Replies.object().put("node", node);
    json.set("time", Numbers.seconds(situation.now()));
    situation.site().site().profile(node).name().ifPresent(name -> json.put("name", name));
    return json.set("orders", orders.offeredTo(node));
  }

  private CompletionStage<HttpResponse> take(Call call) {
    String node = nodeOf(call);
    Batch batch = Batch.ofText(call.unpackedBody(MAX_BODY), MeasurementReader.LIVE);
    if (!batch.allMatch(OWN_ALONE.and(row -> row.getNode().equals(node)))) {
      throw new Problem(
          403,
          "this phone may send only fix, sos, confirm, telemetry, join and leave, as "
              + Ids.quote(node));
    }
    return IngestRoute.whenKept(ingest.take(batch)).thenApply(IngestRoute::answer);
  }
}
