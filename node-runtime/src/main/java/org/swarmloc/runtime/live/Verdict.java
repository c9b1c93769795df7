package org.swarmloc.runtime.live;

import org.swarmloc.protocol.Measurement;

/** What a live swarm did with a row. */
public sealed interface Verdict {
  /**
   * The row was taken.
   *
   * @param row as it was sent, but dated by the server's clock: the one to record
   * @param late whether it is too old for the current position, and goes to history alone
   */
  record Accepted(Measurement row, boolean late) implements Verdict {}

  /** Sending the row again would not help. The reason is fit to show. */
  record Rejected(String reason) implements Verdict {}

  /** There is too much work in flight. The row may be sent again shortly. */
  record Overloaded() implements Verdict {}
}
