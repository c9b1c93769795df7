package org.swarmloc.estimators.gaussian;

/**
 * Split covariance intersection (Julier and Uhlmann) for a scalar measurement. The node's dependent
 * error is divided by a weight and the measurement's by one less that weight, after which the two
 * may be treated as independent, whatever their correlation.
 *
 * <p>That bound is applied in full to all of the error that the measurement sees. The textbook also
 * applies it to the error that it does not see, for a worst case that would have to come true anew
 * at every range; over thousands of ranges that wipes out what was learnt of the radio and the
 * odometer. Here the unseen position and drive get a share of it, and the constants none.
 */
final class SplitIntersection {
  /** That share: the least that keeps dense, fast-ranging teams honest. See docs/filter.md. */
  private static final double UNSEEN_SHARE = 0.3;

  /** The position and the drive. */
  private static final int MOVING = State.DRIVE_Y + 1;

  /** What a share of a link state's variance counts for, beside one of the node's own. */
  private static final double LINK_IMPORTANCE = 0.2;

  /** Narrows the weight to a few parts in a million. */
  private static final int SEARCH_STEPS = 26;

  private static final double GOLDEN = (Math.sqrt(5) - 1) / 2;

  private final FactoredGaussian belief;
  private final double[] cross;
  private final double own;
  private final double other;

  /**
   * @param cross the covariance of the dependent error with its part in the measurement
   * @param own the variance of that part
   * @param other the variance of the measurement's dependent noise
   */
  SplitIntersection(FactoredGaussian belief, double[] cross, double own, double other) {
    this.belief = belief;
    this.cross = cross;
    this.own = own;
    this.other = other;
  }

  /**
   * The weight that leaves the least variance, which is convex in it. Each state counts by the
   * share of its variance that it keeps: judged by position alone, it would spend the heading.
   *
   * @param knownCross the covariance of the rest of the error with the innovation
   * @param knownVariance the rest of the innovation's variance
   */
  double bestWeight(double[] knownCross, double knownVariance) {
    // The sums over the states are the same for every weight.
    double inflated = 0;
    double known = 0;
    double mixed = 0;
    double dependent = 0;
    double[] variances = belief.variances();
    for (int i = 0; i < cross.length; i = belief.copies.nextClearBit(i + 1)) {
      // Both axes of a vector count alike, so that the answer does not depend on where north is.
      double variance = i < MOVING ? (variances[i] + variances[i ^ 1]) / 2 : variances[i];
      double importance =
          (i < State.SIZE ? 1 : LINK_IMPORTANCE) / (variance + FactoredGaussian.NOTHING);
      inflated += importance * (seen(i, i) + (i < MOVING ? UNSEEN_SHARE * unseen(i, i) : 0));
      known += importance * knownCross[i] * knownCross[i];
      mixed += importance * 2 * knownCross[i] * cross[i];
      dependent += importance * cross[i] * cross[i];
    }
    var cost = new Cost(inflated, known, mixed, dependent, knownVariance, own, other);
    double low = 0;
    double high = 1;
    for (int step = 0; step < SEARCH_STEPS; step++) {
      double left = high - GOLDEN * (high - low);
      double right = low + GOLDEN * (high - low);
      if (cost.at(left) < cost.at(right)) {
        high = right;
      } else {
        low = left;
      }
    }
    return (low + high) / 2;
  }

  /** Widens the belief's dependent error for that weight. */
  void inflate(double weight) {
    double excess = 1 / weight - 1;
    for (int i = 0; i < MOVING; i++) {
      for (int j = 0; j <= i; j++) {
        belief.dependent.add(i, j, UNSEEN_SHARE * excess * unseen(i, j));
      }
    }
    belief.dependent.addOuter(cross, excess / own);
  }

  private double seen(int i, int j) {
    return cross[i] * cross[j] / own;
  }

  private double unseen(int i, int j) {
    return belief.dependent.get(i, j) - seen(i, j);
  }

  /**
   * The weighted variance after the update, less a constant: what is added, less what is gained.
   */
  private record Cost(
      double inflated,
      double known,
      double mixed,
      double dependent,
      double knownVariance,
      double own,
      double other) {
    double at(double weight) {
      double variance = knownVariance + own / weight + other / (1 - weight);
      return inflated / weight - (known + (mixed + dependent / weight) / weight) / variance;
    }
  }
}
