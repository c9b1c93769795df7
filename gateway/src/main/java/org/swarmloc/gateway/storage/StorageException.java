package org.swarmloc.gateway.storage;

/** The database could not do what was asked. The message is fit to show, and holds no password. */
public final class StorageException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final boolean diskFull;

  public StorageException(String cause) {
    this(cause, false);
  }

  StorageException(String cause, boolean diskFull) {
    super(cause);
    this.diskFull = diskFull;
  }

  boolean isDiskFull() {
    return diskFull;
  }
}
