package org.swarmloc.chaos.drive;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleConsumer;
import org.swarmloc.chaos.plan.FaultKind;

/** What becomes of a message on a link, under the losses, delays and repeats of the moment. */
public final class LinkFaults {
  private final List<FaultKind> faults = new ArrayList<>();
  private final Random random;

  public LinkFaults(Random random) {
    this.random = random;
  }

  public void begin(FaultKind kind) {
    faults.add(kind);
  }

  public void end(FaultKind kind) {
    faults.remove(kind);
  }

  /** Gives the delay of each copy that arrives, in seconds: of none if the message is lost. */
  public void carry(DoubleConsumer arrival) {
    for (FaultKind kind : faults) {
      if (kind instanceof FaultKind.Loss loss && random.nextDouble() < loss.share()) {
        return;
      }
    }
    carryUnlost(arrival);
  }

  /** The same, for a message that is not lost. */
  public void carryUnlost(DoubleConsumer arrival) {
    int copies = 1;
    for (FaultKind kind : faults) {
      if (kind instanceof FaultKind.Repeat repeat && random.nextDouble() < repeat.share()) {
        copies++;
      }
    }
    for (int copy = 0; copy < copies; copy++) {
      arrival.accept(delay());
    }
  }

  /** Of one message, in seconds. */
  public double delay() {
    double delay = 0;
    for (FaultKind kind : faults) {
      if (kind instanceof FaultKind.Delay slow) {
        delay += slow.upTo() * random.nextDouble();
      }
    }
    return delay;
  }
}
