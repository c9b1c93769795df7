package org.swarmloc.chaos.checks;

import java.util.Collection;
import java.util.DoubleSummaryStatistics;
import java.util.Map;
import java.util.TreeMap;
import org.swarmloc.chaos.history.History;
import org.swarmloc.chaos.history.Promises;
import org.swarmloc.chaos.history.Sample;
import org.swarmloc.chaos.plan.Fault;
import org.swarmloc.chaos.plan.FaultKind;
import org.swarmloc.chaos.plan.Figures;
import org.swarmloc.protocol.text.Decimals;

/** The mean error stays within a factor of that of the same run without faults. */
final class AccuracyCheck {
  private static final String NAME = "bounded error";

  /** What faults may always cost: as much as doing without a little over half of the ranges. */
  private static final double PRICE = 1.5;

  /** Of the log of the ratio of two Rayleigh errors' means: √2 times their variation of 0.523. */
  private static final double SPREAD = 0.74;

  /** A range between nodes needs its row, an offer and a reply to arrive. */
  private static final int MESSAGES_PER_RANGE = 3;

  /** Metres. Below this, errors are the rounding of the files and the truth's own. */
  private static final double RESOLUTION = 0.01;

  private AccuracyCheck() {}

  static Finding judge(History run, BaselineSamples calm) {
    var errors = new DoubleSummaryStatistics();
    Map<String, DoubleSummaryStatistics> calmErrors = new TreeMap<>();
    for (Sample sample : run.samples()) {
      if (sample.isScored() && isComparable(sample, run)) {
        calm.twin(sample)
            .filter(Sample::isScored)
            .ifPresent(
                twin -> {
                  errors.accept(sample.error());
                  calmErrors
                      .computeIfAbsent(twin.device().body(), it -> new DoubleSummaryStatistics())
                      .accept(Math.max(twin.error(), RESOLUTION));
                });
      }
    }
    double independent = independent(calmErrors.values());
    if (!(independent >= 1)) {
      return Finding.skipped(NAME, "too few positions with a truth outside of outages");
    }
    double without =
        calmErrors.values().stream().mapToDouble(DoubleSummaryStatistics::getSum).sum()
            / errors.getCount();
    double limit =
        Math.max(PRICE, 1 / Math.sqrt(surviving(run)))
            * Math.exp(SamplingError.DEVIATIONS * SPREAD / Math.sqrt(independent));
    double ratio = errors.getAverage() / without;
    return Finding.of(
        NAME,
        ratio <= limit,
        "mean "
            + Figures.metres(errors.getAverage())
            + " against "
            + Figures.metres(without)
            + " without faults: "
            + Decimals.fixed(ratio, 2)
            + " times; the limit is "
            + (Double.isFinite(limit) ? Decimals.fixed(limit, 2) : "none"));
  }

  /** Kish's effective size: the few nodes with large errors decide the mean. */
  private static double independent(Collection<DoubleSummaryStatistics> byBody) {
    double sum = 0;
    double squares = 0;
    for (DoubleSummaryStatistics body : byBody) {
      double samples = SamplingError.independent(body.getCount());
      sum += samples * body.getAverage();
      squares += samples * body.getAverage() * body.getAverage();
    }
    return sum * sum / squares;
  }

  /** The share of ranges between nodes that are completed, over the run. */
  private static double surviving(History run) {
    double share = 1;
    for (Fault fault : run.faults()) {
      if (fault.kind() instanceof FaultKind.Loss loss) {
        double part = (Math.min(fault.to(), run.duration()) - fault.from()) / run.duration();
        share *= 1 - part * (1 - Math.pow(1 - loss.share(), MESSAGES_PER_RANGE));
      }
    }
    return share;
  }

  /** A node that is cut off from its peers, or is new, owes an honest error but not a small one. */
  private static boolean isComparable(Sample sample, History run) {
    double time = sample.time();
    for (Fault fault : run.faults()) {
      boolean cut = fault.kind() instanceof FaultKind.Partition;
      boolean lost =
          fault.kind() instanceof FaultKind.Crash || fault.kind() instanceof FaultKind.Pause;
      double until = cut ? fault.to() + Promises.REUNION : fault.from() + Promises.FAILOVER;
      if ((cut || lost) && time >= fault.from() && time < until) {
        return false;
      }
    }
    return time >= sample.device().from() + Promises.JOINING && !FalseInput.is(sample, run);
  }
}
