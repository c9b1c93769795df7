package org.swarmloc.estimators.fusion.frames;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.swarmloc.estimators.Filter;
import org.swarmloc.estimators.fusion.frames.state.FrameId;
import org.swarmloc.estimators.fusion.frames.state.FrameNews.Standing;
import org.swarmloc.estimators.fusion.frames.state.SavedMembership;
import org.swarmloc.estimators.fusion.frames.state.Seat;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.PeerRange;
import org.swarmloc.protocol.PeerSummary;

/** A node's belief in one relative frame, and who else is in that frame. */
final class FrameMembership {
  /** In seconds: a peer that has been silent for longer no longer counts. */
  static final double LINGER = 10;

  /** The frame that more of the node's peers are in comes first, and of equals the older. */
  static final Comparator<FrameMembership> PREFERRED =
      Comparator.<FrameMembership, Boolean>comparing(it -> !it.placed)
          .thenComparingInt(it -> -it.fellows.size())
          .thenComparingDouble(it -> it.frame.getFounded())
          .thenComparing(it -> it.frame.getFounder());

  private static final int MOST_FELLOWS = 64;

  /** In metres: what a layout from raw ranges is good to. */
  private static final double SEAT_SIGMA = 0.5;

  /** In metres: with no anchor, the group's shape may keep about half of a radio's offset. */
  private static final double WARP = 0.1;

  final FrameId frame;
  final Filter filter;

  /** The places that a founder has yet to hand out. */
  private final List<Seat> seats;

  private final Map<String, Double> fellows = new TreeMap<>();
  private boolean placed;

  /** When a peer last reported in this frame. */
  private double needed;

  FrameMembership(SavedMembership saved, Filter filter) {
    this.filter = filter;
    frame = saved.getFrame();
    seats = new ArrayList<>(saved.getSeatsList());
    saved.getFellowsList().forEach(it -> fellows.put(it.getNode(), it.getTime()));
    placed = saved.getPlaced();
    needed = saved.getNeeded();
  }

  SavedMembership save() {
    var saved = SavedMembership.newBuilder().setFrame(frame).setFilter(filter.save());
    fellows.forEach((node, time) -> saved.addFellowsBuilder().setNode(node).setTime(time));
    return saved.setPlaced(placed).setNeeded(needed).addAllSeats(seats).build();
  }

  boolean isPlaced() {
    return placed;
  }

  void sit(String node, double time, Seat seat) {
    var fix = Measurement.Fix.newBuilder().setX(seat.getX()).setY(seat.getY()).setSigma(SEAT_SIGMA);
    filter.update(Measurement.newBuilder().setNode(node).setTime(time).setFix(fix).build());
    placed = true;
  }

  Optional<Seat> seatOf(String peer) {
    return seats.stream().filter(seat -> seat.getNode().equals(peer)).findAny();
  }

  Optional<Standing> standing(PeerRange range) {
    PeerSummary summary = filter.summarize(range);
    placed = summary.hasEstimate();
    return placed
        ? Optional.of(Standing.newBuilder().setFrame(frame).setSummary(summary).build())
        : Optional.empty();
  }

  /**
   * @param reports whether the peer reports in this frame
   */
  Filter.Outcome fuse(PeerRange range, String peer, Standing standing, boolean reports) {
    double time = range.getRow().getTime();
    if (fellows.size() < MOST_FELLOWS || fellows.containsKey(peer)) {
      fellows.put(peer, time);
    }
    needed = reports ? Math.max(needed, time) : needed;
    return filter.fuse(range, standing.getSummary());
  }

  /** Forgets what has aged, and says whether a peer still reports in this frame. */
  boolean isNeededAt(double time) {
    fellows.values().removeIf(heard -> heard < time - LINGER);
    if (time > frame.getFounded() + LINGER) {
      seats.clear();
    }
    return time <= needed + LINGER;
  }

  Estimate labelled(Estimate estimate) {
    return estimate.toBuilder()
        .setCovXx(estimate.getCovXx() + WARP * WARP)
        .setCovYy(estimate.getCovYy() + WARP * WARP)
        .setFrame("relative:" + frame.getFounder())
        .build();
  }
}
