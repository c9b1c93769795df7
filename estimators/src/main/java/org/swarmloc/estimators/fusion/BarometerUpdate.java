package org.swarmloc.estimators.fusion;

import java.util.OptionalDouble;
import org.swarmloc.estimators.fusion.state.SavedBarometer;
import org.swarmloc.estimators.gaussian.FactoredGaussian;
import org.swarmloc.estimators.gaussian.Gradient;
import org.swarmloc.estimators.gaussian.Innovation;
import org.swarmloc.estimators.gaussian.Noise;
import org.swarmloc.estimators.sensors.barometer.Altimeter;
import org.swarmloc.estimators.site.NodeKind;
import org.swarmloc.estimators.site.NodeProfile;
import org.swarmloc.estimators.site.Site;

/**
 * Takes pressures. A barometer reads the height plus an offset of its own, which is a state.
 * Someone who stays level near a floor is on that floor, and that pins the offset against the
 * weather.
 */
final class BarometerUpdate {
  /** The names of its states: that offset, and the antenna's height above the feet. */
  static final String OFFSET = "barometer";

  private static final String ABOVE_FEET = "above feet";

  /**
   * In m²/s: how fast a walker's height wanders while level and while not, and the offset always.
   */
  private static final double LEVEL = 1e-3;

  private static final double CLIMBING = 0.05;
  private static final double DRIFT = 1e-3;

  /** In metres: nearer to a floor than this, whoever is level is on it. */
  private static final double ON_FLOOR = 0.6;

  /** In m²·s: the variance of that as a measurement, over the time that it stands for. */
  private static final double ON_FLOOR_NOISE = 1;

  /** In metres: whoever stays between floors has more likely fallen than grown. */
  private static final double FALLEN = 0.4;

  /** A level is a floor once someone has taken so many steps on it. */
  private static final int WALKED = 8;

  /** In seconds: a barometer that has been silent for this long follows the height no longer. */
  private static final double PATIENCE = 60;

  /** In deviations: beyond this, the node has moved faster than was foreseen. */
  private static final double SUDDEN = 3;

  private final Belief belief;
  private final Site site;
  private final Altimeter altimeter;

  /** Whether the node goes on floors and stairs. Otherwise it may fly, or be lifted. */
  private final boolean walks;

  private double last;
  private int steps;

  BarometerUpdate(Belief belief, Site site, NodeProfile profile, SavedBarometer saved) {
    this.belief = belief;
    this.site = site;
    altimeter = new Altimeter(saved.getAltimeter());
    walks =
        profile.hasHeight()
            || profile.kind() == NodeKind.PERSON
            || profile.kind() == NodeKind.UNKNOWN;
    last = saved.hasLast() ? saved.getLast() : Double.NEGATIVE_INFINITY;
    steps = saved.getSteps();
  }

  SavedBarometer save() {
    return SavedBarometer.newBuilder()
        .setAltimeter(altimeter.save())
        .setLast(last)
        .setSteps(steps)
        .build();
  }

  void step() {
    steps = Math.min(WALKED, steps + 1);
  }

  /** Returns the metres climbed since the last reading; exactly 0 while level. */
  double take(double time, double hpa) {
    OptionalDouble read = altimeter.add(time, hpa, walks);
    Height height = belief.height;
    height.activate(time);
    if (read.isEmpty() || !height.isState()) {
      return 0;
    }
    FactoredGaussian gaussian = belief.gaussian;
    int offset = belief.pool.state(OFFSET, 0);
    int aboveFeet = belief.pool.state(ABOVE_FEET, 0);
    double before = height.z();
    if (Double.isInfinite(last)) {
      gaussian.reset(offset, read.getAsDouble() - before, altimeter.noise());
      gaussian.shear(height.state(), offset, -1);
      gaussian.reset(aboveFeet, before - height.storeys.elevation(height.floor()), 0);
      gaussian.shear(height.state(), aboveFeet, 1);
    } else {
      measure(read.getAsDouble(), offset, time - last);
    }
    var feet = Gradient.of(height.state()).plus(aboveFeet, -1);
    boolean between = altimeter.isLevel() && !standOnFloor(feet, Math.min(PATIENCE, time - last));
    steps = altimeter.isLevel() ? steps : 0;
    last = time;
    double level = walks ? feet.dot(gaussian.mean) + (between ? FALLEN : 0) : height.z();
    height.follow(
        time + PATIENCE,
        walks ? height.storeys.floorAt(level, gaussian.variance(feet)) : floorBelow(level));
    return altimeter.isLevel() ? 0 : height.z() - before;
  }

  private void measure(double read, int offset, double seconds) {
    FactoredGaussian gaussian = belief.gaussian;
    int z = belief.height.state();
    gaussian.addNoise(offset, DRIFT * seconds);
    gaussian.addNoise(
        z,
        walks ? seconds * (altimeter.isLevel() ? LEVEL : CLIMBING) : belief.height.wander(seconds));
    Gradient sum = Gradient.of(z).plus(offset, 1);
    double innovation = read - sum.dot(gaussian.mean);
    double variance = gaussian.variance(sum) + altimeter.noise();
    if (Math.abs(innovation) > SUDDEN * Math.sqrt(variance)) {
      gaussian.addNoise(z, innovation * innovation - variance);
    }
    belief.height.learn(
        new Innovation(gaussian, sum, Noise.white(altimeter.noise())).apply(innovation));
  }

  /** Returns false if it is near no floor. */
  private boolean standOnFloor(Gradient feet, double seconds) {
    double level = feet.dot(belief.gaussian.mean);
    if (steps == WALKED) {
      belief.height.storeys.walked((float) level);
    }
    double miss = belief.height.storeys.nearestKnown(level) - level;
    if (Math.abs(miss) > ON_FLOOR) {
      return false;
    }
    new Innovation(belief.gaussian, feet, Noise.white(ON_FLOOR_NOISE / seconds)).apply(miss);
    return true;
  }

  /** What flies is on the highest of the site's floors that is below it. */
  private StoreyHeights.Guess floorBelow(double z) {
    int floor = site.floors().isEmpty() ? 0 : site.floors().first();
    for (int named : site.floors()) {
      floor = site.elevation(named) <= z + FALLEN ? named : floor;
    }
    return new StoreyHeights.Guess(floor, 1);
  }
}
