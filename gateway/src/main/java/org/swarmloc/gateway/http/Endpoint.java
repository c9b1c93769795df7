package org.swarmloc.gateway.http;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.swarmloc.gateway.access.Role;

/**
 * One method on one path.
 *
 * @param path as in OpenAPI, such as {@code /api/v1/nodes/{id}}
 * @param query the parameters that it takes; any other is refused
 * @param maxBody in bytes
 * @param forApps whether its callers are apps that cannot be changed: they add parameters of their
 *     own, and give a token as a password or in the query
 * @param handler may block, and may throw {@link Problem}
 */
public record Endpoint(
    String method,
    String path,
    Role role,
    Set<String> query,
    int maxBody,
    Pool pool,
    boolean forApps,
    Function<Call, CompletionStage<HttpResponse>> handler) {

  /** Each pool has threads of its own, so that a slow database delays no live position. */
  public enum Pool {
    MEMORY,
    INGEST,
    STORAGE
  }

  private static final String API = "/api/v1";

  /** Room for a few short members. */
  private static final int SMALL_BODY = 4096;

  /** From a line such as {@code GET /nodes}, under the API's prefix. */
  public static Endpoint api(String line, Role role, Function<Call, HttpResponse> handler) {
    return root(line.replace(" ", " " + API), role, handler);
  }

  public static Endpoint root(String line, Role role, Function<Call, HttpResponse> handler) {
    return of(line, role, handler.andThen(CompletableFuture::completedStage));
  }

  /** For an answer that waits for the disk, and must hold no thread meanwhile. */
  public static Endpoint apiLater(
      String line, Role role, Function<Call, CompletionStage<HttpResponse>> handler) {
    return of(line.replace(" ", " " + API), role, handler);
  }

  /** Outside the API's prefix; see {@link #forApps}. */
  public static Endpoint forApps(
      String line, Role role, Function<Call, CompletionStage<HttpResponse>> handler) {
    Endpoint plain = of(line, role, handler);
    return new Endpoint(
        plain.method, plain.path, role, plain.query, plain.maxBody, plain.pool, true, handler);
  }

  private static Endpoint of(
      String line, Role role, Function<Call, CompletionStage<HttpResponse>> handler) {
    String[] words = line.split(" ", 2);
    return new Endpoint(
        words[0], words[1], role, Set.of(), SMALL_BODY, Pool.MEMORY, false, handler);
  }

  public Endpoint withQuery(String... names) {
    return new Endpoint(method, path, role, Set.of(names), maxBody, pool, forApps, handler);
  }

  public Endpoint withBody(int bytes) {
    return new Endpoint(method, path, role, query, bytes, pool, forApps, handler);
  }

  public Endpoint in(Pool other) {
    return new Endpoint(method, path, role, query, maxBody, other, forApps, handler);
  }

  /** If so, its handler also gets the start of a body that is too large, which may hold an SOS. */
  boolean takesMeasurements() {
    return role == Role.SEND && pool == Pool.INGEST;
  }

  /** The segments that stand for the path's variables, if the path matches. */
  Optional<List<String>> match(List<String> segments) {
    String[] pattern = path.substring(1).split("/", -1);
    if (pattern.length != segments.size()) {
      return Optional.empty();
    }
    List<String> variables = new ArrayList<>(1);
    for (int i = 0; i < pattern.length; i++) {
      if (pattern[i].startsWith("{")) {
        variables.add(segments.get(i));
      } else if (!pattern[i].equals(segments.get(i))) {
        return Optional.empty();
      }
    }
    return Optional.of(variables);
  }
}
