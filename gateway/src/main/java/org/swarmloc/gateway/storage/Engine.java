package org.swarmloc.gateway.storage;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.OptionalLong;

/** What differs between SQLite and PostgreSQL. The rest is SQL that both understand. */
interface Engine {
  /** In bytes: what the rows take, and that together with the room that deleted rows have left. */
  record Size(long used, long total) {}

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

  /** Makes the transaction that has just begun see no later change. */
  void isolate(Sql sql) throws SQLException;

  Size size(Sql sql) throws SQLException;

  /** What is free on the database's disk, if that can be known from here. */
  OptionalLong freeDiskBytes();

  /** Whether deleting rows may mend a failure. */
  boolean isFull(SQLException failure);

  /** The cause of a failure, fit to show. */
  String explain(SQLException failure);
}
