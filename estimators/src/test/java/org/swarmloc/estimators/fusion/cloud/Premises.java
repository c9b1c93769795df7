package org.swarmloc.estimators.fusion.cloud;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.random.RandomGenerator;
import org.swarmloc.estimators.site.Site;

/**
 * A simulated building of 24 by 12 m. A corridor runs along y = 6, with three rooms on each side,
 * each with a door in its middle, and stairs at the east end. Its radio is not the filter's model.
 */
final class Premises {
  record Receiver(String id, int floor, double x, double y) {}

  static final double STOREY = 3.5;

  final List<Receiver> receivers = new ArrayList<>();
  private final List<String> features = new ArrayList<>();

  /** With so many receivers in each room, floor by floor. */
  Premises(int... receiversInARoom) {
    for (int floor = 0; floor < receiversInARoom.length; floor++) {
      String outline = "[[[0,0],[24,0],[24,12],[0,12],[0,0]]]";
      add("floor", floor, ",\"elevation\":" + STOREY * floor, "Polygon", outline);
      String walls = "[[0,5],[24,5]],[[0,7],[24,7]],[[8,0],[8,5]],[[16,0],[16,5]]";
      add("wall", floor, "", "MultiLineString", "[" + walls + ",[[8,7],[8,12]],[[16,7],[16,12]]]");
      for (int room = 0; room < 6; room++) {
        int x = 4 + 8 * (room % 3);
        int side = room < 3 ? -1 : 1;
        int y = 6 + side;
        add("door", floor, "", "LineString", List.of(List.of(x - 1, y), List.of(x + 1, y)));
        for (int k = 0; k < receiversInARoom[floor]; k++) {
          String id = "r" + floor + room + k;
          var at = new Receiver(id, floor, x + side * (2 * k - 1), 6 + side * (4 - k));
          receivers.add(at);
          add("anchor", floor, ",\"id\":\"" + id + "\"", "Point", List.of(at.x, at.y));
        }
      }
    }
    add("stairs", 0, "", "Polygon", "[[[21,5],[24,5],[24,7],[21,7],[21,5]]]");
  }

  /** Draws a wall that is not there. */
  Premises withPhantomWall(String points) {
    add("wall", 0, "", "LineString", points);
    return this;
  }

  Premises reversed() {
    Collections.reverse(features);
    return this;
  }

  Site site() {
    String head = "{\"type\":\"FeatureCollection\",\"units\":\"m\",\"features\":[";
    return Site.parse("premises", head + String.join(",", features) + "]}");
  }

  /** From 0 to 5, and -1 in the corridor. */
  static int room(double x, double y) {
    return Math.abs(y - 6) < 1 ? -1 : (int) (x / 8) + (y > 6 ? 3 : 0);
  }

  double rss(Receiver at, double x, double y, double height, RandomGenerator random) {
    double rise = height - STOREY * at.floor;
    double metres = Math.max(1, Math.hypot(Math.hypot(x - at.x, y - at.y), rise));
    int room = room(x, y);
    double walls = room == room(at.x, at.y) ? 0 : room < 0 ? 1 : 2;
    double shadow = 3 * Math.sin(0.7 * x + at.x) * Math.cos(0.6 * y + at.y + at.floor);
    double loss = 24 * Math.log10(metres) + 4 * walls + 13 * Math.abs(rise) / STOREY;
    return -42 - loss + shadow + 3 * random.nextGaussian();
  }

  private void add(String kind, int floor, String more, String shape, Object coordinates) {
    features.add(
        ("{\"type\":\"Feature\",\"properties\":{\"kind\":\"" + kind + "\",\"floor\":" + floor)
            + (more + "},\"geometry\":{\"type\":\"" + shape)
            + ("\",\"coordinates\":" + coordinates + "}}"));
  }
}
