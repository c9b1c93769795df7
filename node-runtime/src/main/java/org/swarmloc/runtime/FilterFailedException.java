package org.swarmloc.runtime;

/** A filter threw, or stopped making progress. The message says where, and is fit to show. */
public final class FilterFailedException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  FilterFailedException(String message) {
    super(message);
  }
}
