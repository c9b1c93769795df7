package org.swarmloc.runtime.replay;

/** A replay cannot go on, because an entity has failed or no longer answers. */
public final class StalledException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final String reason;

  StalledException(String reason) {
    super(reason);
    this.reason = reason;
  }

  public String reason() {
    return reason;
  }
}
