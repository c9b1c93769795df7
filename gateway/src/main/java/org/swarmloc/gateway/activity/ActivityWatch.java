package org.swarmloc.gateway.activity;

import org.swarmloc.gateway.situation.NodeTable;
import org.swarmloc.gateway.situation.NodeView;

/** Passes each node that has changed to {@link Movements} and {@link TimeInside}. */
public final class ActivityWatch {
  private final NodeTable nodes;
  private final Movements movements;
  private final TimeInside inside;
  private long version;

  public ActivityWatch(NodeTable nodes, Movements movements, TimeInside inside) {
    this.nodes = nodes;
    this.movements = movements;
    this.inside = inside;
  }

  /** Call it about twice a second, on one thread. */
  public void tick() {
    NodeTable.Changes changes = nodes.since(version).orElseGet(nodes::all);
    version = changes.version();
    for (NodeView node : changes.nodes()) {
      boolean own = node.elsewhere().isEmpty();
      if (node.status().hasMeasured()) {
        movements.observe(node.id(), node.status().getMeasured(), own);
      }
      if (own) {
        inside.follow(node.id());
      }
    }
    changes.removed().forEach(movements::forget);
    changes.removed().forEach(inside::forget);
    inside.raiseOverstays();
  }
}
