package org.swarmloc.gateway.storage;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.DoubleSupplier;
import org.swarmloc.protocol.BadInputException;

/** Everything that a server keeps. */
public final class Store implements AutoCloseable {
  static final String FILE = "swarmloc.db";

  /** An SQLite file has one member, whichever directory it is copied to. */
  private static final String ONLY_MEMBER = "local";

  private final DataDirectory directory;
  private final Database database;
  private final String member;
  private final StorageHealth health;
  private final Tracks tracks;
  private final Measurements measurements;
  private final BlobQueue shelves;
  private final EventArchive events;
  private final StorageWriter writer;
  private final AtomicBoolean closed = new AtomicBoolean();

  private Store(DataDirectory directory, Database database, String member, Duration retention) {
    DoubleSupplier clock = () -> System.currentTimeMillis() / 1e3;
    this.directory = directory;
    this.database = database;
    this.member = member;
    health = new StorageHealth(clock);
    tracks = new Tracks(database, health);
    measurements = new Measurements(database, health);
    shelves = new BlobQueue(database, health);
    events = new EventArchive(database, health, member);
    var queues =
        Map.of("tracks", tracks.queue(), "measurements", measurements.queue(), "blobs", shelves);
    writer = new StorageWriter(database, health, queues, retention, clock);
  }

  /**
   * Opens the database, and creates or migrates its tables.
   *
   * @throws BadInputException if it is in use, out of reach, damaged, foreign or too new
   */
  public static Store open(StorageSettings settings) {
    String url = settings.jdbcUrl();
    return open(
        settings, url == null ? new Sqlite(settings.directory().resolve(FILE)) : new Postgres(url));
  }

  static Store open(StorageSettings settings, Engine engine) {
    DataDirectory directory = DataDirectory.claim(settings.directory());
    Database database = Database.on(engine);
    try {
      Schema.CURRENT.applyTo(database);
      String member = settings.jdbcUrl() == null ? ONLY_MEMBER : directory.member();
      var store = new Store(directory, database, member, settings.retention());
      store.writer.start();
      return store;
    } catch (RuntimeException e) {
      database.close();
      directory.close();
      throw e instanceof StorageException
          ? new BadInputException(engine.name(), String.valueOf(e.getMessage()))
          : e;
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
    return new Sites(database);
  }

  public FloorPictures pictures() {
    return new FloorPictures(database);
  }

  /** Members that share a database share its shelves. */
  public Blobs blobs(String shelf) {
    return shelves.shelf(shelf);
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
      writer.close();
      database.close();
      directory.close();
    }
  }
}
