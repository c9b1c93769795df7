package org.swarmloc.runtime;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Measurement;

/** Rows and sites for tests. */
public final class TestRows {
  /** Anchors A at (0, 0), B at (10, 0) and C at (0, 10). */
  public static final Site SITE =
      site("", anchor("A", 0, 0), anchor("B", 10, 0), anchor("C", 0, 10));

  private TestRows() {}

  public static Site site(String members, String... features) {
    return Site.parse(
        "site",
        "{\"type\":\"FeatureCollection\",\"units\":\"m\",%s\"features\":[%s]}"
            .formatted(members, String.join(",", features)));
  }

  public static String anchor(String id, double x, double y) {
    return "{\"type\":\"Feature\",\"properties\":{\"kind\":\"anchor\",\"id\":\"%s\"},".formatted(id)
        + "\"geometry\":{\"type\":\"Point\",\"coordinates\":[%s,%s]}}".formatted(x, y);
  }

  public static Measurement.Builder row(double time, String node) {
    return Measurement.newBuilder().setTime(time).setNode(node);
  }

  public static Measurement fix(double time, String node, double x, double y) {
    return row(time, node)
        .setFix(Measurement.Fix.newBuilder().setX(x).setY(y).setSigma(0.1))
        .build();
  }

  public static Measurement globalFix(double time, String node, double lat, double lon) {
    return row(time, node).setFix(Measurement.Fix.newBuilder().setLat(lat).setLon(lon)).build();
  }

  public static Measurement range(double time, String node, String peer, double metres) {
    var range = Measurement.Range.newBuilder().setPeer(peer).setRange(metres);
    return row(time, node).setRange(range).build();
  }

  public static Measurement rss(double time, String node, String peer, double dbm) {
    return row(time, node).setRss(Measurement.Rss.newBuilder().setPeer(peer).setRss(dbm)).build();
  }

  public static Measurement odometry(double time, String node, double distance) {
    return row(time, node)
        .setOdometry(Measurement.Odometry.newBuilder().setDistance(distance))
        .build();
  }

  public static Measurement leave(double time, String node) {
    return row(time, node).setLeave(Measurement.Leave.getDefaultInstance()).build();
  }

  public static Measurement sos(double time, String node) {
    return row(time, node).setSos(Measurement.Sos.getDefaultInstance()).build();
  }

  /** Every kind of traffic in {@link #SITE}, with nodes coming and going and many equal times. */
  public static List<Measurement> busyLog(int nodes, int rows, double seconds) {
    var random = new Random(7);
    List<Measurement> log = new ArrayList<>();
    for (int i = 0; i < rows; i++) {
      double time = Math.floor(10 * seconds * i / rows) / 10;
      int index = random.nextInt(nodes);
      String node = "n" + index;
      String peer = "n" + (index + 1 + random.nextInt(nodes - 1)) % nodes;
      String anchor = String.valueOf("ABC".charAt(random.nextInt(3)));
      double value = 10 * random.nextDouble();
      log.add(
          switch (random.nextInt(20)) {
            case 0 -> leave(time, node);
            case 1, 2 -> fix(time, node, value, 1);
            case 3 -> range(time, "A", "B", 10 + value / 50);
            case 4 -> range(time, anchor, node, value);
            case 5, 6, 7, 8 -> range(time, node, anchor, value);
            case 9, 10, 11 -> odometry(time, node, value / 100);
            default -> range(time, node, peer, value);
          });
    }
    return log;
  }
}
