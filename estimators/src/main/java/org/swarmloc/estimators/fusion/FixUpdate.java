package org.swarmloc.estimators.fusion;

import java.util.List;
import org.swarmloc.estimators.Filter.Outcome;
import org.swarmloc.estimators.fusion.state.SavedFilter;
import org.swarmloc.estimators.gaussian.Ellipse;
import org.swarmloc.estimators.gaussian.FactoredGaussian;
import org.swarmloc.estimators.gaussian.Gradient;
import org.swarmloc.estimators.gaussian.Innovation;
import org.swarmloc.estimators.gaussian.Noise;
import org.swarmloc.estimators.gaussian.State;
import org.swarmloc.estimators.motion.Motion;
import org.swarmloc.estimators.sensors.fix.FixErrors;
import org.swarmloc.protocol.Measurement;

/** Takes positions from outside, and decides whether a fix or the belief is the wrong one. */
final class FixUpdate {
  /** The squared Mahalanobis distance that a sound fix passes once in 270,000 times. */
  private static final double GATE = 25;

  /** This many refused fixes in a row overrule a belief that no readings bear out. */
  private static final int OVERRULING = 3;

  /** So many are needed for a place that no vehicle could have reached, or as many as were used. */
  private static final int OVERRULING_IF_UNREACHABLE = 30;

  /** In m/s and m/s²: a fast train's speed, and a brisk car's acceleration. */
  private static final double FASTEST = 90;

  private static final double BRISKEST = 3;

  /** The names of the states of the lasting error, in its deviations. */
  private static final List<String> LASTING = List.of("fix east", "fix north");

  private final Belief belief;
  private int refused;
  private int used;

  /** The time of the last fix that was used. */
  private double last;

  FixUpdate(Belief belief, SavedFilter saved) {
    this.belief = belief;
    refused = saved.getRefusedFixes();
    used = saved.getUsedFixes();
    last = saved.hasLastFix() ? saved.getLastFix() : Double.NEGATIVE_INFINITY;
  }

  void save(SavedFilter.Builder saved) {
    saved.setRefusedFixes(refused).setUsedFixes(used).setLastFix(last);
  }

  Outcome apply(double time, Measurement.Fix fix) {
    belief.seatFinding();
    FixErrors errors = FixErrors.of(fix);
    FactoredGaussian gaussian = belief.gaussian;
    Motion.Lead lead = belief.motion.lead(time);
    double east = fix.getX() - lead.x(gaussian);
    double north = fix.getY() - lead.y(gaussian);
    double seconds = Math.max(0, time - last);
    if (belief.placed
        && lead.ellipse(gaussian).plus(Ellipse.circle(errors.variance())).distance(east, north)
            < GATE) {
      measure(lead.along(1, 0), 0, fix.getX(), errors, lead.variance(), seconds);
      measure(lead.along(0, 1), 1, fix.getY(), errors, lead.variance(), seconds);
      belief.search.dropFinding();
    } else {
      double metres = Math.hypot(east, north);
      if (belief.placed
          && (++refused < repeatsNeeded(metres, seconds)
              || Integrity.confirmed(belief.links, time))) {
        return Outcome.OUTLIER;
      }
      boolean ridden = belief.placed && seconds > 0 && metres < FASTEST * seconds;
      seat(fix, errors);
      if (ridden) {
        belief.motion.ride(east / seconds, north / seconds);
      }
    }
    refused = 0;
    used = Math.min(OVERRULING_IF_UNREACHABLE, used + 1);
    last = Math.max(last, time);
    belief.motion.steer(fix);
    if (fix.hasFloor()) {
      belief.height.moveTo(fix.getFloor());
    }
    // A height that comes with latitude and longitude is above the sea, not above the floor.
    if (fix.hasZ() && !fix.hasLat()) {
      belief.height.fix(fix.getZ());
    }
    return Outcome.USED;
  }

  private int repeatsNeeded(double metres, double seconds) {
    if (metres > FASTEST * seconds) {
      return Math.max(OVERRULING, used);
    }
    // What rests is moved without warning, and may not report again for long.
    boolean carried =
        belief.agility.rests()
            || (belief.agility.mayRide() && metres < BRISKEST * seconds * seconds / 2);
    return carried ? 1 : OVERRULING;
  }

  private void seat(Measurement.Fix fix, FixErrors errors) {
    belief.relocate(fix.getX(), fix.getY(), errors.white());
    used = 0;
    for (int axis = State.X; axis <= State.Y && errors.lasting() > 0; axis++) {
      int state = belief.pool.state(LASTING.get(axis), 0);
      belief.gaussian.reset(state, 0, 1);
      belief.gaussian.shear(state, axis, -Math.sqrt(errors.lasting()));
    }
  }

  private void measure(
      Gradient along, int axis, double value, FixErrors errors, double unforeseen, double seconds) {
    FactoredGaussian gaussian = belief.gaussian;
    if (errors.lasting() > 0) {
      int state = belief.pool.state(LASTING.get(axis), 1);
      double kept = Math.exp(-seconds / FixErrors.LASTING_SECONDS);
      gaussian.multiply(state, kept);
      gaussian.addNoise(state, 1 - kept * kept);
      along.plus(state, Math.sqrt(errors.lasting()));
    }
    var innovation = new Innovation(gaussian, along, Noise.white(errors.white() + unforeseen));
    belief.motion.learn(innovation.apply(value - along.dot(gaussian.mean)));
  }
}
