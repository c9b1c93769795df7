package org.swarmloc.gateway.documents;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Map;
import org.swarmloc.gateway.situation.NodeView;

/** What is known of nodes beside their statuses. Nothing here waits. */
public interface NodeDetails {
  /** Adds members to a node's document. */
  void addTo(ObjectNode json, NodeView node);

  /** For each node that has been given an order, the JSON array of those it has yet to confirm. */
  Map<String, String> offeredOrders();
}
