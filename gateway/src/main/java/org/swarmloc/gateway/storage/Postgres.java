package org.swarmloc.gateway.storage;

import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.Properties;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.swarmloc.protocol.BadInputException;

/** A PostgreSQL database, which several members may share. */
final class Postgres implements Engine {
  private static final Pattern ADDRESS =
      Pattern.compile("jdbc:postgresql://[\\w.:,\\[\\]-]+/[\\w.%-]*");

  private static final String FORM =
      "must look like jdbc:postgresql://HOST:PORT/DATABASE?user=NAME&password=SECRET";

  /** Seconds of silence after which the server counts as down, so that no caller hangs. */
  private static final String PATIENCE = "10";

  /** The advisory lock of this product: "swarmloc" in ASCII. */
  private static final long LOCK = 0x737761726d6c6f63L;

  /** Each row counts for its body, and for 150 bytes of other columns, header and indexes. */
  private static final String SIZE =
      Stream.of(
              "track_blocks",
              "measurement_blocks",
              "measurements",
              "events",
              "plans",
              "blobs",
              "records")
          .map(table -> "(SELECT COALESCE(SUM(150 + octet_length(body)), 0) FROM " + table + ")")
          .collect(
              Collectors.joining(" + ", "SELECT (SELECT 250 * COUNT(*) FROM estimates) + ", ""));

  private final String address;
  private final Properties options = new Properties();

  /** The driver logs a URL that it dislikes, so it is given the options apart from the address. */
  Postgres(String url) {
    String[] parts = url.strip().split("\\?", 2);
    address = parts[0];
    if (!ADDRESS.matcher(address).matches()) {
      throw new BadInputException("the database URL", FORM);
    }
    options.setProperty("ApplicationName", "swarmloc");
    options.setProperty("connectTimeout", "3");
    options.setProperty("socketTimeout", PATIENCE);
    options.setProperty("tcpKeepAlive", "true");
    options.setProperty("logServerErrorDetail", "false");
    if (parts.length > 1) {
      Pattern.compile("&").splitAsStream(parts[1]).forEach(this::set);
    }
  }

  private void set(String option) {
    String[] pair = option.split("=", 2);
    try {
      options.setProperty(
          pair[0], pair.length > 1 ? URLDecoder.decode(pair[1], StandardCharsets.UTF_8) : "");
    } catch (IllegalArgumentException e) {
      throw new BadInputException("the database URL", "has a stray %; write it as %25");
    }
  }

  @Override
  public String name() {
    return address;
  }

  @Override
  public Connection connect(boolean durable) throws SQLException {
    Connection connection = DriverManager.getConnection(address, options);
    try {
      // Raises "off" only: the other values are durable, and may be meant for a standby.
      new Sql(connection)
          .any(
              "SELECT set_config('synchronous_commit', ?, false)"
                  + " WHERE current_setting('synchronous_commit') "
                  + (durable ? "= 'off'" : "<> 'off'"),
              durable ? "on" : "off");
      return connection;
    } catch (SQLException e) {
      connection.close();
      throw e;
    }
  }

  @Override
  public String bytesType() {
    return "BYTEA";
  }

  @Override
  public boolean hasOneWriter() {
    return false;
  }

  @Override
  public boolean hasTable(Sql sql, String table) throws SQLException {
    return sql.any(
        "SELECT 1 FROM pg_tables WHERE schemaname = current_schema() AND tablename = ?", table);
  }

  /** Other tables may stand beside ours, such as those of PostGIS, unless a name clashes. */
  @Override
  public boolean isTaken(Sql sql) throws SQLException {
    return sql.any(
        "SELECT 1 FROM pg_tables WHERE schemaname = current_schema() AND tablename IN"
            + " ('estimates', 'tracks', 'measurements', 'events', 'sites', 'plans', 'blobs',"
            + " 'track_blocks', 'measurement_blocks', 'records')");
  }

  @Override
  public void prepare(Sql sql) throws SQLException {
    if (!sql.any("SELECT 1 WHERE current_setting('server_encoding') IN ('UTF8', 'SQL_ASCII')")) {
      throw new SQLException("the database cannot hold every id; create it with ENCODING 'UTF8'");
    }
  }

  @Override
  public void exclude(Sql sql) throws SQLException {
    sql.any("SELECT pg_advisory_xact_lock(?)", LOCK);
  }

  @Override
  public void isolate(Sql sql) throws SQLException {
    sql.update("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ");
  }

  /** A table's files do not shrink when rows are deleted, so the rows are added up. */
  @Override
  public Size size(Sql sql) throws SQLException {
    long bytes = sql.list(SIZE, row -> row.getLong(1)).get(0);
    return new Size(bytes, bytes);
  }

  @Override
  public OptionalLong freeDiskBytes() {
    return OptionalLong.empty();
  }

  /** Deleting frees nothing until a vacuum, and the disk is not this server's alone. */
  @Override
  public boolean isFull(SQLException failure) {
    return false;
  }

  @Override
  public String explain(SQLException failure) {
    SQLException root = Objects.requireNonNullElse(failure.getNextException(), failure);
    String text = String.valueOf(root.getMessage()).lines().findFirst().orElse("");
    for (String secret : List.of("password", "sslpassword")) {
      String value = options.getProperty(secret, "");
      text = value.isEmpty() ? text : text.replace(value, "***");
    }
    String state = String.valueOf(root.getSQLState());
    if (state.equals("53100")) {
      return "the database's disk is full";
    }
    return isDown(failure) ? "the database cannot be reached: " + text : text;
  }

  /** By its SQLSTATE: a lost or refused connection, or a server that is starting or stopping. */
  static boolean isDown(SQLException failure) {
    SQLException root = Objects.requireNonNullElse(failure.getNextException(), failure);
    return String.valueOf(root.getSQLState()).matches("(08|57P).*");
  }
}
