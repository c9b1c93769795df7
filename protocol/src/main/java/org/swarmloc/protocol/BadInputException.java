package org.swarmloc.protocol;

/** Input that cannot be used. The message names the place and the cause, and is fit to show. */
public final class BadInputException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** The place is what a user would look for, such as {@code log.csv:12} or an option's name. */
  public BadInputException(String place, String cause) {
    super(place + ": " + cause);
  }

  public BadInputException(String place, String cause, Throwable source) {
    super(place + ": " + cause, source);
  }
}
