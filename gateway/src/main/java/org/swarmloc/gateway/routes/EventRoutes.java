package org.swarmloc.gateway.routes;

import static java.util.stream.Collectors.toUnmodifiableSet;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.DoubleSupplier;
import java.util.stream.Stream;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.swarmloc.gateway.access.Role;
import org.swarmloc.gateway.alerts.EventLog;
import org.swarmloc.gateway.documents.EventDocuments;
import org.swarmloc.gateway.http.Call;
import org.swarmloc.gateway.http.Endpoint;
import org.swarmloc.gateway.http.Problem;
import org.swarmloc.gateway.http.Query;
import org.swarmloc.gateway.http.Replies;
import org.swarmloc.gateway.sharing.SharedEvents;
import org.swarmloc.gateway.storage.EventQuery;
import org.swarmloc.gateway.storage.LoggedEvent;
import org.swarmloc.protocol.Event;
import org.swarmloc.protocol.text.Ids;
import org.swarmloc.protocol.text.Json;

/** Listing, acknowledging and resolving events. */
public record EventRoutes(EventLog log, SharedEvents shared, DoubleSupplier clock) {
  /** One of the log's ways to answer an event. */
  private interface Response {
    Optional<CompletableFuture<Event>> give(String id, String by, double now);
  }

  private static final int MAX_LIMIT = 10_000;

  private static final List<Event.Type> TYPES =
      Stream.of(Event.Type.values())
          .filter(type -> type != Event.Type.UNSPECIFIED && type != Event.Type.UNRECOGNIZED)
          .toList();

  /** An acknowledgement does not queue behind exports: open alerts are always in memory. */
  public List<Endpoint> endpoints() {
    return List.of(
        Endpoint.api("GET /events", Role.VIEW, this::list)
            .withQuery("from", "to", "node", "type", "acknowledged", "after", "limit")
            .in(Endpoint.Pool.STORAGE),
        Endpoint.apiLater(
            "POST /events/{id}/ack",
            Role.VIEW,
            call -> answer(call, log::acknowledge, "acknowledgement")),
        Endpoint.apiLater(
            "POST /events/{id}/resolve",
            Role.VIEW,
            call -> answer(call, log::resolve, "resolution")));
  }

  private HttpResponse list(Call call) {
    EventQuery query = queryOf(call.query());
    List<Event> events =
        call.query().text("after").map(id -> after(id, query)).orElseGet(() -> log.list(query));
    return Replies.json(EventDocuments.of(events));
  }

  private static EventQuery queryOf(Query query) {
    Optional<String> node = query.text("node");
    Optional<String> fault = node.flatMap(Ids::fault);
    if (fault.isPresent()) {
      throw new Problem(400, "node " + fault.get());
    }
    String type = query.oneOf("type", TYPES.stream().map(EventDocuments::word).toList()).orElse("");
    return new EventQuery(
        query.span().from(),
        query.span().to(),
        node.orElse(null),
        TYPES.stream()
            .filter(it -> EventDocuments.word(it).equals(type))
            .collect(toUnmodifiableSet()),
        query.oneOf("acknowledged", List.of("true", "false")).map(Boolean::valueOf).orElse(null),
        query.count("limit", MAX_LIMIT).orElse(EventQuery.ALL.limit()));
  }

  /** In the order in which they were raised, so that the last one's id leads to the next page. */
  private List<Event> after(String id, EventQuery query) {
    long start = log.sequenceOf(checked(id)).orElseThrow(() -> unknownEvent(id));
    var found = new TreeMap<Long, Event>();
    for (List<LoggedEvent> page = log.after(start, MAX_LIMIT);
        !page.isEmpty();
        page = log.after(page.get(page.size() - 1).sequence(), MAX_LIMIT)) {
      for (LoggedEvent entry : page) {
        if (entry.first() > start && query.matches(entry.event())) {
          found.put(entry.first(), entry.event());
        }
        if (found.size() > query.limit()) {
          found.pollLastEntry();
        }
      }
    }
    return new ArrayList<>(found.values());
  }

  private CompletionStage<HttpResponse> answer(Call call, Response response, String noun) {
    String id = checked(call.variable());
    String by = nameIn(call);
    return shared
        .fetch(id)
        .thenCompose(
            known ->
                confirm(
                    response.give(id, by, clock.getAsDouble()).orElseThrow(() -> unknownEvent(id)),
                    noun));
  }

  private CompletionStage<HttpResponse> confirm(CompletableFuture<Event> stored, String noun) {
    return Durability.faultOf(stored)
        .thenCompose(
            fault -> {
              if (fault.isPresent()) {
                throw Problem.forNow(
                    503, "the " + noun + " is on screen, but could not be stored: " + fault.get());
              }
              HttpResponse answer = Replies.json(EventDocuments.of(stored.join()));
              return shared.spread(stored.join()).thenApply(done -> answer);
            });
  }

  private static String nameIn(Call call) {
    JsonNode body;
    try {
      body = Json.MAPPER.readTree(call.body().utf8String());
    } catch (JsonProcessingException e) {
      throw new Problem(400, "the body is " + Json.cause(e));
    }
    if (!(body.isObject() || body.isMissingNode()) || body.path("by").isContainerNode()) {
      throw new Problem(400, "the body must be empty, or like {\"by\": \"Command\"}");
    }
    String name = Ids.trim(body.path("by").asText(""));
    Optional<String> fault = name.isEmpty() ? Optional.empty() : Ids.fault(name);
    if (fault.isPresent()) {
      throw new Problem(400, "by " + fault.get());
    }
    return name;
  }

  private static String checked(String id) {
    if (!id.matches("[\\w-]+")) {
      throw unknownEvent(id);
    }
    return id;
  }

  private static Problem unknownEvent(String id) {
    return new Problem(404, "no event has the id " + Ids.quote(id));
  }
}
