package org.swarmloc.gateway.reports;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.swarmloc.gateway.activity.SteadyTrack;
import org.swarmloc.gateway.alerts.ZoneMap;
import org.swarmloc.gateway.reports.stored.NodeSummary;
import org.swarmloc.protocol.Estimate;

/**
 * Adds up what one node did, from its measured estimates or from summaries of them, in time order.
 * A node is taken to stay at each place of its {@link SteadyTrack} until the next.
 */
final class NodeActivity {
  /** Seconds of silence across which a track goes on: until the swarm gives a node up. */
  static final double MAX_GAP = 120;

  /** The same for a node that is then heard at the same place, as a sleeping tag is. */
  private static final double MAX_SLEEP = 3600;

  /** The probability inside from which time counts for a zone. */
  private static final double LIKELY = 0.5;

  private final NodeSummary.Builder sum;
  private final ZoneMap zones;
  private final HeatGrid heat;
  private final SteadyTrack track = new SteadyTrack(this::step);
  private final Map<String, NodeSummary.Stay.Builder> open = new HashMap<>();
  private Map<String, Double> chances = Map.of();

  /** Up to when the present place has been credited. */
  private double credited;

  NodeActivity(String node, String kind, ZoneMap zones, HeatGrid heat) {
    sum = NodeSummary.newBuilder().setNode(node).setKind(kind);
    this.zones = zones;
    this.heat = heat;
  }

  void add(Estimate point) {
    double gap = point.getTime() - sum.getLastTime();
    if (!sum.hasFirst()) {
      sum.setFirst(point);
      credited = point.getTime();
    } else if (gap > MAX_SLEEP || (gap > MAX_GAP && !track.staysAt(point))) {
      credit(sum.getLastTime());
      closeAllBut(Set.of());
      track.interrupt();
      credited = point.getTime();
    }
    track.add(point);
    sum.setLastTime(point.getTime());
  }

  /** Goes on with a later span's summary, as if with its estimates. Its heat is not in it. */
  void append(NodeSummary later) {
    add(later.getFirst());
    if (later.getMetres() > 0) {
      track.confirm();
    }
    credit(later.getFirst().getTime());
    Map<String, NodeSummary.Stay.Builder> stillOpen = new HashMap<>();
    for (NodeSummary.Stay stay : later.getStaysList()) {
      NodeSummary.Stay.Builder joined = stay.toBuilder();
      NodeSummary.Stay.Builder begun = stay.getOpenAtStart() ? open.remove(stay.getZone()) : null;
      if (begun != null) {
        joined.setEntered(stay.getEntered() || begun.getEntered());
        joined.setSeconds(stay.getSeconds() + begun.getSeconds());
      }
      if (stay.getOpenAtEnd()) {
        stillOpen.put(stay.getZone(), joined.clearOpenAtEnd());
      } else {
        sum.addStays(joined);
      }
    }
    closeAllBut(Set.of());
    open.putAll(stillOpen);
    sum.setMetres(sum.getMetres() + later.getMetres());
    sum.setMovingSeconds(sum.getMovingSeconds() + later.getMovingSeconds());
    sum.setTrackedSeconds(sum.getTrackedSeconds() + later.getTrackedSeconds());
    sum.setPlace(later.getPlace()).setLastTime(later.getLastTime());
    chances = zones.near(later.getPlace());
    credited = later.getLastTime();
    track.resume(
        later.getPlace(),
        later.getMoving(),
        later.getNearTime(),
        later.hasUnconfirmed() ? later.getUnconfirmed() : null);
  }

  private void step(SteadyTrack.Step step) {
    boolean first = !sum.hasPlace();
    credit(step.to().getTime());
    sum.setPlace(step.to()).setMetres(sum.getMetres() + step.metres());
    sum.setMovingSeconds(sum.getMovingSeconds() + step.seconds());
    chances = zones.near(step.to());
    closeAllBut(chances.keySet());
    chances.forEach(
        (zone, chance) -> {
          var stay =
              open.computeIfAbsent(
                  zone, it -> NodeSummary.Stay.newBuilder().setZone(zone).setOpenAtStart(first));
          stay.setEntered(stay.getEntered() || chance >= ZoneMap.ENTERED);
        });
  }

  private void credit(double until) {
    double seconds = until - credited;
    if (seconds > 0) {
      credited = until;
      sum.setTrackedSeconds(sum.getTrackedSeconds() + seconds);
      heat.add(sum.getKind(), sum.getPlace(), seconds);
      open.forEach(
          (zone, stay) -> {
            if (chances.getOrDefault(zone, 0.0) > LIKELY) {
              stay.setSeconds(stay.getSeconds() + seconds);
            }
          });
    }
  }

  /** A stay that came to nothing is dropped, unless an earlier span may have begun it. */
  private void closeAllBut(Set<String> zonesKept) {
    for (var stays = open.values().iterator(); stays.hasNext(); ) {
      NodeSummary.Stay.Builder stay = stays.next();
      if (!zonesKept.contains(stay.getZone())) {
        stays.remove();
        if (stay.getEntered() || stay.getOpenAtStart()) {
          sum.addStays(stay);
        }
      }
    }
  }

  /** Call it once, at the end. Empty if there was no estimate. */
  Optional<NodeSummary> finish() {
    if (!sum.hasFirst()) {
      return Optional.empty();
    }
    credit(sum.getLastTime());
    open.values().forEach(stay -> sum.addStays(stay.setOpenAtEnd(true)));
    track.unconfirmed().ifPresent(sum::setUnconfirmed);
    return Optional.of(sum.setMoving(track.isMoving()).setNearTime(track.lastNear()).build());
  }
}
