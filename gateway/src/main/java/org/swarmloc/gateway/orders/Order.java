package org.swarmloc.gateway.orders;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.swarmloc.gateway.documents.Numbers;
import org.swarmloc.gateway.http.Replies;

/**
 * What was ordered, and to whom. It is stored as JSON.
 *
 * @param within the seconds after which a node that has not confirmed raises an alert
 * @param withdrawn when it was taken back; 0 if it stands
 */
public record Order(
    String id,
    String type,
    String text,
    double time,
    double within,
    List<String> nodes,
    double withdrawn) {
  static final String EVACUATE = "evacuate";
  static final String MESSAGE = "message";
  static final List<String> TYPES = List.of(EVACUATE, "check-in", MESSAGE);

  public boolean stands() {
    return withdrawn == 0;
  }

  Order withdrawnAt(double now) {
    return new Order(id, type, text, time, within, nodes, now);
  }

  /** As a node is told it, which learns nothing of the others. */
  ObjectNode document() {
    ObjectNode json = Replies.object().put("id", id).put("type", type);
    json.set("time", Numbers.seconds(time));
    return text.isEmpty() ? json : json.put("text", text);
  }
}
