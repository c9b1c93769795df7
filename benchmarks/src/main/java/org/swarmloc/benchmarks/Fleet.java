package org.swarmloc.benchmarks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.swarmloc.estimators.site.Position;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Measurement;

/**
 * Teams of four that walk in circles through a hall with an anchor every 20 m. The nodes report in
 * turn: a fix to start from, and then ranges, three to the nearest anchors for each one to a
 * team-mate. A row costs far less than the simulator's, so making it does not hide taking it.
 */
final class Fleet implements RowSource {
  static final int TEAM = 4;

  /** So many rows of each node bring its filter to its full number of factors. */
  static final int SETTLING_ROWS = 48;

  private static final int BAYS = 10;

  /** In metres. */
  private static final double BAY = 20;

  private static final double RADIUS = 8;
  private static final double NOISE = 0.1;

  /** In m/s. */
  private static final double SPEED = 1;

  static final Site SITE = hall();

  private final SplittableRandom random = new SplittableRandom(1);
  private final String[] ids;
  private final int[] reported;
  private final Position[] centres;
  private int turn;
  private int named;

  /** The number is rounded up to whole teams. */
  Fleet(int nodes) {
    centres = new Position[(nodes + TEAM - 1) / TEAM];
    Arrays.setAll(centres, team -> new Position(inside(), inside()));
    ids = new String[TEAM * centres.length];
    Arrays.setAll(ids, node -> "n" + named++);
    reported = new int[ids.length];
  }

  /** Rows to keep under way: enough for the cores, and too few to make a peer's offer late. */
  static int window(int nodes) {
    return nodes / 2;
  }

  String id(int node) {
    return ids[node];
  }

  @Override
  public Site site() {
    return SITE;
  }

  @Override
  public int rowsPerReport() {
    return 1;
  }

  @Override
  public int settlingReports() {
    return SETTLING_ROWS;
  }

  @Override
  public int size() {
    return ids.length;
  }

  @Override
  public List<Measurement> next(int count, double time) {
    List<Measurement> rows = new ArrayList<>(count);
    while (rows.size() < count) {
      rows.add(row(turn, time));
      turn = (turn + 1) % ids.length;
    }
    return rows;
  }

  /** The node's next row. */
  Measurement row(int node, double time) {
    var row = Measurement.newBuilder().setNode(ids[node]).setTime(time);
    Position at = place(node, time);
    int count = reported[node]++;
    if (count == 0) {
      return row.setFix(Measurement.Fix.newBuilder().setX(at.x()).setY(at.y()).setSigma(1)).build();
    }
    int step = count + node;
    if (step % 4 == 0) {
      int mate = node - node % TEAM + (node + 1 + step / 4 % (TEAM - 1)) % TEAM;
      return row.setRange(range(ids[mate], at, place(mate, time))).build();
    }
    int corner = (step - step / 4) % 4;
    int column = (int) (at.x() / BAY) + corner % 2;
    int line = (int) (at.y() / BAY) + corner / 2;
    var anchor = new Position(column * BAY, line * BAY);
    return row.setRange(range(anchor(column, line), at, anchor)).build();
  }

  /** The row by which a node leaves. One with a new id takes its place. */
  Measurement replace(int node, double time) {
    var row = Measurement.newBuilder().setNode(ids[node]).setTime(time);
    ids[node] = "n" + named++;
    reported[node] = 0;
    return row.setLeave(Measurement.Leave.getDefaultInstance()).build();
  }

  /** In Unix seconds. */
  static double now() {
    return System.currentTimeMillis() / 1e3;
  }

  private Position place(int node, double time) {
    Position centre = centres[node / TEAM];
    double angle = (time * SPEED / RADIUS + 2 * Math.PI * node / TEAM) % (2 * Math.PI);
    return new Position(
        centre.x() + RADIUS * Math.cos(angle), centre.y() + RADIUS * Math.sin(angle));
  }

  private Measurement.Range.Builder range(String peer, Position from, Position to) {
    double distance = Math.hypot(from.x() - to.x(), from.y() - to.y());
    return Measurement.Range.newBuilder()
        .setPeer(peer)
        .setRange(Math.abs(distance + NOISE * random.nextGaussian()));
  }

  private double inside() {
    return random.nextDouble(RADIUS, BAYS * BAY - RADIUS);
  }

  private static String anchor(int column, int line) {
    return "a" + (column * (BAYS + 1) + line);
  }

  private static Site hall() {
    var plan = new BenchSite();
    for (int column = 0; column <= BAYS; column++) {
      for (int line = 0; line <= BAYS; line++) {
        plan.anchor(anchor(column, line), column * BAY, line * BAY);
      }
    }
    return plan.site();
  }
}
