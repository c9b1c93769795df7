package org.swarmloc.chaos.checks;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.hipparchus.distribution.discrete.BinomialDistribution;
import org.swarmloc.chaos.history.History;
import org.swarmloc.chaos.history.Sample;
import org.swarmloc.chaos.plan.Figures;

/** Covariances are honest: the truth lies in the 95% ellipse about as often as that says. */
final class CovarianceCheck {
  private static final String NAME = "honest covariances";
  private static final double OUTSIDE = 0.05;

  /**
   * The share outside that passes however long the run. It is what deviations that are an eighth
   * too small give, and no noise model is known better than that.
   */
  private static final double MODEL_ERROR = 0.1;

  /** Six deviations, squared. By Chebyshev's inequality, rare under any shape of error. */
  private static final double FAR_OUT = 36;

  private record Stretch(String node, double from, double to) {
    double length() {
      return to - from;
    }
  }

  private CovarianceCheck() {}

  static Finding judge(History run) {
    List<Sample> scored =
        run.samples().stream().filter(it -> it.isScored() && !FalseInput.is(it, run)).toList();
    int independent = (int) SamplingError.independent(scored.size());
    double allowed = allowedOutside(independent);
    if (allowed >= 1) {
      return Finding.skipped(NAME, "too few positions with a truth to tell");
    }
    double outside =
        scored.stream().filter(it -> !it.isInsideEllipse()).count() / (double) scored.size();
    String detail =
        Figures.percent(1 - outside)
            + " inside the 95% ellipse; the least for "
            + independent
            + " independent samples is "
            + Figures.percent(1 - allowed);
    // One node that is wrong throughout would hide in the share of a large swarm.
    Stretch worst = longestFarOut(scored);
    if (worst.length() > SamplingError.CORRELATION_TIME) {
      return Finding.of(
          NAME,
          false,
          worst.node()
              + " was over six deviations off from "
              + Figures.seconds(worst.from())
              + " to "
              + Figures.seconds(worst.to())
              + "; "
              + detail);
    }
    return Finding.of(NAME, outside <= allowed, detail);
  }

  static double allowedOutside(int independent) {
    if (independent == 0) {
      return 1;
    }
    int most =
        new BinomialDistribution(independent, OUTSIDE)
            .inverseCumulativeProbability(1 - SamplingError.FALSE_ALARM);
    return Math.max(MODEL_ERROR, most / (double) independent);
  }

  private static Stretch longestFarOut(List<Sample> scored) {
    Map<String, Double> since = new HashMap<>();
    var longest = new Stretch("", 0, 0);
    for (Sample sample : scored) {
      String node = sample.device().id();
      if (sample.mahalanobis2() <= FAR_OUT) {
        since.remove(node);
      } else {
        var open =
            new Stretch(node, since.computeIfAbsent(node, it -> sample.time()), sample.time());
        longest = open.length() > longest.length() ? open : longest;
      }
    }
    return longest;
  }
}
