package org.swarmloc.chaos.checks;

import org.swarmloc.chaos.history.History;
import org.swarmloc.chaos.history.Promises;
import org.swarmloc.chaos.history.Sample;
import org.swarmloc.chaos.plan.Fault;
import org.swarmloc.chaos.plan.FaultKind;

/** Tells the samples of a node that was fed false input, and so cannot be right about itself. */
final class FalseInput {
  private FalseInput() {}

  /** A liar while it lies, and a device with a wrong clock, until each has had time to recover. */
  static boolean is(Sample sample, History run) {
    String node = sample.device().id();
    for (Fault fault : run.faults()) {
      boolean named =
          (fault.kind() instanceof FaultKind.Liar liar && liar.node().equals(node))
              || (fault.kind() instanceof FaultKind.DeviceSkew skew && skew.node().equals(node));
      if (named
          && sample.time() >= fault.from()
          && sample.time() < fault.to() + Promises.CLOCK_LEARNT) {
        return true;
      }
    }
    return false;
  }
}
