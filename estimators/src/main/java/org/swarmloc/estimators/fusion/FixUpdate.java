package org.swarmloc.estimators.fusion;

import org.swarmloc.estimators.Filter.Outcome;
import org.swarmloc.estimators.gaussian.Ellipse;
import org.swarmloc.protocol.Measurement;

/** Takes positions from outside, and decides whether a fix or the belief is the wrong one. */
final class FixUpdate {
  /** In metres, for a fix that states no sigma: a marked point, and a phone's GNSS. */
  private static final double MARK_SIGMA = 0.5;

  private static final double GNSS_SIGMA = 5;

  /** In metres: a fix's sigma is believed down to a tenth of a millimetre. */
  private static final double LEAST_SIGMA = 1e-4;

  /** The squared Mahalanobis distance that a sound fix passes once in 270,000 times. */
  private static final double GATE = 25;

  /** This many refused fixes in a row overrule a belief that no ranges bear out. */
  private static final int OVERRULING = 3;

  private final Belief belief;
  private int refused;

  FixUpdate(Belief belief, int refused) {
    this.belief = belief;
    this.refused = refused;
  }

  int refused() {
    return refused;
  }

  /** On each axis, in m². */
  static double variance(Measurement.Fix fix) {
    double sigma = fix.hasSigma() ? fix.getSigma() : fix.hasLat() ? GNSS_SIGMA : MARK_SIGMA;
    return Math.pow(Math.max(LEAST_SIGMA, sigma), 2);
  }

  Outcome apply(double time, Measurement.Fix fix) {
    double variance = variance(fix);
    Motion.Lead lead = belief.motion.lead(time);
    if (!belief.placed) {
      seat(fix, variance);
    } else if (fits(fix, lead, variance)) {
      measure(lead.along(1, 0), fix.getX(), variance + lead.variance());
      measure(lead.along(0, 1), fix.getY(), variance + lead.variance());
      belief.search.dropFinding();
    } else {
      // Something that rests is moved without warning, and may not report again for long.
      int needed = belief.agility.rests() ? 1 : OVERRULING;
      if (++refused < needed || Integrity.confirmed(belief.links, time)) {
        return Outcome.OUTLIER;
      }
      belief.motion.unsettle();
      belief.search.forget();
      seat(fix, variance);
    }
    refused = 0;
    belief.motion.steer(fix);
    if (fix.hasFloor()) {
      belief.floor = fix.getFloor();
    }
    return Outcome.USED;
  }

  private boolean fits(Measurement.Fix fix, Motion.Lead lead, double variance) {
    var gaussian = belief.gaussian;
    return lead.ellipse(gaussian)
            .plus(Ellipse.circle(variance))
            .distance(fix.getX() - lead.x(gaussian), fix.getY() - lead.y(gaussian))
        < GATE;
  }

  private void seat(Measurement.Fix fix, double variance) {
    belief.seat(fix.getX(), fix.getY());
    belief.gaussian.addNoise(State.X, Ellipse.circle(variance));
  }

  private void measure(Gradient axis, double value, double variance) {
    var innovation = new Innovation(belief.gaussian, axis, Noise.white(variance));
    belief.motion.learn(innovation.apply(value - axis.dot(belief.gaussian.mean)));
  }
}
