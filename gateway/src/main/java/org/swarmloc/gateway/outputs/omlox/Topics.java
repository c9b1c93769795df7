package org.swarmloc.gateway.outputs.omlox;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.swarmloc.gateway.alerts.EventLog;
import org.swarmloc.gateway.situation.NodeTable;
import org.swarmloc.gateway.situation.Situation;
import org.swarmloc.gateway.storage.LoggedEvent;
import org.swarmloc.gateway.storage.StorageException;

/** What can be subscribed to. Each gives what is new since it was last asked, and has no queue. */
final class Topics {
  private Topics() {}

  /** Begins with every live node. */
  static final class Locations implements Supplier<List<ObjectNode>> {
    private final Situation situation;
    private final String crs;
    private long version;

    Locations(Situation situation, String crs) {
      this.situation = situation;
      this.crs = crs;
    }

    @Override
    public List<ObjectNode> get() {
      NodeTable.Changes changes =
          situation.nodes().since(version).orElseGet(situation.nodes()::all);
      version = changes.version();
      double now = situation.now();
      return changes.nodes().stream()
          .flatMap(
              node -> OmloxDocuments.location(node, situation.site().site(), crs, now).stream())
          .toList();
    }
  }

  /** Each crossing from now on, once, though the log has it again when it is acknowledged. */
  static final class FenceEvents implements Supplier<List<ObjectNode>> {
    private static final int PAGE = 2000;

    /** Seconds by which members' clocks may differ. */
    private static final double SKEW = 5;

    private final EventLog log;

    /** A member that has just joined is still reading older events into its log. */
    private final double since;

    private long sequence;

    /** Every event that the log first had up to this sequence has been seen, as have these. */
    private long caughtUp;

    private final Set<Long> seen = new HashSet<>();

    FenceEvents(EventLog log, double now) {
      this.log = log;
      since = now - SKEW;
      sequence = log.head();
      caughtUp = sequence;
    }

    @Override
    public List<ObjectNode> get() {
      List<ObjectNode> events = new ArrayList<>();
      try {
        for (LoggedEvent change : log.after(sequence, PAGE)) {
          sequence = change.sequence();
          if (change.first() > caughtUp && change.event().getTime() >= since) {
            OmloxDocuments.fenceEvent(change.event())
                .filter(crossing -> seen.add(change.first()))
                .ifPresent(events::add);
          }
        }
      } catch (StorageException e) {
        // The backlog waits for the store, which shows its own fault.
      }
      if (sequence == log.head()) {
        caughtUp = sequence;
        seen.clear();
      }
      return events;
    }
  }
}
