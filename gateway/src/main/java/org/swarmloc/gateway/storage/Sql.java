package org.swarmloc.gateway.storage;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.swarmloc.protocol.text.Ids;

/** Statements on one connection. Every value is bound, and none is ever part of the text. */
final class Sql {
  /** Makes a value of the row at which a result stands. */
  interface Reader<T> {
    T read(ResultSet row) throws SQLException, InvalidProtocolBufferException;
  }

  /** Gives a statement its values for one item. */
  interface Binder<T> {
    List<?> values(T item);
  }

  /** Takes the row at which a result stands, and says whether it wants the next. */
  interface Visitor {
    boolean visit(ResultSet row) throws SQLException, InvalidProtocolBufferException;
  }

  /** The rows that PostgreSQL's driver holds at a time, within a snapshot. */
  private static final int FETCH_ROWS = 200;

  private final Connection connection;
  private final int fetchRows;

  Sql(Connection connection) {
    this(connection, FETCH_ROWS);
  }

  private Sql(Connection connection, int fetchRows) {
    this.connection = connection;
    this.fetchRows = fetchRows;
  }

  /** The same connection, for results whose rows are large. */
  Sql fetching(int rows) {
    return new Sql(connection, rows);
  }

  /** Gives the number of rows changed. */
  int update(String text, @Nullable Object... values) throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(text)) {
      bind(statement, Arrays.asList(values));
      return statement.executeUpdate();
    }
  }

  <T> void updateEach(String text, Collection<T> items, Binder<T> binder) throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(text)) {
      for (T item : items) {
        bind(statement, binder.values(item));
        statement.addBatch();
      }
      statement.executeBatch();
    }
  }

  <T> List<T> list(String text, Reader<T> reader, Object... values) throws SQLException {
    List<T> result = new ArrayList<>();
    scan(text, row -> result.add(reader.read(row)), values);
    return result;
  }

  void scan(String text, Visitor visitor, Object... values) throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(text)) {
      bind(statement, Arrays.asList(values));
      statement.setFetchSize(fetchRows);
      try (ResultSet rows = statement.executeQuery()) {
        boolean wanted = true;
        while (wanted && rows.next()) {
          wanted = visitor.visit(rows);
        }
      }
    } catch (InvalidProtocolBufferException e) {
      throw new SQLException("the database holds a damaged row", e);
    }
  }

  /** Outside it each statement stands alone, and PostgreSQL's driver reads each result whole. */
  void setInTransaction(boolean inside) throws SQLException {
    connection.setAutoCommit(!inside);
  }

  <T> Optional<T> first(String text, Reader<T> reader, Object... values) throws SQLException {
    return list(text, reader, values).stream().findFirst();
  }

  boolean any(String text, Object... values) throws SQLException {
    return !list(text, row -> true, values).isEmpty();
  }

  private static void bind(PreparedStatement statement, List<?> values) throws SQLException {
    int index = 1;
    for (Object value : values) {
      if (value instanceof ByteString bytes) {
        statement.setBytes(index, bytes.toByteArray());
      } else if (value instanceof String text) {
        // PostgreSQL refuses this one character, and a refused row would hold up its whole queue.
        statement.setString(index, text.replace('\0', Ids.UNDECODED));
      } else if (value instanceof Boolean flag) {
        statement.setInt(index, flag ? 1 : 0);
      } else {
        statement.setObject(index, value);
      }
      index++;
    }
  }
}
