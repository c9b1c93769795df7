package org.swarmloc.estimators.fusion.frames;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.swarmloc.estimators.fusion.frames.state.Distance;
import org.swarmloc.estimators.fusion.frames.state.SavedNeighbour;
import org.swarmloc.estimators.fusion.frames.state.Seat;
import org.swarmloc.protocol.Measurement;

/** The latest ranges around a node that has no position in any frame. */
final class NeighbourRanges {
  private static final int MOST = 12;

  /** In metres: two nodes on one spot give no direction. */
  private static final double TOUCHING = 0.01;

  /** The latest comes last. */
  private final List<SavedNeighbour> heard;

  NeighbourRanges(List<SavedNeighbour> saved) {
    heard = new ArrayList<>(saved);
  }

  List<SavedNeighbour> save() {
    return heard;
  }

  void clear() {
    heard.clear();
  }

  /**
   * @param told the peer's own latest ranges
   */
  void hear(String peer, Measurement row, List<Distance> told) {
    heard.removeIf(
        it ->
            it.getDistance().getRadio().equals(peer)
                || it.getDistance().getTime() < row.getTime() - FrameMembership.LINGER);
    if (heard.size() == MOST) {
      heard.remove(0);
    }
    var distance =
        Distance.newBuilder()
            .setRadio(peer)
            .setTime(row.getTime())
            .setMetres(Math.max(TOUCHING, row.getRange().getRange()));
    heard.add(SavedNeighbour.newBuilder().setDistance(distance).addAllTold(told).build());
  }

  List<Distance> distances() {
    return heard.stream().map(SavedNeighbour::getDistance).toList();
  }

  boolean isEmpty() {
    return heard.isEmpty();
  }

  /** Whether that id comes before those of all the neighbours. */
  boolean defersTo(String node) {
    return distances().stream().allMatch(it -> node.compareTo(it.getRadio()) < 0);
  }

  /** Places for the node itself, first, and for its neighbours. */
  List<Seat> layOut(String node) {
    var nodes = new ArrayList<>(List.of(node));
    distances().forEach(it -> nodes.add(it.getRadio()));
    var metres = new double[nodes.size()][nodes.size()];
    Arrays.stream(metres).forEach(row -> Arrays.fill(row, Double.NaN));
    for (int i = 1; i < nodes.size(); i++) {
      SavedNeighbour neighbour = heard.get(i - 1);
      for (Distance told : neighbour.getToldList()) {
        int j = nodes.indexOf(told.getRadio());
        if (j > 0 && Double.isFinite(told.getMetres())) {
          metres[i][j] = told.getMetres();
          metres[j][i] = told.getMetres();
        }
      }
      metres[0][i] = neighbour.getDistance().getMetres();
      metres[i][0] = metres[0][i];
    }
    return new DistanceLayout(metres).seats(nodes);
  }
}
