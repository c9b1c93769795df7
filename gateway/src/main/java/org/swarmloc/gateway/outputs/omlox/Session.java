package org.swarmloc.gateway.outputs.omlox;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.swarmloc.gateway.alerts.EventLog;
import org.swarmloc.gateway.http.Replies;
import org.swarmloc.gateway.situation.Situation;
import org.swarmloc.protocol.text.Ids;
import org.swarmloc.protocol.text.Json;

/** One client's subscriptions. For one thread at a time. */
final class Session {
  /** Characters in a client's message: room for a JSON web token. */
  static final int MAX_MESSAGE = 8192;

  /** In bytes. The Go client closes its socket at a message of over 32,768. */
  private static final int MAX_PAYLOAD = 32_000;

  private static final int MAX_SUBSCRIPTIONS = 16;

  private static final int UNKNOWN_EVENT = 10_000;
  private static final int UNKNOWN_TOPIC = 10_001;
  private static final int NOT_SUBSCRIBED = 10_002;
  private static final int NOT_UNSUBSCRIBED = 10_003;
  private static final int INVALID = 10_005;

  private static final String LOCATIONS = "location_updates";
  private static final String FENCES = "fence_events";
  private static final String ID = "subscription_id";

  /** By topic, the members of a payload that a subscriber may ask to have a certain value. */
  private static final Map<String, List<String>> FILTERS =
      Map.of(
          LOCATIONS, List.of("provider_id", "floor"),
          FENCES, List.of("provider_id", "fence_id", "foreign_id", "event_type"));

  private record Subscription(String topic, JsonNode filters, Supplier<List<ObjectNode>> news) {
    boolean wants(JsonNode item) {
      return filters.properties().stream()
          .allMatch(it -> same(it.getValue(), item.path(it.getKey())));
    }

    private static boolean same(JsonNode wanted, JsonNode value) {
      return (wanted.isNumber() && value.isNumber())
          ? wanted.asDouble() == value.asDouble()
          : wanted.asText().equals(value.asText());
    }
  }

  private final Situation situation;
  private final EventLog log;
  private final Map<Long, Subscription> subscriptions = new TreeMap<>();

  /** From 0, since the Go client drops the messages of any other id. */
  private long nextId;

  Session(Situation situation, EventLog log) {
    this.situation = situation;
    this.log = log;
  }

  /** The answer to a client's message. */
  JsonNode answer(String text) {
    if (text.length() > MAX_MESSAGE) {
      return error(INVALID, "a message may have " + MAX_MESSAGE + " characters");
    }
    try {
      JsonNode message = Json.MAPPER.readTree(text);
      return switch (message.path("event").asText()) {
        case "subscribe" -> subscribe(message.path("topic").asText(), message.path("params"));
        case "unsubscribe" -> unsubscribe(message.path(ID).asLong());
        default -> error(UNKNOWN_EVENT, "event must be subscribe or unsubscribe");
      };
    } catch (JsonProcessingException e) {
      return error(INVALID, Json.cause(e));
    }
  }

  private JsonNode subscribe(String topic, JsonNode params) {
    List<String> known = FILTERS.get(topic);
    if (known == null) {
      return error(UNKNOWN_TOPIC, "topic must be " + LOCATIONS + " or " + FENCES);
    }
    if (subscriptions.size() >= MAX_SUBSCRIPTIONS) {
      return error(NOT_SUBSCRIBED, "a socket may have " + MAX_SUBSCRIPTIONS + " subscriptions");
    }
    ObjectNode filters = Replies.object();
    params.forEachEntry(filters::set);
    // The socket's own token has let the client in.
    filters.remove(List.of("token", "crs"));
    for (var filter : filters.properties()) {
      if (!known.contains(filter.getKey())) {
        return error(
            NOT_SUBSCRIBED,
            ("there is no filter " + Ids.quote(filter.getKey()))
                + ("; there are " + String.join(", ", known)));
      }
    }
    if (topic.equals(FENCES)) {
      return add(new Subscription(topic, filters, new Topics.FenceEvents(log, situation.now())));
    }
    String crs = params.path("crs").asText(OmloxDocuments.LOCAL);
    if (!List.of(OmloxDocuments.LOCAL, OmloxDocuments.GLOBE).contains(crs)) {
      return error(NOT_SUBSCRIBED, "crs must be local or " + OmloxDocuments.GLOBE);
    }
    if (crs.equals(OmloxDocuments.GLOBE) && situation.site().site().frame().isEmpty()) {
      return error(NOT_SUBSCRIBED, "the site has no origin, so crs must be local");
    }
    return add(new Subscription(topic, filters, new Topics.Locations(situation, crs)));
  }

  private JsonNode add(Subscription subscription) {
    subscriptions.put(nextId, subscription);
    return message("subscribed", subscription, nextId++);
  }

  private JsonNode unsubscribe(long id) {
    Subscription ended = subscriptions.remove(id);
    return ended == null
        ? error(NOT_UNSUBSCRIBED, "this socket has no such " + ID)
        : message("unsubscribed", ended, id);
  }

  /** The messages that are due. May wait for the store, if the client is far behind in events. */
  List<JsonNode> poll() {
    List<JsonNode> due = new ArrayList<>();
    subscriptions.forEach(
        (id, subscription) -> {
          var payload = subscription.news().get().stream().filter(subscription::wants).toList();
          for (List<ObjectNode> part : inParts(payload)) {
            ObjectNode message = message("message", subscription, id);
            message.putArray("payload").addAll(part);
            due.add(message);
          }
        });
    return due;
  }

  private static List<List<ObjectNode>> inParts(List<ObjectNode> payload) {
    List<List<ObjectNode>> parts = new ArrayList<>();
    int bytes = MAX_PAYLOAD;
    for (ObjectNode item : payload) {
      int size = item.toString().getBytes(UTF_8).length + 1;
      if (bytes + size > MAX_PAYLOAD) {
        parts.add(new ArrayList<>());
        bytes = 0;
      }
      parts.get(parts.size() - 1).add(item);
      bytes += size;
    }
    return parts;
  }

  private static ObjectNode message(String event, Subscription subscription, long id) {
    return Replies.object().put("event", event).put("topic", subscription.topic()).put(ID, id);
  }

  private static JsonNode error(int code, String description) {
    return Replies.object().put("event", "error").put("code", code).put("description", description);
  }
}
