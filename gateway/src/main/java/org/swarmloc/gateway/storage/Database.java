package org.swarmloc.gateway.storage;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.Semaphore;

/**
 * The ways into one database.
 *
 * @param durable for what must be on disk when the call returns
 * @param bulk for batches, of which a power cut may take the last few
 */
record Database(Engine engine, ConnectionPool durable, ConnectionPool bulk, ConnectionPool reads)
    implements AutoCloseable {
  /** Enough that one long query does not hold up the rest. */
  private static final int READERS = 4;

  /** An event need not wait for a picture. */
  private static final int DURABLE_WRITERS = 2;

  /** With one writer, turns are fair: an event waits for one batch, however long the queue is. */
  static Database on(Engine engine) {
    var bulk = new Semaphore(1, true);
    var durable = engine.hasOneWriter() ? bulk : new Semaphore(DURABLE_WRITERS, true);
    return new Database(
        engine,
        new ConnectionPool(engine, true, durable),
        new ConnectionPool(engine, false, bulk),
        new ConnectionPool(engine, false, new Semaphore(READERS, true)));
  }

  <T> List<T> list(String text, Sql.Reader<T> reader, Object... values) {
    return reads.run(sql -> sql.list(text, reader, values));
  }

  <T> Optional<T> first(String text, Sql.Reader<T> reader, Object... values) {
    return reads.run(sql -> sql.first(text, reader, values));
  }

  @Override
  public void close() {
    reads.close();
    bulk.close();
    durable.close();
  }
}
