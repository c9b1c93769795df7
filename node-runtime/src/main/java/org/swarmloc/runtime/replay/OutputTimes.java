package org.swarmloc.runtime.replay;

import java.math.BigDecimal;
import org.swarmloc.protocol.BadInputException;

/** The times of a replay's estimates: the multiples of an interval, as decimals would give them. */
public final class OutputTimes {
  /** No radio ranges faster than a thousand times a second. */
  private static final double SHORTEST = 0.001;

  private static final double LONGEST = 86_400;

  private final BigDecimal interval;

  public OutputTimes(double seconds) {
    if (!(seconds >= SHORTEST && seconds <= LONGEST)) {
      throw new BadInputException("every", "must be from 0.001 to 86400 seconds, not " + seconds);
    }
    interval = BigDecimal.valueOf(seconds);
  }

  /** In binary, 3 × 0.1 is above 0.3, and its estimate would use rows from after its time. */
  double time(long multiple) {
    return interval.multiply(BigDecimal.valueOf(multiple)).doubleValue();
  }

  long firstAtOrAfter(double time) {
    long multiple = (long) Math.floor(time / interval.doubleValue()) - 1;
    while (time(multiple) < time) {
      multiple++;
    }
    return multiple;
  }

  long firstAfter(double time) {
    return firstAtOrAfter(Math.nextUp(time));
  }
}
