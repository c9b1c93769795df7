package org.swarmloc.chaos.checks;

import java.util.List;
import org.swarmloc.chaos.history.History;

/** The checkers. A new one needs a line here. */
public final class Checks {
  private Checks() {}

  /** Judges a run, given the same run without faults. */
  public static List<Finding> judge(History run, History calm) {
    var pairing = new Pairing(calm);
    return List.of(
        Honesty.judge(run),
        Accuracy.judge(run, pairing),
        Availability.judge(run, pairing),
        Ownership.judge(run),
        Distress.judge(run),
        Delivery.judge(run, calm),
        Growth.judge(run));
  }
}
