package org.swarmloc.benchmarks;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Measurement;

/**
 * Tags that go in circles at unknown heights, in halls with eight anchors each: four low and four
 * high. A blink is heard by all eight, and gives seven time differences against the first.
 */
final class BlinkingTags implements RowSource {
  private static final int HALLS = 16;
  private static final int ANCHORS = 8;

  /** In metres. */
  private static final double SIDE = 30;

  private static final double RADIUS = 5;

  /** Of each anchor's time of arrival, in metres. */
  private static final double NOISE = 0.1;

  /** In m/s. */
  private static final double SPEED = 1;

  private record Point(double x, double y, double z) {
    double distanceTo(Point other) {
      return Math.sqrt(
          Math.pow(x - other.x, 2) + Math.pow(y - other.y, 2) + Math.pow(z - other.z, 2));
    }
  }

  private final SplittableRandom random = new SplittableRandom(1);
  private final List<Point> anchors = new ArrayList<>();
  private final List<String> anchorIds = new ArrayList<>();
  private final List<Point> centres = new ArrayList<>();
  private final List<String> ids = new ArrayList<>();
  private final Site site;
  private int turn;

  BlinkingTags(int tags) {
    var plan = new BenchSite();
    for (int i = 0; i < HALLS * ANCHORS; i++) {
      // On a circle about the hall's centre, low and high by turns.
      double angle = 2 * Math.PI * i / ANCHORS;
      int hall = i / ANCHORS;
      var at =
          new Point(
              SIDE * (hall + 0.5 + 0.48 * Math.cos(angle)),
              SIDE * (0.5 + 0.48 * Math.sin(angle)),
              i % 2 == 0 ? 0.5 : 7);
      anchors.add(at);
      anchorIds.add("a" + i);
      plan.anchor("a" + i, at.x, at.y, at.z);
    }
    site = plan.site();
    for (int tag = 0; tag < tags; tag++) {
      ids.add("t" + tag);
      centres.add(
          new Point(
              SIDE * (tag % HALLS + random.nextDouble(0.35, 0.65)),
              SIDE * random.nextDouble(0.35, 0.65),
              random.nextDouble(0.5, 2.5)));
    }
  }

  @Override
  public Site site() {
    return site;
  }

  @Override
  public int size() {
    return ids.size();
  }

  @Override
  public int rowsPerReport() {
    return ANCHORS - 1;
  }

  @Override
  public int settlingReports() {
    return 12;
  }

  @Override
  public List<Measurement> next(int count, double time) {
    List<Measurement> rows = new ArrayList<>(count * rowsPerReport());
    for (int i = 0; i < count; i++) {
      blink(turn, time, rows);
      turn = (turn + 1) % size();
    }
    return rows;
  }

  private void blink(int tag, double time, List<Measurement> rows) {
    Point centre = centres.get(tag);
    double angle = (time * SPEED / RADIUS + tag) % (2 * Math.PI);
    var at =
        new Point(
            centre.x + RADIUS * Math.cos(angle), centre.y + RADIUS * Math.sin(angle), centre.z);
    int first = tag % HALLS * ANCHORS;
    double reference = arrival(at, first);
    for (int anchor = first + 1; anchor < first + ANCHORS; anchor++) {
      var difference =
          Measurement.Tdoa.newBuilder()
              .setPeer(anchorIds.get(anchor))
              .setReference(anchorIds.get(first))
              .setDifference(arrival(at, anchor) - reference);
      rows.add(
          Measurement.newBuilder().setNode(ids.get(tag)).setTime(time).setTdoa(difference).build());
    }
  }

  private double arrival(Point at, int anchor) {
    return at.distanceTo(anchors.get(anchor)) + NOISE * random.nextGaussian();
  }
}
