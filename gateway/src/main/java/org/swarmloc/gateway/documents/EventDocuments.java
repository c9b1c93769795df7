package org.swarmloc.gateway.documents;

import static org.swarmloc.gateway.documents.Numbers.seconds;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Locale;
import org.swarmloc.gateway.http.Replies;
import org.swarmloc.protocol.Event;

/** Events as JSON. */
public final class EventDocuments {
  private EventDocuments() {}

  public static String word(Event.Type type) {
    return type.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** What an event of a rule or an order is about. */
  private static void putSubject(ObjectNode json, Event event) {
    if (event.hasOther()) {
      json.put("other", event.getOther());
    }
    if (event.hasName()) {
      json.put("name", event.getName());
    }
    if (event.hasValue()) {
      json.put("value", event.getValue());
    }
    if (event.hasOrder()) {
      json.put("order", event.getOrder());
    }
    if (event.hasText()) {
      json.put("text", event.getText());
    }
  }

  public static ArrayNode of(List<Event> events) {
    return Lists.of(events, EventDocuments::of);
  }

  public static ObjectNode of(Event event) {
    ObjectNode json = Replies.object().put("id", event.getId());
    json.set("time", seconds(event.getTime()));
    json.put("node", event.getNode()).put("type", word(event.getType()));
    if (event.hasZone()) {
      json.put("zone", event.getZone());
    }
    if (event.hasEstimate()) {
      Positions.put(json, event.getEstimate())
          .set("measured_at", seconds(event.getEstimate().getTime()));
    }
    if (event.getType() == Event.Type.SOS) {
      json.put("count", event.getCount()).set("last_time", seconds(event.getLastTime()));
    }
    putSubject(json, event);
    if (event.hasDeviceTime()) {
      json.put("device_time", event.getDeviceTime());
    }
    json.put("alert", event.getAlert());
    putAnswer(json, "acknowledged", event.hasAcknowledgement(), event.getAcknowledgement());
    putAnswer(json, "resolved", event.hasResolution(), event.getResolution());
    return json;
  }

  private static void putAnswer(
      ObjectNode json, String name, boolean given, Event.Acknowledgement answer) {
    json.put(name, given);
    if (given) {
      json.set(name + "_at", seconds(answer.getTime()));
    }
    if (!answer.getBy().isEmpty()) {
      json.put(name + "_by", answer.getBy());
    }
  }
}
