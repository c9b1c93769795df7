package org.swarmloc.chaos.drive;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleConsumer;
import org.swarmloc.chaos.plan.Trouble;

/** What becomes of a message on a link, under the losses, delays and repeats of the moment. */
public final class Weather {
  private final List<Trouble> troubles = new ArrayList<>();
  private final Random random;

  public Weather(Random random) {
    this.random = random;
  }

  public void begin(Trouble trouble) {
    troubles.add(trouble);
  }

  public void end(Trouble trouble) {
    troubles.remove(trouble);
  }

  /** Gives the delay of each copy that arrives, in seconds: of none if the message is lost. */
  public void carry(DoubleConsumer arrival) {
    for (Trouble trouble : troubles) {
      if (trouble instanceof Trouble.Loss loss && random.nextDouble() < loss.share()) {
        return;
      }
    }
    carryUnlost(arrival);
  }

  /** The same, for a message that is not lost. */
  public void carryUnlost(DoubleConsumer arrival) {
    int copies = 1;
    for (Trouble trouble : troubles) {
      if (trouble instanceof Trouble.Repeat repeat && random.nextDouble() < repeat.share()) {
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
    for (Trouble trouble : troubles) {
      if (trouble instanceof Trouble.Delay slow) {
        delay += slow.upTo() * random.nextDouble();
      }
    }
    return delay;
  }
}
