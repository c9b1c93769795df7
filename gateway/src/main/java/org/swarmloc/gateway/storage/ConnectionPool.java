package org.swarmloc.gateway.storage;

import java.net.SocketTimeoutException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/**
 * A few connections for one kind of work, so that it does not queue behind other kinds. A
 * connection that fails is thrown away, and the next call makes a new one.
 */
final class ConnectionPool implements AutoCloseable {
  /** It may be run twice, so it must do no harm if the first run took effect after all. */
  interface Work<T> {
    T on(Sql sql) throws SQLException;
  }

  /** Work with no result. */
  interface Change {
    void on(Sql sql) throws SQLException;
  }

  /** How long a caller waits for a connection, in seconds. */
  private static final int PATIENCE = 15;

  private final Engine engine;
  private final boolean durable;
  private final Semaphore turns;
  private final Deque<Connection> idle = new ConcurrentLinkedDeque<>();
  private volatile boolean closed;

  /** Pools that share their turns do not work at the same time. */
  ConnectionPool(Engine engine, boolean durable, Semaphore turns) {
    this.engine = engine;
    this.durable = durable;
    this.turns = turns;
  }

  void write(Change change) {
    transact(
        sql -> {
          change.on(sql);
          return true;
        });
  }

  /** All or nothing: a failure closes the connection, which rolls back. */
  <T> T transact(Work<T> work) {
    return run(
        sql -> {
          sql.update("BEGIN");
          T result = work.on(sql);
          sql.update("COMMIT");
          return result;
        });
  }

  /** Reads the database as it is at one moment, however many statements that takes. */
  <T> T snapshot(Work<T> work) {
    return run(
        sql -> {
          sql.setInTransaction(true);
          engine.isolate(sql);
          T result = work.on(sql);
          sql.setInTransaction(false);
          return result;
        });
  }

  <T> T run(Work<T> work) {
    takeTurn();
    try {
      Connection used = idle.poll();
      if (used != null) {
        try {
          return attempt(used, work);
        } catch (SQLException e) {
          if (!isHungUp(e)) {
            throw e;
          }
        }
      }
      return attempt(engine.connect(durable), work);
    } catch (SQLException e) {
      throw new StorageException(engine.explain(e), engine.isFull(e), Postgres.isDown(e));
    } finally {
      turns.release();
    }
  }

  /** The server closed the connection while it lay idle, and may be back. A timeout is not that. */
  private static boolean isHungUp(SQLException failure) {
    String state = String.valueOf(failure.getSQLState());
    return (state.startsWith("08") || state.startsWith("57P"))
        && !(failure.getCause() instanceof SocketTimeoutException);
  }

  private <T> T attempt(Connection connection, Work<T> work) throws SQLException {
    boolean sound = false;
    try {
      T result = work.on(new Sql(connection));
      sound = true;
      return result;
    } finally {
      if (sound && !closed) {
        idle.push(connection);
      } else {
        discard(connection);
      }
    }
  }

  private void takeTurn() {
    if (closed) {
      throw new StorageException("the store is closed");
    }
    try {
      if (!turns.tryAcquire(PATIENCE, TimeUnit.SECONDS)) {
        throw new StorageException("the database is too busy");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new StorageException("the wait for the database was interrupted");
    }
  }

  private static void discard(Connection connection) {
    try {
      connection.close();
    } catch (SQLException e) {
      // It is broken already, and the failure that broke it is the one to report.
    }
  }

  @Override
  public void close() {
    closed = true;
    for (Connection next = idle.poll(); next != null; next = idle.poll()) {
      discard(next);
    }
  }
}
