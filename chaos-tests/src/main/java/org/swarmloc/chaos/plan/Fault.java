package org.swarmloc.chaos.plan;

/**
 * A kind of fault and its time.
 *
 * @param to infinite if it never ends
 * @param place the file and line that ask for it
 */
public record Fault(FaultKind kind, double from, double to, String place) {
  public boolean isActive(double time) {
    return time >= from && time < to;
  }

  /** The same fault, for as long, from another time. */
  public Fault startingAt(double time) {
    return new Fault(kind, time, time + (to - from), place);
  }
}
