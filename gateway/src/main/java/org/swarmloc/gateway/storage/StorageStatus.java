package org.swarmloc.gateway.storage;

import java.util.Optional;

/**
 * How writing is going.
 *
 * @param fault present until everything that failed has worked again
 * @param waiting estimates, measurements and blobs that are queued
 * @param dropped how many of them, or of events, have found no room since the start
 */
public record StorageStatus(Optional<Fault> fault, int waiting, long dropped) {
  /**
   * A run of failures.
   *
   * @param cause of the latest, fit to show
   * @param since the first, in Unix seconds
   */
  public record Fault(String cause, double since, long count) {}
}
