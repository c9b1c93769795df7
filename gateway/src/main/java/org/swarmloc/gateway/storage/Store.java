package org.swarmloc.gateway.storage;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.swarmloc.protocol.BadInputException;

/** Everything that a server keeps. */
public final class Store implements AutoCloseable {
  static final String FILE = "swarmloc.db";

  /** An SQLite file has one member, whichever directory it is copied to. */
  static final String ONLY_MEMBER = "local";

  private final DataDirectory directory;
  private final Database database;
  private final String member;
  private final StorageHealth health;
  private final Tracks tracks;
  private final Measurements measurements;
  private final BlobQueue shelves;
  private final EventArchive events;
  private final RowQueue<Records.Row> records;
  private final Sites sites;
  private final DiskLimit disk;
  private final StorageWriter writer;
  private final AtomicBoolean closed = new AtomicBoolean();

  private Store(DataDirectory directory, Database database, StorageSettings settings) {
    this.directory = directory;
    this.database = database;
    member = settings.isShared() ? directory.member() : ONLY_MEMBER;
    health = new StorageHealth(Store::now);
    tracks = new Tracks(database, health);
    measurements = new Measurements(database, health);
    shelves = new BlobQueue(database, health);
    events = new EventArchive(database, health, member);
    records = Records.newQueue(database, health);
    sites = new Sites(database);
    disk = new DiskLimit(database, settings, health, Store::now);
    health.whenDiskIsFull(disk::hitFull);
    var queues =
        Map.of(
            "tracks", tracks.queue().after(disk::requireRoom),
            "measurements", measurements.queue().after(disk::requireRoom),
            "records", records.after(disk::requireRoom),
            "blobs", shelves);
    writer = new StorageWriter(health, queues, jobs(settings));
  }

  private List<StorageWriter.Job> jobs(StorageSettings settings) {
    // PostgreSQL's size is a sum over its rows, where SQLite's is two numbers in its header.
    Duration diskPeriod = settings.isShared() ? Duration.ofSeconds(30) : Duration.ofMillis(50);
    return List.of(
        new StorageWriter.Job("disk", diskPeriod, disk::enforce),
        new StorageWriter.Job(
            "retention", Duration.ofMinutes(1), () -> expire(settings.retention())),
        new StorageWriter.Job("packing", Duration.ofSeconds(2), this::packSome));
  }

  private boolean expire(Duration retention) {
    if (retention.isZero()) {
      return false;
    }
    double before = now() - retention.toSeconds();
    boolean more = database.bulk().transact(sql -> Expiry.deleteBefore(sql, before));
    return database.bulk().transact(sql -> EventArchive.expire(sql, before)) || more;
  }

  /** It always asks the database, so an idle server too notices one that is down. */
  boolean packSome() {
    tracks.thinning().endIdle(System.nanoTime());
    boolean more = new TrackPacker(database).packSome();
    return measurements.packOld() || more;
  }

  private static double now() {
    return System.currentTimeMillis() / 1e3;
  }

  /**
   * Opens the database, and creates or migrates its tables.
   *
   * @throws BadInputException if it is in use, out of reach, damaged, foreign or too new
   */
  public static Store open(StorageSettings settings) {
    return open(settings, engineFor(settings));
  }

  static Engine engineFor(StorageSettings settings) {
    String url = settings.jdbcUrl();
    return url == null ? new Sqlite(settings) : new Postgres(url);
  }

  static Store open(StorageSettings settings, Engine engine) {
    DataDirectory directory = DataDirectory.claim(settings.directory());
    Database database = Database.on(engine);
    try {
      prepare(database, settings);
      var store = new Store(directory, database, settings);
      if (!settings.isShared()) {
        store.makeRoom();
      }
      store.writer.start();
      return store;
    } catch (RuntimeException e) {
      database.close();
      directory.close();
      if (!(e instanceof StorageException refusal)) {
        throw e;
      }
      // The cause tells a caller that a later start may succeed.
      String reason = String.valueOf(refusal.getMessage());
      throw refusal.isUnreachable()
          ? new BadInputException(engine.name(), reason, refusal)
          : new BadInputException(engine.name(), reason);
    }
  }

  private static void prepare(Database database, StorageSettings settings) {
    Path file = settings.directory().resolve(FILE);
    Optional<String> damage = settings.isShared() ? Optional.empty() : SqliteFileCheck.damage(file);
    if (damage.isPresent() && SqliteFileCheck.isBeyondItsLog(file)) {
      throw new StorageException(damage.get());
    }
    boolean isNew = !settings.isShared() && !Files.exists(file);
    try {
      Schema.CURRENT.applyTo(database);
    } catch (StorageException e) {
      if (isNew) {
        // An empty file would count as damaged at the next start.
        file.toFile().delete();
      }
      if (!e.isDiskFull() || !new ReserveFile(settings).release()) {
        throw e.isDiskFull() ? e : damage.map(StorageException::new).orElse(e);
      }
      Schema.CURRENT.applyTo(database);
    }
  }

  /** So that the first writes succeed on a full disk. A failure is shown, and stops no start. */
  void makeRoom() {
    try {
      health.watch("disk", disk::enforce);
    } catch (StorageException shownAsFault) {
      // The writer tries again.
    }
  }

  /** The file, or the URL without its options: safe to log. */
  public String name() {
    return database.engine().name();
  }

  /** Sets this server apart from the others that use the database. */
  public String member() {
    return member;
  }

  public Tracks tracks() {
    return tracks;
  }

  public Measurements measurements() {
    return measurements;
  }

  /** For one event log, through which events are raised and read. */
  public EventArchive events() {
    return events;
  }

  public Sites sites() {
    return sites;
  }

  public FloorPictures pictures() {
    return new FloorPictures(database);
  }

  /** Members that share a database share its shelves. */
  public Blobs blobs(String shelf) {
    return shelves.shelf(shelf);
  }

  /** Records that stay until they are deleted. */
  public Records records(String kind) {
    return new Records(database, records, kind, false);
  }

  /** Records that go with the tracks of their time. */
  public Records expiringRecords(String kind) {
    return new Records(database, records, kind, true);
  }

  /**
   * Whether so many more rows can be taken with none dropped. It is true during a fault, when
   * positions matter more than their record.
   */
  public boolean keepsUpWith(int rows) {
    return health.isFailing()
        || (measurements.queue().hasRoomFor(rows)
            && tracks.queue().hasRoomFor(0)
            && records.hasRoomFor(0));
  }

  /** Never waits for the database. */
  public StorageStatus status() {
    return health.status(writer.waiting());
  }

  /** Writes the estimates, measurements and blobs that are queued, so that a query sees them. */
  public void flush() {
    writer.flush();
  }

  /** Writes what is queued, if it can. Close the event log first. */
  @Override
  public void close() {
    if (!closed.getAndSet(true)) {
      tracks.thinning().endAll();
      writer.close();
      database.close();
      directory.close();
    }
  }
}
