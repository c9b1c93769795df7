package org.swarmloc.estimators.fusion;

/**
 * One range, linearised at the belief: {@code range = distance·(1 + scales) + offsets + walls +
 * lasting error + white noise}, with a scale and an offset from each end.
 */
final class RangeModel {
  /** In metres. Closer than this, the direction between two radios means nothing. */
  private static final double TOUCHING = 1e-3;

  final double distance;

  /** How many walls and obstacles the plan puts in the way. */
  final double barriers;

  /** What the two radios multiply a distance by, and what they then add. */
  final double stretch;

  final double bias;

  final Gradient gradient;
  final Noise farError;

  /** The variance of this node's position across the line of sight. */
  final double ownAcross;

  /** The same for the position of one end relative to the other. */
  final double relativeAcross;

  RangeModel(FactoredGaussian belief, Motion.Lead lead, Link link, FarEnd far, double barriers) {
    this.barriers = barriers;
    double dx = lead.x(belief) - far.x();
    double dy = lead.y(belief) - far.y();
    double flat = Math.sqrt(dx * dx + dy * dy);
    distance = Math.max(TOUCHING, Math.sqrt(flat * flat + far.rise() * far.rise()));
    boolean anchorScale = link.anchor && link.modelled();
    stretch =
        1
            + belief.mean[State.SCALE]
            + (anchorScale ? belief.mean[link.scale()] : far.detail().getScale());
    bias =
        Disclosure.bias(new Gradient(), link).dot(belief.mean)
            + far.detail().getBias()
            + barriers * belief.mean[State.DELAY];

    double east = stretch * dx / distance;
    double north = stretch * dy / distance;
    gradient = Disclosure.bias(lead.along(east, north), link).plus(State.SCALE, distance);
    gradient.plus(State.DELAY, barriers);
    if (anchorScale) {
      gradient.plus(link.scale(), distance);
    }
    farError = far.error(-east, -north, 1, distance);

    double acrossEast = flat < TOUCHING ? 1 : -dy / flat;
    double acrossNorth = flat < TOUCHING ? 0 : dx / flat;
    Gradient across = lead.along(acrossEast, acrossNorth);
    ownAcross = belief.variance(across) + lead.variance();
    relativeAcross =
        link.anchor
            ? ownAcross
            : new Innovation(belief, across, far.error(-acrossEast, -acrossNorth, 0, 0)).variance()
                + lead.variance();
  }

  double predicted() {
    return stretch * distance + bias;
  }

  /** The variance of the error of taking the ring about the other end for a straight line. */
  double curvature() {
    return relativeAcross * relativeAcross / (2 * distance * distance);
  }
}
