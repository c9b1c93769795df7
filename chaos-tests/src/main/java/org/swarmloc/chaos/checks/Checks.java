package org.swarmloc.chaos.checks;

import java.util.List;
import org.swarmloc.chaos.history.History;

/** The checkers. A new one needs a line here. */
public final class Checks {
  private Checks() {}

  /** Judges a run, given the same run without faults. */
  public static List<Finding> judge(History run, History calm) {
    var pairing = new BaselineSamples(calm);
    return List.of(
        CovarianceCheck.judge(run),
        AccuracyCheck.judge(run, pairing),
        AvailabilityCheck.judge(run, pairing),
        OwnershipCheck.judge(run),
        SosCheck.judge(run),
        DeliveryCheck.judge(run, calm),
        MemoryCheck.judge(run));
  }
}
