package org.swarmloc.gateway.situation;

import java.util.Optional;
import org.swarmloc.gateway.storage.Tracks;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.text.Ids;
import org.swarmloc.runtime.live.SwarmListener;
import org.swarmloc.runtime.wire.AnchorStatus;
import org.swarmloc.runtime.wire.NodeStatus;

/** Passes what the swarm works out to the situation, the alerts and the stored tracks. */
public final class Observer implements SwarmListener {
  /** Seconds in which a track gets one point. A runner covers a metre in that time. */
  private static final double TRACK_STEP = 0.2;

  /** Nodes that were last seen longer ago, in seconds, belong to another day's work. */
  private static final double RECALL_SPAN = 86_400;

  private final Situation situation;
  private final Tracks tracks;

  public Observer(Situation situation, Tracks tracks) {
    this.situation = situation;
    this.tracks = tracks;
  }

  /** Shows the nodes of the last run as gone, each at the end of its track. */
  public void recall(int limit) {
    double now = situation.now();
    for (Estimate last : tracks.latest(limit)) {
      if (now - last.getTime() < RECALL_SPAN
          && situation.site().site().anchor(last.getNode()).isEmpty()) {
        var status = NodeStatus.newBuilder().setId(last.getNode()).setEstimate(last);
        status.setPresence(NodeStatus.Presence.SILENT).setLastHeard(last.getTime());
        situation.nodes().put(status.build(), now);
      }
    }
  }

  @Override
  public void node(NodeStatus status) {
    double now = situation.now();
    situation.alerts().observe(status, now);
    NodeStatus earlier = situation.nodes().put(status, now).orElse(NodeStatus.getDefaultInstance());
    if (status.hasEstimate()
        && (step(status) != step(earlier) || status.getPresence() != earlier.getPresence())) {
      tracks.record(status.getEstimate());
    }
  }

  @Override
  public void nodeElsewhere(NodeStatus status, String owner) {
    double now = situation.now();
    situation.alerts().shadow(status, now);
    situation.nodes().put(status, Optional.of(owner), now);
  }

  private static long step(NodeStatus status) {
    return (long) (status.getEstimate().getTime() / TRACK_STEP);
  }

  @Override
  public void anchor(AnchorStatus status) {
    situation.putAnchor(status);
  }

  @Override
  public void history(Estimate estimate) {
    tracks.record(estimate);
  }

  @Override
  public void forgotten(String node) {
    situation.nodes().remove(node);
    situation.alerts().forget(node);
  }

  @Override
  public void failed(String node, String cause) {
    situation
        .faults()
        .report(
            "filter", "the filter of " + Ids.quote(node) + " failed and starts again: " + cause);
  }
}
