package org.swarmloc.estimators.world;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.swarmloc.estimators.maps.radio.Place;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Measurement;

/**
 * A floor of 48 by 14 m: a corridor with eight rooms on each side, and a radio that is not the
 * filters' model. Its exponent is 2.4, each wall on the straight line costs 4 dB where the plan
 * says 3, doors are as solid as walls, and levels ripple by 2 dB and may differ room by room.
 */
public final class Offices {
  private static final int BAYS = 8;
  private static final double BAY = 6;

  public final Site site;
  private final List<Place> radios = new ArrayList<>();
  private final double[][] roomOffsets;

  /** With so many access points, and that deviation in dB of each one's level in each room. */
  public Offices(int accessPoints, double roomDeviation) {
    var features = new ArrayList<String>();
    features.add(feature("'kind':'floor'", box(0, 0, BAYS * BAY, 14)));
    features.add(feature("'kind':'room','id':'corridor'", box(0, 6, BAYS * BAY, 8)));
    for (int y : new int[] {6, 8}) {
      int outer = y == 6 ? 0 : 14;
      features.add(feature("'kind':'wall','loss':3", line(0, y, BAYS * BAY, y)));
      for (int bay = 0; bay < BAYS; bay++) {
        double x = bay * BAY;
        features.add(feature("'kind':'door'", line(x + 2.5, y, x + 3.5, y)));
        features.add(feature("'kind':'wall','loss':3", line(x, y, x, outer)));
        features.add(
            feature("'kind':'room','id':'" + y + "-" + bay + "'", box(x, y, x + BAY, outer)));
      }
    }
    for (int i = 0; i < accessPoints; i++) {
      var at = new Place(0, 0.1 + (i + 0.5) * BAYS * BAY / accessPoints, i % 2 == 0 ? 2 : 12);
      radios.add(at);
      features.add(anchor("ap" + i, at));
    }
    site = siteOf(features);
    var random = new SplittableRandom(accessPoints);
    roomOffsets = new double[accessPoints][2 * BAYS + 1];
    for (double[] rooms : roomOffsets) {
      Arrays.setAll(rooms, room -> roomDeviation * random.nextGaussian());
    }
  }

  /** In dBm, before noise. */
  public double level(int accessPoint, Place at) {
    Place radio = radios.get(accessPoint);
    int walls = Math.abs(side(at) - side(radio));
    for (double x = BAY; x < BAYS * BAY; x += BAY) {
      double share = (x - radio.x()) / (at.x() - radio.x());
      walls += share > 0 && share < 1 && side(radio.towards(at, share)) != 1 ? 1 : 0;
    }
    int room = side(at) == 1 ? 2 * BAYS : side(at) / 2 * BAYS + (int) (at.x() / BAY);
    return -28
        - 24 * Math.log10(Math.hypot(at.distance(radio), 1))
        - 4 * walls
        + 2 * Math.sin(0.7 * at.x() + accessPoint) * Math.cos(0.6 * at.y() + 2 * accessPoint)
        + roomOffsets[accessPoint][room];
  }

  /** A place for each second of a walk at 1.1 m/s, from room to room by the doors. */
  public static NavigableMap<Double, Place> walk(long seed, int seconds) {
    var random = new SplittableRandom(seed);
    var corners = new TreeMap<Double, Place>();
    corners.put(0.0, new Place(0, 3 + BAY * random.nextInt(BAYS), 7));
    while (corners.lastKey() <= seconds) {
      double door = 3 + BAY * random.nextInt(BAYS);
      int way = random.nextBoolean() ? 1 : -1;
      var outside = new Place(0, door, 7);
      var inside = new Place(0, door, 7 + 1.5 * way);
      var desk =
          new Place(0, door + random.nextDouble(-2.5, 2.5), 7 + way * random.nextDouble(3, 6.5));
      var shelf =
          new Place(0, door + random.nextDouble(-2.5, 2.5), 7 + way * random.nextDouble(2, 6.5));
      for (Place next : List.of(outside, inside, desk, shelf, inside, outside)) {
        corners.put(corners.lastKey() + next.distance(corners.lastEntry().getValue()) / 1.1, next);
      }
    }
    var walk = new TreeMap<Double, Place>();
    for (int second = 0; second < seconds; second++) {
      var from = corners.floorEntry((double) second);
      var to = corners.higherEntry((double) second);
      double share = (second - from.getKey()) / (to.getKey() - from.getKey());
      walk.put((double) second, from.getValue().towards(to.getValue(), share));
    }
    return walk;
  }

  /** The rows of one moment, with noise of that many dB. Nothing is heard below -100 dBm. */
  public List<Measurement> hear(double time, Place at, double noise, SplittableRandom random) {
    var rows = new ArrayList<Measurement>();
    for (int i = 0; i < radios.size(); i++) {
      double rss = Math.min(-5, level(i, at) + noise * random.nextGaussian());
      if (rss > -100) {
        rows.add(rss(time, "ap" + i, rss));
      }
    }
    return rows;
  }

  /** The rows of a whole walk, with or without its fixes. */
  public List<Measurement> log(NavigableMap<Double, Place> walk, double noise, boolean fixes) {
    var random = new SplittableRandom(walk.size());
    var rows = new ArrayList<Measurement>();
    walk.forEach(
        (time, at) -> {
          if (fixes) {
            rows.add(Rows.fix(time, "a", at.x(), at.y(), 0.1));
          }
          rows.addAll(hear(time, at, noise, random));
        });
    return rows;
  }

  /** A row of the node "a". */
  public static Measurement rss(double time, String source, double dbm) {
    return Rows.at(time, "a")
        .setRss(Measurement.Rss.newBuilder().setPeer(source).setRss(dbm))
        .build();
  }

  public static Site siteOf(List<String> features) {
    String json =
        "{'type':'FeatureCollection','units':'m','features':[" + String.join(",", features) + "]}";
    return Site.parse("site", json.replace('\'', '"'));
  }

  public static String feature(String properties, String geometry) {
    return "{'type':'Feature','properties':{" + properties + "},'geometry':" + geometry + "}";
  }

  public static String anchor(String id, Place at) {
    return feature(
        "'kind':'anchor','id':'" + id + "','floor':" + at.floor(),
        "{'type':'Point','coordinates':[" + at.x() + "," + at.y() + "]}");
  }

  public static String line(double x0, double y0, double x1, double y1) {
    return String.format(
        Locale.ROOT, "{'type':'LineString','coordinates':[[%f,%f],[%f,%f]]}", x0, y0, x1, y1);
  }

  public static String box(double x0, double y0, double x1, double y1) {
    return String.format(
        Locale.ROOT,
        "{'type':'Polygon','coordinates':[[[%1$f,%2$f],[%3$f,%2$f],[%3$f,%4$f],[%1$f,%4$f],[%1$f,%2$f]]]}",
        x0,
        y0,
        x1,
        y1);
  }

  private static int side(Place at) {
    return at.y() < 6 ? 0 : at.y() <= 8 ? 1 : 2;
  }
}
