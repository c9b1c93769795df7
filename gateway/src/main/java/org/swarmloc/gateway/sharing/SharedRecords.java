package org.swarmloc.gateway.sharing;

import java.security.SecureRandom;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleSupplier;
import org.swarmloc.gateway.sharing.wire.Answer;
import org.swarmloc.gateway.sharing.wire.RecordBookmark;
import org.swarmloc.gateway.sharing.wire.RecordCopy;
import org.swarmloc.gateway.sharing.wire.RecordPage;
import org.swarmloc.gateway.storage.Records;
import org.swarmloc.gateway.storage.StorageException;
import org.swarmloc.gateway.storage.Store;

/**
 * Keeps each {@link SharedTable} the same on all members. Each member reads the others' changes on
 * from a bookmark, so a late joiner gets everything and both sides of a cut merge.
 */
public final class SharedRecords {
  private static final Peers.Topic<RecordBookmark, RecordPage> READ =
      new Peers.Topic<>("records.read", RecordBookmark.parser(), RecordPage.parser());

  private static final Peers.Topic<RecordCopy, Answer> STORE =
      new Peers.Topic<>("records.store", RecordCopy.parser(), Answer.parser());

  private static final int PAGE_SIZE = 500;
  private static final Duration REST = Duration.ofMillis(500);
  private static final Duration READ_TIMEOUT = Duration.ofSeconds(3);
  private static final Duration STORE_TIMEOUT = Duration.ofSeconds(1);

  /** Seconds between two searches for expired records. */
  private static final double EXPIRY_PERIOD = 60;

  private final Peers peers;
  private final Store store;
  private final DoubleSupplier clock;
  private final long run = new SecureRandom().nextLong();
  private final Map<String, SharedTable<?>> tables = new ConcurrentHashMap<>();
  private final Map<String, RecordBookmark> bookmarks = new ConcurrentHashMap<>();
  private final PeerPolling rounds;
  private double expired = Double.NEGATIVE_INFINITY;

  public SharedRecords(Peers peers, Store store, DoubleSupplier clock) {
    this.peers = peers;
    this.store = store;
    this.clock = clock;
    rounds = new PeerPolling(peers, REST, this::readFrom);
  }

  /** Answers the other members from now on. Call it once every table has been loaded. */
  public void open() {
    peers.serve(READ, (from, bookmark) -> pageAfter(bookmark));
    peers.serve(
        STORE,
        (from, copy) -> {
          tableOf(copy).ifPresent(table -> table.mergeDurably(copy));
          return Answer.getDefaultInstance();
        });
  }

  /**
   * Loads a table.
   *
   * @param lifetime for which a record is kept after its last change
   */
  public <T> SharedTable<T> table(String name, Class<T> type, Duration lifetime) {
    Records disk = store.records(name);
    var table = new SharedTable<>(name, type, lifetime, clock, new DiskAndPeers(disk));
    for (Records.Entry entry : disk.all()) {
      var copy = RecordCopy.newBuilder().setTable(name).setKey(entry.key());
      table.take(copy.setRevision(entry.revision()).setBody(entry.body()).build());
    }
    tables.put(name, table);
    return table;
  }

  /** Reads what the others have changed. Call it about twice a second; it waits. */
  public synchronized void tick() {
    rounds.run();
    if (Math.abs(clock.getAsDouble() - expired) >= EXPIRY_PERIOD) {
      expired = clock.getAsDouble();
      try {
        tables.values().forEach(SharedTable::expire);
      } catch (StorageException e) {
        // The store shows its own fault. What stays on disk expires again after the next start.
      }
    }
  }

  private Optional<SharedTable<?>> tableOf(RecordCopy copy) {
    return Optional.ofNullable(tables.get(copy.getTable()));
  }

  private RecordPage pageAfter(RecordBookmark bookmark) {
    var page = RecordPage.newBuilder();
    var next = RecordBookmark.newBuilder().setRun(run);
    tables.forEach(
        (name, table) -> {
          long after = bookmark.getRun() == run ? bookmark.getChangesOrDefault(name, 0) : 0;
          next.putChanges(name, table.readOn(after, page, PAGE_SIZE));
        });
    return page.setNext(next).build();
  }

  private boolean readFrom(String member) {
    while (true) {
      RecordBookmark bookmark = bookmarks.getOrDefault(member, RecordBookmark.getDefaultInstance());
      RecordPage page = peers.ask(member, READ, bookmark, READ_TIMEOUT).join().orElse(null);
      if (page == null) {
        return false;
      }
      page.getCopiesList().forEach(copy -> tableOf(copy).ifPresent(table -> table.merge(copy)));
      bookmarks.put(member, page.getNext());
      if (!page.getMore()) {
        return true;
      }
    }
  }

  private final class DiskAndPeers implements SharedTable.Backing {
    private final Records disk;

    DiskAndPeers(Records disk) {
      this.disk = disk;
    }

    @Override
    public void queue(RecordCopy copy) {
      disk.queue(entryOf(copy));
    }

    @Override
    public void store(RecordCopy copy) {
      disk.put(entryOf(copy));
    }

    @Override
    public void spread(RecordCopy copy) {
      peers.askAll(STORE, copy, STORE_TIMEOUT).join();
    }

    @Override
    public void erase(String key) {
      disk.delete(key);
    }

    private static Records.Entry entryOf(RecordCopy copy) {
      return new Records.Entry(
          copy.getKey(), copy.getRevision(), SharedTable.timeOf(copy), copy.getBody());
    }
  }
}
