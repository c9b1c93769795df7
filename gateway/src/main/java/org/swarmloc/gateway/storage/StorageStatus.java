package org.swarmloc.gateway.storage;

import java.util.Optional;

/**
 * How writing is going.
 *
 * @param fault present until everything that failed has worked again
 * @param waiting estimates, measurements and blobs that are queued
 * @param dropped how many of them, or of events, have found no room since the start
 * @param trim the latest deletion of tracks that was made for room
 */
public record StorageStatus(Optional<Fault> fault, int waiting, long dropped, Optional<Trim> trim) {
  /**
   * A deletion for room.
   *
   * @param cause fit to show
   * @param upTo the time of the latest track that went, in Unix seconds
   * @param count of such deletions since the start
   */
  public record Trim(String cause, double upTo, long count) {}

  /**
   * A run of failures.
   *
   * @param cause of the latest, fit to show
   * @param since the first, in Unix seconds
   */
  public record Fault(String cause, double since, long count) {}
}
