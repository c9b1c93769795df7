package org.swarmloc.devices;

/** A frame that cannot be used. It costs that frame alone, and so has no stack trace. */
public final class BadFrameException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final String reason;

  /**
   * Says why.
   *
   * @param reason one of a few fixed phrases, such as "bad checksum", by which frames are counted
   * @param detail the cause, fit to show
   */
  public BadFrameException(String reason, String detail) {
    super(detail, null, false, false);
    this.reason = reason;
  }

  public String reason() {
    return reason;
  }
}
