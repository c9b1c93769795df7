package org.swarmloc.gateway.storage;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.sql.SQLException;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;

/** Brings a database to the current version, by the scripts that it has not yet had. */
record Schema(List<String> scripts) {
  static final Schema CURRENT = new Schema(List.of(script("schema-1.sql"), script("schema-2.sql")));

  private static final Pattern COMMENT = Pattern.compile("--.*");
  private static final Pattern END = Pattern.compile(";");

  private static final Pattern TABLE = Pattern.compile("CREATE TABLE (\\w+)");

  /** As it was in an earlier release. */
  Schema upTo(int version) {
    return new Schema(scripts.subList(0, version));
  }

  /** Those that its scripts create. */
  List<String> tables() {
    return TABLE.matcher(String.join("", scripts)).results().map(it -> it.group(1)).toList();
  }

  /** Changes nothing in a database that it refuses, or in which a script fails. */
  void applyTo(Database database) {
    Engine engine = database.engine();
    database
        .durable()
        .transact(
            sql -> {
              engine.exclude(sql);
              return versionOf(engine, sql);
            });
    database
        .durable()
        .run(
            sql -> {
              engine.prepare(sql);
              return true;
            });
    database.durable().write(sql -> migrate(engine, sql));
  }

  void migrate(Engine engine, Sql sql) throws SQLException {
    engine.exclude(sql);
    int version = versionOf(engine, sql);
    if (version == 0) {
      sql.update("CREATE TABLE IF NOT EXISTS swarmloc_schema (version INTEGER PRIMARY KEY)");
    }
    for (; version < scripts.size(); version++) {
      for (String statement : statements(scripts.get(version), engine)) {
        sql.update(statement);
      }
      sql.update("INSERT INTO swarmloc_schema VALUES (?)", version + 1);
    }
  }

  /** 0 for an empty database. */
  int versionOf(Engine engine, Sql sql) throws SQLException {
    if (!engine.hasTable(sql, "swarmloc_schema")) {
      if (engine.isTaken(sql)) {
        throw new StorageException("is not a swarmloc database: it holds another program's tables");
      }
      return 0;
    }
    int version = sql.list("SELECT MAX(version) FROM swarmloc_schema", row -> row.getInt(1)).get(0);
    if (version > scripts.size()) {
      throw new StorageException(
          "has schema version "
              + version
              + ", from a newer swarmloc; this one reads up to version "
              + scripts.size());
    }
    return version;
  }

  static List<String> statements(String script, Engine engine) {
    String text = COMMENT.matcher(script).replaceAll("").replace("BYTES", engine.bytesType());
    return END.splitAsStream(text).filter(statement -> !statement.isBlank()).toList();
  }

  static String script(String name) {
    try (InputStream in = Objects.requireNonNull(Schema.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
