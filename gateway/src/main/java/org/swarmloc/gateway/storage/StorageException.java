package org.swarmloc.gateway.storage;

/** The database could not do what was asked. The message is fit to show, and holds no password. */
public final class StorageException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final boolean diskFull;
  private final boolean unreachable;

  public StorageException(String cause) {
    this(cause, false, false);
  }

  StorageException(String cause, boolean diskFull, boolean unreachable) {
    super(cause);
    this.unreachable = unreachable;
    this.diskFull = diskFull;
  }

  /** Whether the database's server is down or still starting, which may pass by itself. */
  public boolean isUnreachable() {
    return unreachable;
  }

  boolean isDiskFull() {
    return diskFull;
  }
}
