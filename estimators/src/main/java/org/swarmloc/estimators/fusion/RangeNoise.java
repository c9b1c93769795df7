package org.swarmloc.estimators.fusion;

import org.swarmloc.estimators.fusion.state.SavedNoise;

/**
 * The errors that a node's ranges turn out to have. Each is learnt by steps up the likelihood of
 * the innovations, which come signed and in units of their standard deviation.
 */
final class RangeNoise {
  /** In metres: multipath and blockage change over at most this much travel. */
  static final double LONGEST = 1;

  /** In metres: about one wavelength of UWB, below which nothing changes. */
  private static final double SHORTEST = 0.05;

  /** In m², to start from. What is learnt of the radios under too little noise stays wrong. */
  private static final double FIRST_WHITE = 0.2 * 0.2;

  private static final double FIRST_LASTING = 0.1 * 0.1;

  /** In m²: the bounds of what may be learnt. */
  private static final double MIN_WHITE = 0.02 * 0.02;

  private static final double MIN_LASTING = 0.03 * 0.03;
  private static final double MAX_VARIANCE = 25;

  /** The change in the logarithm of each quantity for each unit of surprise. */
  private static final double WHITE_RATE = 0.03;

  private static final double LASTING_RATE = 0.05;
  private static final double LENGTH_RATE = 0.2;

  /** The first white noise is worth this many ranges, so the first steps are long. */
  private static final double FIRST_EVIDENCE = 6;

  /** The weight of each innovation in the skew. */
  private static final double SKEW_RATE = 0.003;

  /** No innovation counts as more than this many deviations. */
  private static final double CLIP = 3;

  /** In deviations: where a range begins to count for less, with even and with long tails. */
  private static final double SUSPECT = 2.5;

  private static final double SUSPECT_IF_SKEWED = 1.25;

  /** The third moment at which the long tail counts in full. */
  private static final double SKEWED = 0.3;

  private double white;
  private double lasting;
  private double length;
  private double skew;
  private double evidence;

  RangeNoise(SavedNoise saved) {
    white = saved.getWhite() > 0 ? saved.getWhite() : FIRST_WHITE;
    lasting = saved.getLasting() > 0 ? saved.getLasting() : FIRST_LASTING;
    length = saved.getLength() > 0 ? saved.getLength() : LONGEST;
    skew = saved.getSkew();
    evidence = saved.getEvidence();
  }

  SavedNoise save() {
    return SavedNoise.newBuilder()
        .setWhite(white)
        .setLasting(lasting)
        .setLength(length)
        .setSkew(skew)
        .setEvidence(evidence)
        .build();
  }

  /** The variance of one range's own noise. */
  double white() {
    return white;
  }

  /** This node's part of the variance of a link's lasting error: two nodes keep half each. */
  double lasting(Link link) {
    return link.anchor ? lasting : lasting / 2;
  }

  /** The metres of travel over which that error changes. Two nodes could not agree on less. */
  double length(Link link) {
    return link.anchor ? length : LONGEST;
  }

  /** Past how many deviations a range counts for less. Multipath makes the long side heavier. */
  double suspect(boolean tooLong) {
    double tail = tooLong ? Math.max(0, Math.min(1, skew / SKEWED)) : 0;
    return SUSPECT + tail * (SUSPECT_IF_SKEWED - SUSPECT);
  }

  /**
   * Goes by the change in a link's innovation, so that a belief which is steadily wrong is never
   * put down to noise.
   */
  void learnWhite(double deviations, double before, double variance) {
    double share = Math.min(1, white / variance);
    double rate = Math.max(WHITE_RATE, 2 / (FIRST_EVIDENCE + evidence));
    white = stepped(white, rate * share, (deviations - before) / Math.sqrt(2), MIN_WHITE);
    evidence += share * share;
  }

  /**
   * A range tells of lasting errors only as far as its link's is new.
   *
   * @param error what is believed of the link's lasting error. If innovations keep opposing it, it
   *     does not last as long as was thought.
   */
  void learnLasting(Link link, double error, double deviations, double variance) {
    double clipped = clip(deviations, CLIP);
    skew += SKEW_RATE * (clipped * clipped * clipped - skew);
    if (link.anchor) {
      double lengths = -Math.log(Math.max(1e-9, 1 - link.fresh)) / 2;
      double pull = clipped * clip(error * lengths / Math.sqrt(variance), 1);
      length = Math.max(SHORTEST, Math.min(LONGEST, length * Math.exp(LENGTH_RATE * pull)));
    }
    double share = Math.min(1, link.fresh * lasting / variance);
    lasting = stepped(lasting, LASTING_RATE * share, deviations, MIN_LASTING);
  }

  private static double stepped(double variance, double rate, double deviations, double least) {
    double surprise = Math.pow(clip(deviations, CLIP), 2) - 1;
    return Math.min(MAX_VARIANCE, Math.max(least, variance * Math.exp(rate * surprise)));
  }

  private static double clip(double value, double bound) {
    return Math.max(-bound, Math.min(bound, value));
  }
}
