package org.swarmloc.gateway.storage;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;

/** The site as GeoJSON, with its earlier versions. */
public final class Sites {
  /** The versions that are kept: days of editing, and a bound on the space that they take. */
  static final int KEPT = 100;

  /** Numbers count from 1. The time is when it was saved. */
  public record Version(long number, double time) {}

  private static final String LATEST = " FROM sites ORDER BY version DESC LIMIT 1";

  private final Database database;

  Sites(Database database) {
    this.database = database;
  }

  /** On disk when it returns. Saving the current text again makes no new version. */
  public Version save(String geoJson, double now) {
    return database.durable().transact(sql -> save(sql, geoJson, now));
  }

  private Version save(Sql sql, String geoJson, double now) throws SQLException {
    database.engine().exclude(sql);
    Optional<Version> last = sql.first("SELECT version, time" + LATEST, Sites::read);
    long number = last.map(Version::number).orElse(0L);
    if (sql.any("SELECT 1 FROM sites WHERE version = ? AND geojson = ?", number, geoJson)) {
      return last.orElseThrow();
    }
    number++;
    sql.update("DELETE FROM sites WHERE version <= ?", number - KEPT);
    sql.update("INSERT INTO sites (version, time, geojson) VALUES (?, ?, ?)", number, now, geoJson);
    return new Version(number, now);
  }

  public Optional<String> current() {
    return database.first("SELECT geojson" + LATEST, row -> row.getString(1));
  }

  /** Newest first. */
  public List<Version> versions() {
    return database.list("SELECT version, time FROM sites ORDER BY version DESC", Sites::read);
  }

  public Optional<String> at(long version) {
    return database.first(
        "SELECT geojson FROM sites WHERE version = ?", row -> row.getString(1), version);
  }

  private static Version read(ResultSet row) throws SQLException {
    return new Version(row.getLong(1), row.getDouble(2));
  }
}
