package org.swarmloc.gateway.storage;

import java.sql.Connection;
import java.sql.SQLException;

/** What differs between SQLite and PostgreSQL. The rest is SQL that both understand. */
interface Engine {
  /** What messages call the database. It holds no password. */
  String name();

  /** A new connection. If it is durable, a commit returns only once it is on disk. */
  Connection connect(boolean durable) throws SQLException;

  /** The name of the column type for bytes. */
  String bytesType();

  /** Whether the database takes only one writer at a time. */
  boolean hasOneWriter();

  /** Whether the database has a table of this name. */
  boolean hasTable(Sql sql, String table) throws SQLException;

  /** Whether a database with no schema of ours is someone else's. */
  boolean isTaken(Sql sql) throws SQLException;

  /** Checks and sets up a database that is known to be ours or empty, outside a transaction. */
  void prepare(Sql sql) throws SQLException;

  /** Makes other members wait at this call until the transaction ends. */
  void exclude(Sql sql) throws SQLException;

  /** The cause of a failure, fit to show. */
  String explain(SQLException failure);
}
