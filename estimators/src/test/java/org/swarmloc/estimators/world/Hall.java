package org.swarmloc.estimators.world;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import java.util.function.DoubleFunction;
import org.swarmloc.estimators.model.Pose;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.AnchorSummary;
import org.swarmloc.protocol.Measurement;

/**
 * Anchors in space, and what a sensor reads of a tag that moves among them.
 *
 * @param anchors named A0, A1 and so on; a heading is the anchor's yaw
 * @param profile the tag's members in the site, as JSON with single quotes
 */
public record Hall(List<Pose> anchors, String profile) {
  public static final String TAG = "tag";

  /** Each with its usual white noise, in metres or radians. */
  public enum Sensor {
    RANGE(0.1),
    TDOA(0.1),
    AOA(0.03),
    BEARING(0.02);

    public final double noise;

    Sensor(double noise) {
      this.noise = noise;
    }
  }

  /** A hall of 20 m by 14 m, with anchors at different heights on its walls. */
  public static Hall standard() {
    return new Hall(
        List.of(
            new Pose(0, 0, 3, 0.5),
            new Pose(20, 0, 0.5, 2),
            new Pose(20, 14, 3, -2),
            new Pose(0, 14, 0.5, -1),
            new Pose(9, -1, 2.5, 1.5),
            new Pose(12, 15, 2, -1.5)),
        "'height':1");
  }

  /** A walk at about 1 m/s round the middle of the standard hall. */
  public static Pose lap(double time) {
    double turn = time / 5;
    return new Pose(
        10 + 6 * Math.cos(turn),
        7 + 4 * Math.sin(turn),
        1,
        Math.atan2(4 * Math.cos(turn), -6 * Math.sin(turn)));
  }

  public Site site() {
    var features = new StringJoiner(",");
    for (int a = 0; a < anchors.size(); a++) {
      Pose at = anchors.get(a);
      features.add(
          ("{'properties':{'kind':'anchor','id':'A%s','yaw':%s},"
                  + "'geometry':{'type':'Point','coordinates':[%s,%s,%s]}}")
              .formatted(a, at.heading(), at.x(), at.y(), at.z()));
    }
    return site(profile, features.toString());
  }

  /** From JSON with single quotes: every node's members, and the features. */
  public static Site site(String profile, String features) {
    String json = "{'units':'m','nodes':{'*':{%s}},'features':[%s]}".formatted(profile, features);
    return Site.parse("site", json.replace('\'', '"'));
  }

  /** As the runtime gives it with a range. */
  public static AnchorSummary summary(Site site, String id) {
    var anchor = site.anchor(id).orElseThrow();
    var at = anchor.position().orElseThrow();
    var summary = Rows.anchor(id, at.x(), at.y()).toBuilder().setFloor(anchor.floor());
    anchor.height().ifPresent(height -> summary.setZ(site.elevation(anchor.floor()) + height));
    return summary.build();
  }

  /** A round with every anchor, four times a second, with the sensor's usual noise. */
  public List<Measurement> record(
      Sensor sensor, DoubleFunction<Pose> path, double seconds, long seed) {
    return record(sensor, path, seconds, 0.25, sensor.noise, seed);
  }

  /** No row states its noise. */
  public List<Measurement> record(
      Sensor sensor,
      DoubleFunction<Pose> path,
      double seconds,
      double period,
      double noise,
      long seed) {
    var random = new Random(seed);
    var rows = new ArrayList<Measurement>();
    for (int round = 0; round * period <= seconds; round++) {
      Pose tag = path.apply(round * period);
      double toReference = tag.distanceTo(anchors.get(0)) + noise * random.nextGaussian();
      for (int a = sensor == Sensor.TDOA ? 1 : 0; a < anchors.size(); a++) {
        Pose anchor = anchors.get(a);
        double error = noise * random.nextGaussian();
        double path3d = tag.distanceTo(anchor) + error;
        var row = Rows.at(round * period, TAG);
        switch (sensor) {
          case RANGE -> row.getRangeBuilder().setPeer("A" + a).setRange(Math.abs(path3d));
          case TDOA ->
              row.getTdoaBuilder()
                  .setPeer("A" + a)
                  .setReference("A0")
                  .setDifference(path3d - toReference);
          case AOA -> row.getAoaBuilder().setPeer("A" + a).setAzimuth(seen(anchor, tag, error));
          case BEARING ->
              row.getBearingBuilder().setPeer("A" + a).setAzimuth(seen(tag, anchor, error));
        }
        rows.add(row.build());
      }
    }
    return rows;
  }

  private static double seen(Pose from, Pose to, double error) {
    double direction = Math.atan2(to.y() - from.y(), to.x() - from.x());
    return Math.IEEEremainder(direction - from.heading() + error, 2 * Math.PI);
  }
}
