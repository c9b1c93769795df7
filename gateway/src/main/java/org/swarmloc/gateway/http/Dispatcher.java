package org.swarmloc.gateway.http;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import org.apache.pekko.http.javadsl.model.HttpRequest;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.swarmloc.gateway.access.Role;
import org.swarmloc.gateway.situation.RefusalLog;
import org.swarmloc.gateway.situation.ServerFaults;
import org.swarmloc.gateway.storage.StorageException;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.text.Ids;

/**
 * Takes a request through the access check to its endpoint, and makes a problem of every failure.
 */
final class Dispatcher {
  private record Match(Endpoint endpoint, List<String> variables, Query query) {}

  private final HttpServer.Api api;
  private final Bodies bodies;
  private final RequestPools pools;
  private final PageFiles files = new PageFiles();
  private final BrowserPolicy policy;
  private final MeterRegistry meters;
  private final ServerFaults faults;
  private final RefusalLog refusals = new RefusalLog();

  Dispatcher(HttpServer.Api api, Bodies bodies, RequestPools pools) {
    this.api = api;
    this.bodies = bodies;
    this.pools = pools;
    this.policy = new BrowserPolicy(api.tiles());
    this.meters = api.meters();
    this.faults = api.faults();
  }

  CompletionStage<HttpResponse> answer(HttpRequest request) {
    Timer.Sample start = Timer.start(meters);
    String route = "none";
    CompletionStage<HttpResponse> answer;
    try {
      api.access().checkSource(request);
      Match match = find(request);
      route = match.endpoint().method() + " " + match.endpoint().path();
      answer = run(request, match);
    } catch (RuntimeException e) {
      answer = bodies.discard(request).thenCompose(done -> CompletableFuture.failedStage(e));
    }
    String label = route;
    return answer
        .exceptionallyCompose(failure -> completedFuture(refusal(request, label, failure)))
        .thenApply(
            response -> {
              String status = Integer.toString(response.status().intValue());
              start.stop(meters.timer("swarmloc.http.requests", "route", label, "status", status));
              return policy.applyTo(response);
            });
  }

  private CompletionStage<HttpResponse> run(HttpRequest request, Match match) {
    Endpoint endpoint = match.endpoint();
    Role role = api.access().admit(request, endpoint);
    return bodies.read(
        request,
        endpoint.maxBody(),
        endpoint.takesMeasurements(),
        body -> {
          var call = new Call(request, role, match.variables(), match.query(), body);
          return pools
              .run(endpoint.pool(), () -> endpoint.handler().apply(call))
              .thenCompose(it -> it);
        });
  }

  private Match find(HttpRequest request) {
    List<String> segments = new ArrayList<>();
    request.getUri().pathSegments().forEach(segments::add);
    String method = request.method().value();
    Set<String> allowed = new TreeSet<>();
    for (Endpoint endpoint : api.endpoints()) {
      List<String> variables = endpoint.match(segments).orElse(null);
      if (variables != null && endpoint.method().equals(method)) {
        String query = request.getUri().rawQueryString().orElse("");
        return new Match(
            endpoint,
            variables,
            endpoint.forApps() ? Query.EMPTY : Query.parse(query, endpoint.query()));
      } else if (variables != null) {
        allowed.add(endpoint.method());
      }
    }
    Endpoint file =
        allowed.isEmpty() && !RefusedSenders.hasPosition(request)
            ? files.find(segments).orElse(null)
            : null;
    if (file != null && method.equals("GET")) {
      return new Match(file, List.of(), Query.EMPTY);
    }
    String path = Ids.quote(request.getUri().getPathString());
    if (file == null && allowed.isEmpty()) {
      throw new Problem(404, "there is nothing at " + path + "; /openapi.json lists the routes");
    }
    String methods = file == null ? String.join(", ", allowed) : "GET";
    throw new Problem(405, path + " takes " + methods + ", not " + method)
        .withHeader("Allow", methods);
  }

  /** A device has no one to read its answer, so the log has the cause too. */
  private HttpResponse refusal(HttpRequest request, String route, Throwable failure) {
    Problem problem = problemOf(failure);
    api.refused().note(request, problem.status(), String.valueOf(problem.getMessage()));
    if (route.contains(" /ingest/") || route.endsWith("/measurements")) {
      refusals.note(route, String.valueOf(problem.getMessage()));
    }
    return problem.response();
  }

  private Problem problemOf(Throwable failure) {
    Throwable cause =
        failure instanceof CompletionException && failure.getCause() != null
            ? failure.getCause()
            : failure;
    if (cause instanceof Problem problem) {
      return problem;
    }
    if (cause instanceof BadInputException) {
      return new Problem(400, String.valueOf(cause.getMessage()));
    }
    if (cause instanceof StorageException) {
      return Problem.forNow(503, "storage failed: " + cause.getMessage());
    }
    faults.report("bug", "a request failed on an internal error; the log has the cause", cause);
    return new Problem(500, "an internal error, " + cause.getClass().getSimpleName());
  }
}
