package org.swarmloc.gateway.storage;

/** Writes that wait for the background writer. */
interface WriteQueue {
  /** Rows in one transaction: few enough that an event behind it waits only milliseconds. */
  int BATCH = 2000;

  int waiting();

  /**
   * Writes one batch, which stays queued if that fails, and gives its size. One caller at a time.
   */
  int writeBatch();
}
