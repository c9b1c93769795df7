package org.swarmloc.gateway.reports;

import java.util.List;
import java.util.function.Consumer;
import org.swarmloc.gateway.activity.SteadyTrack;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.table.Line;
import org.swarmloc.protocol.text.Decimals;

/** One node's path as rows: the places of its {@link SteadyTrack} that are on the map. */
final class PathRows {
  static final List<String> COLUMNS = List.of("node", "stretch", "time", "x", "y", "floor");

  private final Consumer<Line> out;
  private final SteadyTrack track = new SteadyTrack(this::step);
  private double lastTime = Double.NEGATIVE_INFINITY;

  /** Counts the parts of the path. The way between two of them is unknown. */
  private int stretch;

  PathRows(Consumer<Line> out) {
    this.out = out;
  }

  void add(Estimate point) {
    if (!point.getFrame().isEmpty()) {
      return;
    }
    if (point.getTime() - lastTime > NodeActivity.MAX_GAP && !track.staysAt(point)) {
      track.interrupt();
      stretch++;
    }
    lastTime = point.getTime();
    track.add(point);
  }

  private void step(SteadyTrack.Step step) {
    Estimate at = step.to();
    out.accept(
        new Line()
            .text("node", at.getNode())
            .literal("stretch", Integer.toString(stretch))
            .literal("time", Decimals.time(at.getTime()))
            .literal("x", Decimals.fixed(at.getX(), 2))
            .literal("y", Decimals.fixed(at.getY(), 2))
            .literal("floor", Integer.toString(at.getFloor())));
  }
}
