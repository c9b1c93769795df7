package org.swarmloc.runtime.live;

/** How far a row's time may be from the present, in seconds. */
final class LiveTime {
  /** A row dated further ahead is refused. */
  static final double MAX_AHEAD = 5;

  /** A row that is older on arrival says nothing of the present; a node is stale by then. */
  static final double MAX_AGE = 10;

  /** The longest that a row waits for earlier ones. Retries on a radio link take less. */
  static final double REORDER_WINDOW = 2;

  private LiveTime() {}

  static boolean isLate(double time, double received) {
    return received - time > MAX_AGE;
  }
}
