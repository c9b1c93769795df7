package org.swarmloc.estimators.fusion;

import org.swarmloc.estimators.fusion.state.SavedNoise;
import org.swarmloc.estimators.model.SensorErrors;
import org.swarmloc.estimators.sensors.range.RangeModel;

/**
 * The errors that one of a node's sensors turns out to have. Each is learnt by steps up the
 * likelihood of the innovations, which come signed and in units of their standard deviation.
 */
final class LearntErrors {
  /** In metres: multipath and blockage change over at most this much travel. */
  static final double LONGEST = 1;

  /** In metres: about one wavelength of UWB, below which nothing changes. */
  private static final double SHORTEST = 0.05;

  /** The bounds of what may be learnt, as multiples of the stated variances. */
  private static final double MIN_WHITE = 0.01;

  private static final double MIN_LASTING = 0.09;
  private static final double MAX_VARIANCE = 2500;

  /** The change in the logarithm of each quantity for each unit of surprise. */
  private static final double WHITE_RATE = 0.03;

  private static final double LASTING_RATE = 0.05;
  private static final double LENGTH_RATE = 0.2;
  private static final double SIZE_RATE = 0.005;

  /**
   * In white variances: a wrong position makes links look wrong, so their errors teach no more than
   * this.
   */
  private static final double MOST_LASTING = 25;

  /**
   * The share of the lasting variance that is allowed as noise, in each reading or so many seconds.
   */
  private static final double ALLOWANCE = 0.35;

  private static final double QUICK = 0.3;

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

  final SensorErrors stated;
  private final boolean ranging;

  /** How many times the stated variance the node's offset has been given. */
  double widened;

  private double white;
  private double lasting;
  private double length;
  private double skew;
  private double evidence;

  LearntErrors(SensorErrors stated, SavedNoise saved) {
    this.stated = stated;
    ranging = stated.name().equals(RangeModel.ERRORS.name());
    white = saved.getWhite() > 0 ? saved.getWhite() : Math.pow(stated.white(), 2);
    lasting = saved.getLasting() > 0 ? saved.getLasting() : Math.pow(stated.lasting(), 2);
    length = saved.getLength() > 0 ? saved.getLength() : LONGEST;
    skew = saved.getSkew();
    widened = Math.max(1, saved.getWidened());
    evidence = saved.getEvidence();
  }

  SavedNoise save() {
    return SavedNoise.newBuilder()
        .setSensor(stated.name())
        .setWhite(white)
        .setLasting(lasting)
        .setLength(length)
        .setSkew(skew)
        .setWidened(widened)
        .setEvidence(evidence)
        .build();
  }

  /** Whether these are two-way ranges, to which each radio adds an offset and a scale. */
  boolean isRanging() {
    return ranging;
  }

  /** The variance of one reading's own noise, on a usual link. */
  double usualWhite() {
    return white;
  }

  double usualLasting() {
    return lasting;
  }

  /**
   * The variance that a reading is given beyond its noise. Real lasting errors keep to no law, so
   * the small changes between quick readings say less of motion than the model has it.
   */
  double allowance(Link link) {
    return ALLOWANCE * lasting * Math.max(1, QUICK / Math.max(1e-3, link.period));
  }

  /** This node's part of the variance of a link's lasting error. */
  double lasting(Link link) {
    return share(link) * lasting;
  }

  /** What the usual lasting variance is multiplied by on a link. Two nodes keep half each. */
  static double share(Link link) {
    return link.anchor ? 1 : 0.5;
  }

  /** The variance of all that lasts on a link of which nothing is known. */
  double unknownLink(Link link) {
    return lasting(link) + (link.anchor ? Math.pow(stated.anchorOffset(), 2) : 0);
  }

  /**
   * The lasting variance over that of twice the stated size, and at least 1. The node's offset
   * grows with it.
   */
  double coarseness() {
    return Math.max(1, lasting / Math.pow(2 * stated.lasting(), 2));
  }

  /**
   * A step of expectation maximisation, which also sees errors that never change.
   *
   * @param moment the expected square of a link's lasting error, over the variance that it was
   *     given
   */
  void learnSize(double moment) {
    if (moment > 1 && lasting > Math.max(MOST_LASTING * white, Math.pow(stated.lasting(), 2))) {
      return;
    }
    lasting =
        stepped(lasting, SIZE_RATE, Math.min(2, Math.sqrt(moment)), MIN_LASTING, stated.lasting());
  }

  /** Whether it has turned out noisier than stated. */
  boolean isNoisy() {
    return white > Math.pow(stated.white(), 2);
  }

  /** The first readings fitted a place only with so many times their deviations. */
  void startFrom(double scale) {
    white = Math.min(white * scale * scale, MAX_VARIANCE * Math.pow(stated.white(), 2));
    lasting = Math.min(lasting * scale * scale, MAX_VARIANCE * Math.pow(stated.lasting(), 2));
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
    white =
        stepped(
            white, rate * share, (deviations - before) / Math.sqrt(2), MIN_WHITE, stated.white());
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
    lasting = stepped(lasting, LASTING_RATE * share, deviations, MIN_LASTING, stated.lasting());
  }

  private static double stepped(
      double variance, double rate, double deviations, double least, double unit) {
    double surprise = Math.pow(clip(deviations, CLIP), 2) - 1;
    return Math.min(
        MAX_VARIANCE * unit * unit,
        Math.max(least * unit * unit, variance * Math.exp(rate * surprise)));
  }

  private static double clip(double value, double bound) {
    return Math.max(-bound, Math.min(bound, value));
  }
}
