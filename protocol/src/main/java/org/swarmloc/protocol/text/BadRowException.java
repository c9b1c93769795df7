package org.swarmloc.protocol.text;

/**
 * A fault that costs one row, not the file. It has no stack trace, since a log may hold millions.
 */
public final class BadRowException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** The kinds of fault, by which skipped rows are counted. */
  public enum Reason {
    MALFORMED("malformed row"),
    MISSING("missing value"),
    NOT_A_NUMBER("not a number"),
    BAD_TIME("bad time"),
    OUT_OF_RANGE("value out of range"),
    NEGATIVE_RANGE("negative range"),
    INVALID_RSS("invalid signal strength"),
    UNKNOWN_TYPE("unknown type"),
    OWN_PEER("node is its own peer"),
    SAME_RADIO("peer and reference are the same"),
    DEGREES("angle in degrees"),
    BAD_ID("bad id");

    private final String phrase;

    Reason(String phrase) {
      this.phrase = phrase;
    }

    public String phrase() {
      return phrase;
    }
  }

  private final Reason reason;
  private final String detail;

  public BadRowException(Reason reason, String detail) {
    super(detail, null, false, false);
    this.reason = reason;
    this.detail = detail;
  }

  public static BadRowException missing(String field) {
    return new BadRowException(Reason.MISSING, field + " is missing");
  }

  public Reason reason() {
    return reason;
  }

  public String detail() {
    return detail;
  }
}
