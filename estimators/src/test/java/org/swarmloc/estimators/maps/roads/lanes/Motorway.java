package org.swarmloc.estimators.maps.roads.lanes;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.swarmloc.estimators.maps.roads.RoadNetwork;
import org.swarmloc.estimators.maps.roads.Streets;
import org.swarmloc.estimators.motion.deadreckoning.Vector;
import org.swarmloc.protocol.Measurement;

/**
 * A drive of 20 minutes on three lanes, half of it in curves of 600 to 2,000 m radius. The phone is
 * fixed at a random angle, and gives 25 rows a second with vibration, bumps and a biased gyroscope.
 * The driver changes speed, and wanders in the lane.
 */
final class Motorway {
  static final int SECONDS = 1200;
  private static final int RATE = 25;
  private static final double STEP = 1.0 / RATE;

  final List<Measurement> rows = new ArrayList<>();
  final List<LaneChange> changes = new ArrayList<>();

  /** For each second. */
  final int[] lanes = new int[SECONDS];

  final RoadNetwork roads;
  private final Random random;

  /** With the mean and the deviation of the time between a change's peaks, as in Table 5.1. */
  Motorway(double peakGap, double peakGapSigma, double changesAMinute, long seed) {
    random = new Random(seed);
    Vector[] axes = axes();
    var line = DoubleStream.builder().add(-50).add(0);
    double x = 0;
    double y = 0;
    double heading = 0;
    double curvature = 0;
    double bend = 0;
    double bendUntil = 0;
    double bendRate = 0;
    double lastBump = -10;
    int lane = 1;
    var change = new LaneChange(0, 0, 0, 0);
    for (int i = 0; i < SECONDS * RATE; i++) {
      double t = i * STEP;
      if (t >= bendUntil) {
        bend = bend != 0 ? 0 : (heading > 0 ? -1 : 1) / random.nextDouble(600, 2000);
        bendRate = Math.abs(bend - curvature) / random.nextDouble(2, 6);
        bendUntil = t + random.nextDouble(10, 40);
      }
      curvature += Math.max(-bendRate * STEP, Math.min(bendRate * STEP, bend - curvature));
      if (t >= change.time() + change.seconds() / 2) {
        double seconds =
            2 * Math.max(1.3, Math.min(4.9, peakGap + peakGapSigma * random.nextGaussian()));
        double wait = 1 + random.nextExponential() * (60 / changesAMinute - 2 * peakGap - 1);
        int direction = lane == 1 ? 1 : lane == 3 || random.nextBoolean() ? -1 : 1;
        change =
            new LaneChange(t + wait + seconds / 2, seconds, direction, random.nextDouble(3, 4));
      }
      double phase = (t - change.time()) / change.seconds();
      if (phase >= 0 && !changes.contains(change)) {
        changes.add(change);
        lane += change.direction();
      }
      double peak =
          2 * Math.PI * change.direction() * change.strength() / Math.pow(change.seconds(), 2);
      double swerve = phase < -0.5 ? 0 : -peak * Math.sin(2 * Math.PI * phase);
      double wander =
          0.08 * Math.sin(0.9 * t) + 0.08 * Math.sin(1.7 * t) + 0.04 * Math.sin(0.37 * t);
      double speed = 28 + 4 * Math.sin(t / 9);
      double left = speed * speed * curvature + swerve + wander;
      lastBump = random.nextDouble() < STEP / 20 ? t : lastBump;
      double bump = 2 * Math.exp(-3 * (t - lastBump)) * Math.sin(9 * (t - lastBump));
      rows.add(
          imu(
              t,
              axes,
              new Vector(4 * Math.cos(t / 9) / 9, left + bump / 2, 9.81 + bump),
              left / speed));
      if (i % RATE == 0) {
        lanes[i / RATE] = lane;
        line.add(x).add(y);
        double aside = 3.5 * (lane - 2);
        var fix =
            Measurement.Fix.newBuilder()
                .setX(x - aside * Math.sin(heading) + 3 * random.nextGaussian())
                .setY(y + aside * Math.cos(heading) + 3 * random.nextGaussian())
                .setSigma(5);
        rows.add(Measurement.newBuilder().setNode("car").setTime(t).setFix(fix).build());
      }
      heading += speed * curvature * STEP;
      x += speed * STEP * Math.cos(heading);
      y += speed * STEP * Math.sin(heading);
    }
    roads =
        new Streets()
            .way("highway=motorway,lanes=3", line.add(x).add(y).build().toArray())
            .network();
  }

  /** The phone's, in the car's forward, left and up. */
  private Vector[] axes() {
    Vector first = noise(1).unit(Vector.X);
    Vector second = noise(1).across(first).unit(Vector.Y);
    return new Vector[] {first, second, first.cross(second)};
  }

  private Vector noise(double sigma) {
    return new Vector(random.nextGaussian(), random.nextGaussian(), random.nextGaussian())
        .times(sigma);
  }

  private Measurement imu(double time, Vector[] axes, Vector force, double turning) {
    Vector a = force.plus(noise(0.4), 1);
    Vector g = new Vector(0.005, -0.003, turning + 0.004).plus(noise(0.01), 1);
    var imu =
        Measurement.Imu.newBuilder()
            .setAx(a.dot(axes[0]))
            .setAy(a.dot(axes[1]))
            .setAz(a.dot(axes[2]));
    imu.setGx(g.dot(axes[0])).setGy(g.dot(axes[1])).setGz(g.dot(axes[2]));
    return Measurement.newBuilder().setNode("car").setTime(time).setImu(imu).build();
  }
}
