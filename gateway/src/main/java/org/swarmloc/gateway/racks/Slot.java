package org.swarmloc.gateway.racks;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.OptionalInt;
import org.swarmloc.gateway.documents.Numbers;
import org.swarmloc.gateway.http.Replies;

/**
 * A place in a rack. Bays and levels count from 1.
 *
 * @param level absent if the rack has several and nothing tells the node's height
 * @param probability that the node is in this very place
 */
public record Slot(String rack, int bay, OptionalInt level, double probability) {
  public ObjectNode document() {
    ObjectNode json = Replies.object().put("rack", rack).put("bay", bay);
    level.ifPresent(it -> json.put("level", it));
    return json.set("probability", Numbers.probability(probability));
  }
}
