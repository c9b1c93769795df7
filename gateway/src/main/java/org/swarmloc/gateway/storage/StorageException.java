package org.swarmloc.gateway.storage;

/** The database could not do what was asked. The message is fit to show, and holds no password. */
public final class StorageException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public StorageException(String cause) {
    super(cause);
  }
}
