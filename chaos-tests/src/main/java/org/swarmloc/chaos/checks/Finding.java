package org.swarmloc.chaos.checks;

/** One checker's verdict on one run, with the figures behind it. */
public record Finding(String check, Result result, String detail) {
  public enum Result {
    HOLDS,
    VIOLATED,
    /** The run gave the checker nothing to go on. */
    SKIPPED
  }

  static Finding of(String check, boolean holds, String detail) {
    return new Finding(check, holds ? Result.HOLDS : Result.VIOLATED, detail);
  }

  static Finding skipped(String check, String why) {
    return new Finding(check, Result.SKIPPED, why);
  }

  public boolean isViolation() {
    return result == Result.VIOLATED;
  }
}
