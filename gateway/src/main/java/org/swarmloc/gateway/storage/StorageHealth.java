package org.swarmloc.gateway.storage;

import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Turns the failures of the writers into one fault, which is logged as it begins and as it ends.
 */
final class StorageHealth {
  private static final Logger LOG = LoggerFactory.getLogger(Store.class);

  private final DoubleSupplier clock;
  private final Set<String> failing = new HashSet<>();
  private StorageStatus.@Nullable Fault fault;
  private StorageStatus.@Nullable Trim trim;
  private volatile Runnable onFull = () -> {};
  private long dropped;
  private long droppedWhenLogged;
  private long nextDropWarning = 1;

  StorageHealth(DoubleSupplier clock) {
    this.clock = clock;
  }

  /** Runs a write. The fault lasts until this job, and every other that failed, has succeeded. */
  void watch(String job, Runnable write) {
    try {
      write.run();
    } catch (RuntimeException e) {
      String cause = e instanceof StorageException ? String.valueOf(e.getMessage()) : e.toString();
      failed(job, cause);
      if (e instanceof StorageException known && known.isDiskFull()) {
        onFull.run();
      }
      throw new StorageException(cause);
    }
    succeeded(job);
  }

  private synchronized void failed(String job, String cause) {
    failing.add(job);
    if (fault == null) {
      LOG.error("Storage has failed, and writes wait in memory: {}", cause);
      fault = new StorageStatus.Fault(cause, clock.getAsDouble(), 1);
    } else {
      fault = new StorageStatus.Fault(cause, fault.since(), fault.count() + 1);
    }
  }

  private synchronized void succeeded(String job) {
    if (failing.remove(job) && failing.isEmpty() && fault != null) {
      LOG.warn(
          "Storage works again after {} failed attempts; {} rows were dropped",
          fault.count(),
          dropped - droppedWhenLogged);
      droppedWhenLogged = dropped;
      fault = null;
    }
  }

  void whenDiskIsFull(Runnable action) {
    onFull = action;
  }

  synchronized void trimmed(String cause, double upTo) {
    trim = new StorageStatus.Trim(cause, upTo, trim == null ? 1 : trim.count() + 1);
  }

  synchronized boolean isFailing() {
    return fault != null;
  }

  synchronized void drop() {
    dropped++;
    if (fault == null && dropped >= nextDropWarning) {
      LOG.warn("Storage cannot take every row; {} dropped so far", dropped);
      nextDropWarning = dropped * 100;
    }
  }

  synchronized StorageStatus status(int waiting) {
    return new StorageStatus(
        Optional.ofNullable(fault), waiting, dropped, Optional.ofNullable(trim));
  }
}
