package org.swarmloc.gateway.situation;

import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.swarmloc.gateway.alerts.Alerts;
import org.swarmloc.gateway.alerts.EventLog;
import org.swarmloc.gateway.alerts.memory.WatchMemory;
import org.swarmloc.gateway.storage.Tracks;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Event;
import org.swarmloc.protocol.text.Ids;
import org.swarmloc.runtime.live.SwarmListener;
import org.swarmloc.runtime.wire.AnchorStatus;
import org.swarmloc.runtime.wire.NodeStatus;

/** Passes what the swarm works out to the situation, the alerts and the stored tracks. */
public final class Observer implements SwarmListener {
  /** Seconds in which a track gets one point. A runner covers a metre in that time. */
  private static final double TRACK_STEP = 0.2;

  /** Seconds after its last measurement from which a node's track goes on as a prediction. */
  private static final double PREDICTED_AFTER = 1.5;

  private final Situation situation;
  private final Tracks tracks;
  private final EventLog events;
  private volatile Consumer<Estimate> late = estimate -> {};

  public Observer(Situation situation, Tracks tracks, EventLog events) {
    this.situation = situation;
    this.tracks = tracks;
    this.events = events;
  }

  /** Shows the nodes of the last run, each where it was last measured. */
  public void recall(int limit) {
    Alerts alerts = situation.alerts();
    Map<String, WatchMemory> stored = alerts.memories();
    for (Estimate last : tracks.latest(limit)) {
      WatchMemory memory = stored.getOrDefault(last.getNode(), WatchMemory.getDefaultInstance());
      if (memory.getPresence() == WatchMemory.Presence.LOST && !memory.hasMeasured()) {
        // Release 1 did not mark the predictions at the end of a track.
        double heard = memory.getLastHeard();
        Iterator<Estimate> then = tracks.of(last.getNode(), heard, heard + PREDICTED_AFTER);
        alerts.recall(then.hasNext() ? then.next() : last);
      } else if (!last.getPredicted()
          && situation.now() - last.getTime() < Alerts.MEMORY
          && last.getTime() > memory.getMeasured().getTime() + TRACK_STEP) {
        alerts.recall(last.toBuilder().clearPredicted().build());
      }
    }
    alerts.memories().forEach(situation::learn);
    tick();
  }

  /**
   * Keeps each node whose SOS is open in view, whatever else is forgotten, and drops what is only a
   * memory after a day. Call it about once a second.
   */
  public void tick() {
    List<Event> calls = events.openCalls();
    situation.alerts().setCallers(calls.stream().map(Event::getNode).collect(Collectors.toSet()));
    for (Event call : calls) {
      if (situation.nodes().get(call.getNode()).isEmpty()) {
        var status = NodeStatus.newBuilder().setId(call.getNode()).setLastHeard(call.getLastTime());
        situation.recall(call.hasEstimate() ? status.setMeasured(call.getEstimate()) : status);
      } else if (call.hasEstimate()) {
        // The fix that came with a call may have been too old for the filter, or doubted by it.
        situation.nodes().offerPlace(call.getNode(), call.getEstimate(), situation.now());
      }
    }
    double dayAgo = situation.now() - Alerts.MEMORY;
    for (NodeView node : situation.nodes().all().nodes()) {
      if (node.status().getLife() == 0
          && node.status().getLastHeard() < dayAgo
          && !situation.alerts().isCaller(node.id())) {
        situation.nodes().remove(node.id());
      }
    }
  }

  @Override
  public void node(NodeStatus status) {
    double now = situation.now();
    situation.alerts().observe(status, now);
    NodeStatus earlier = situation.nodes().put(status, now).orElse(NodeStatus.getDefaultInstance());
    if (status.hasMeasured() && status.getLastHeard() >= earlier.getLastHeard() - TRACK_STEP) {
      record(status, earlier);
    }
  }

  /** A track has the measured estimates at their own times, and predictions during a silence. */
  private void record(NodeStatus status, NodeStatus earlier) {
    Estimate measured = status.getMeasured();
    if (step(measured) != step(earlier.getMeasured())) {
      tracks.recordLive(measured.toBuilder().setPredicted(false).build());
      return;
    }
    boolean ends = status.getPresence() != earlier.getPresence();
    if (ends || (isPrediction(status) && !isPrediction(earlier))) {
      // The very last measured point is kept, however soon it followed the one before.
      tracks.recordLive(measured.toBuilder().setPredicted(false).build());
    }
    if (isPrediction(status)
        && (ends || step(status.getEstimate()) != step(earlier.getEstimate()))) {
      tracks.recordLive(status.getEstimate().toBuilder().setPredicted(true).build());
    }
  }

  /** Whether the status's estimate lies well after the last measurement. */
  public static boolean isPrediction(NodeStatus status) {
    return status.hasEstimate()
        && status.getEstimate().getTime() - status.getMeasured().getTime() > PREDICTED_AFTER;
  }

  @Override
  public void nodeElsewhere(NodeStatus status, String owner) {
    double now = situation.now();
    situation.alerts().shadow(status, now);
    situation.nodes().put(status, Optional.of(owner), now);
  }

  private static long step(Estimate point) {
    return (long) (point.getTime() / TRACK_STEP);
  }

  @Override
  public void anchor(AnchorStatus status) {
    situation.putAnchor(status);
  }

  /** Sets who hears of each estimate that is worked out from late data. It must not block. */
  public void onLate(Consumer<Estimate> listener) {
    late = listener;
  }

  @Override
  public void history(Estimate estimate) {
    late.accept(estimate);
    tracks.record(estimate.toBuilder().setPredicted(false).build());
  }

  @Override
  public void forgotten(String node) {
    NodeView caller =
        situation.nodes().get(node).filter(it -> situation.alerts().isCaller(node)).orElse(null);
    if (caller == null) {
      situation.nodes().remove(node);
      situation.alerts().forget(node);
    } else {
      situation.nodes().put(caller.status().toBuilder().clearLife().build(), situation.now());
    }
  }

  @Override
  public void failed(String node, String cause) {
    situation
        .faults()
        .report(
            "filter", "the filter of " + Ids.quote(node) + " failed and starts again: " + cause);
  }
}
