package org.swarmloc.cli;

/** What the process tells its caller. */
final class ExitStatus {
  static final int DONE = 0;

  /** The command ran, and what it checked does not hold. */
  static final int CHECK_FAILED = 1;

  static final int BAD_INPUT = 2;

  /** A fault in swarmloc itself; EX_SOFTWARE of sysexits.h. */
  static final int FAULT = 70;

  /** The database is not up, so a supervisor should try again; EX_TEMPFAIL of sysexits.h. */
  static final int TRY_AGAIN = 75;

  /** What a shell reports for a program whose reader has gone, as after {@code | head}. */
  static final int BROKEN_PIPE = 141;

  private ExitStatus() {}
}
