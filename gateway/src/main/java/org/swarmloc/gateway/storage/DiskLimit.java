package org.swarmloc.gateway.storage;

import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleSupplier;

/**
 * Keeps the database within its share of the disk, by deleting the oldest tracks and measurements.
 * Where it may delete nothing, it holds those back before they take the room that events need.
 */
final class DiskLimit {
  /** Of the room that the database has and could take, the share that its rows may fill. */
  private static final double SHARE = 0.8;

  /** It deletes this share of the limit more than it must, so as not to begin again at once. */
  private static final double HYSTERESIS = 0.02;

  /** A quota shows only when it is hit. For this long, the size at which it was hit is the disk. */
  private static final long QUOTA_NANOS = TimeUnit.MINUTES.toNanos(10);

  /** Seconds for which settled events stay even when there is no track left to delete. */
  private static final double EVENTS_STAY = 86_400;

  /** Transactions in one turn, after which the queues have theirs. */
  private static final int BATCHES = 10;

  private final Database database;
  private final StorageSettings settings;
  private final StorageHealth health;
  private final DoubleSupplier clock;
  private final ReserveFile reserve;
  private final long fileLimit;
  private volatile boolean holding;
  private volatile boolean hitFull;
  private long quota = Long.MAX_VALUE;
  private long quotaEnds;
  private long lastTotal = Long.MAX_VALUE;

  DiskLimit(
      Database database, StorageSettings settings, StorageHealth health, DoubleSupplier clock) {
    this.database = database;
    this.settings = settings;
    this.health = health;
    this.clock = clock;
    this.fileLimit = FileSizeLimit.in(settings.directory());
    this.reserve = new ReserveFile(settings);
  }

  /** Fails while tracks and measurements must wait for room. */
  void requireRoom() {
    if (holding) {
      throw new StorageException(
          "the disk is full, and what is left is kept for events;"
              + " free some, or let old tracks go with --max-disk");
    }
  }

  /** A write found the disk full, whatever the free space is said to be. */
  void hitFull() {
    hitFull = true;
  }

  /** Says whether there is more to delete at once. */
  synchronized boolean enforce() {
    boolean failed = hitFull;
    hitFull = false;
    OptionalLong free = database.engine().freeDiskBytes();
    if (free.isEmpty() && settings.maxDisk().isEmpty()) {
      return false;
    }
    if (failed || free.orElse(Long.MAX_VALUE) < settings.slackBytes()) {
      reserve.release();
    }
    Engine.Size size = size();
    // A file that has grown since the last look may have found room after the failure.
    boolean full = failed && size.total() <= lastTotal;
    lastTotal = size.total();
    if (System.nanoTime() - quotaEnds > 0) {
      quota = Long.MAX_VALUE;
    }
    boolean more = false;
    if (free.isPresent()) {
      long disk =
          Math.min(Math.min(quota, fileLimit), size.total() + (full ? 0 : free.getAsLong()));
      holding = !settings.deletesForRoom() && disk - size.used() < settings.slackBytes();
      if (!full && quota == Long.MAX_VALUE && free.getAsLong() > 4 * settings.slackBytes()) {
        reserve.make();
      }
      if (settings.deletesForRoom() && size.used() > SHARE * disk) {
        more = trim(size.used(), (long) (SHARE * disk), "the disk is nearly full");
        if (full && size().used() < size.used()) {
          quota = disk;
          quotaEnds = System.nanoTime() + QUOTA_NANOS;
        }
        size = size();
      }
    }
    if (settings.maxDisk().isPresent()) {
      // The rest is for the reserve, and for the write-ahead log and its bursts.
      long limit = settings.maxDisk().getAsLong() - 3 * settings.slackBytes();
      more |= size.used() > limit && trim(size.used(), limit, "--max-disk is reached");
    }
    return more;
  }

  private boolean trim(long used, long limit, String cause) {
    long target = (long) (limit * (1 - HYSTERESIS));
    for (int i = 0; i < BATCHES && used > target; i++) {
      // Half of it at a time, as the size of a row is only a guess.
      long excess = (used - target) / 2;
      OptionalDouble cut = database.bulk().transact(sql -> Expiry.deleteOldest(sql, excess));
      if (cut.isEmpty()) {
        double before = clock.getAsDouble() - EVENTS_STAY;
        return database.bulk().transact(sql -> EventArchive.expire(sql, before));
      }
      health.trimmed(cause, cut.getAsDouble());
      used = size().used();
    }
    return used > limit;
  }

  private Engine.Size size() {
    return database.bulk().run(database.engine()::size);
  }
}
