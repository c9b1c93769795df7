package org.swarmloc.estimators.fusion;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.swarmloc.estimators.gaussian.FactoredGaussian;
import org.swarmloc.estimators.site.Site;

/**
 * The elevations of floors. Where the site has several floors they are the site's. Otherwise
 * storeys are of one height, which is learnt from the levels on which anyone has walked.
 */
final class StoreyHeights {
  /** In metres: the heights that a storey may have, and the step between those that are tried. */
  private static final double LOWEST = 2.4;

  private static final double HIGHEST = 6;
  private static final double STEP = 0.05;

  /** The deviation of the logarithm of a storey's height, about the site's. */
  private static final double SPREAD = 0.2;

  /** In metres: how well a barometer finds a level. */
  private static final double LEVEL_ERROR = 0.3;

  /** The share of levels that are no storey, such as a gallery or a loading dock. */
  private static final double STRAY = 0.02;

  private static final int MAX_LEVELS = 12;

  /** A floor, and the probability that it is the right one. */
  record Guess(int floor, double probability) {}

  private final Site site;
  private final boolean learns;
  private final List<Float> levels = new ArrayList<>();

  /** The probability of each height that is tried; empty until it is needed. */
  private double[] weights = new double[0];

  private double likeliest;

  StoreyHeights(Site site, List<Float> saved) {
    this.site = site;
    learns = site.floors().size() < 2;
    likeliest = site.elevation(1) - site.elevation(0);
    saved.forEach(this::walked);
  }

  /** Above the datum, in the order in which they were learnt. */
  List<Float> levels() {
    return levels;
  }

  double elevation(int floor) {
    return learns ? site.elevation(0) + floor * likeliest : site.elevation(floor);
  }

  /** Someone has walked level at that height above the datum. */
  void walked(float level) {
    if (learns
        && levels.size() < MAX_LEVELS
        && Math.abs(level - nearestKnown(level)) > LOWEST / 2
        && Float.isFinite(level)) {
      levels.add(level);
      weigh();
    }
  }

  /** The nearest height at which there is known to be a floor. */
  double nearestKnown(double level) {
    double nearest = site.elevation(learns ? 0 : nearestFloor(level));
    for (float known : levels) {
      nearest = Math.abs(known - level) < Math.abs(nearest - level) ? known : nearest;
    }
    return nearest;
  }

  /** The floor whose elevation is nearest to a level that is known to within that variance. */
  Guess floorAt(double level, double variance) {
    int floor = nearestFloor(level);
    if (!learns) {
      double below = (elevation(floor - 1) + elevation(floor)) / 2;
      return new Guess(
          floor, between(below, (elevation(floor) + elevation(floor + 1)) / 2, level, variance));
    }
    if (weights.length == 0) {
      weigh();
    }
    double probability = 0;
    for (int i = 0; i < weights.length; i++) {
      double storey = LOWEST + i * STEP;
      probability +=
          weights[i]
              * between(
                  (floor - 0.5) * storey, (floor + 0.5) * storey, level - elevation(0), variance);
    }
    return new Guess(floor, Math.min(1, probability));
  }

  private int nearestFloor(double level) {
    int floor = (int) Math.round((level - elevation(0)) / likeliest);
    // The site's storeys may differ in height.
    for (int way = -1; way <= 1; way += 2) {
      while (Math.abs(elevation(floor + way) - level) < Math.abs(elevation(floor) - level)) {
        floor += way;
      }
    }
    return floor;
  }

  /** By the logistic curve that is within 0.01 of the normal distribution. */
  private static double between(double low, double high, double mean, double variance) {
    double slope = 1.702 / Math.sqrt(Math.max(0, variance) + FactoredGaussian.NOTHING);
    return 1 / (1 + Math.exp(slope * (mean - high))) - 1 / (1 + Math.exp(slope * (mean - low)));
  }

  /** A low storey fits any level by chance more often than a high one, and is charged for that. */
  private void weigh() {
    weights = new double[(int) Math.round((HIGHEST - LOWEST) / STEP) + 1];
    double usual = site.elevation(1) - site.elevation(0);
    int best = 0;
    for (int i = 0; i < weights.length; i++) {
      double storey = LOWEST + i * STEP;
      weights[i] = Math.exp(-Math.pow(Math.log(storey / usual) / SPREAD, 2) / 2);
      for (float level : levels) {
        double miss = Math.IEEEremainder(level - site.elevation(0), storey) / LEVEL_ERROR;
        weights[i] *=
            STRAY + storey * Math.exp(-miss * miss / 2) / (LEVEL_ERROR * Math.sqrt(2 * Math.PI));
      }
      best = weights[i] > weights[best] ? i : best;
    }
    double total = Arrays.stream(weights).sum();
    Arrays.setAll(weights, i -> weights[i] / total);
    likeliest = levels.isEmpty() ? usual : LOWEST + best * STEP;
  }
}
