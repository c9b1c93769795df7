package org.swarmloc.gateway.storage;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleSupplier;

/** The site as GeoJSON, with its earlier versions. */
public final class Sites {
  /** The versions that are kept: days of editing, and a bound on the space that they take. */
  static final int KEPT = 100;

  /** Numbers count from 1. The time is when it was saved. */
  public record Version(long number, double time) {}

  private static final String LATEST = " FROM sites ORDER BY version DESC LIMIT 1";

  private final Database database;

  private final DoubleSupplier clock;

  Sites(Database database, DoubleSupplier clock) {
    this.database = database;
    this.clock = clock;
  }

  /** On disk when it returns. Saving the current text again makes no new version. */
  public Version save(String geoJson, double now) {
    return save(geoJson, Map.of(), now);
  }

  /**
   * Saves the site and changes to its floors' pictures as one version, all or nothing. An empty
   * picture is a deletion. Floors that are not named keep theirs.
   */
  public Version save(
      String geoJson, Map<String, Optional<FloorPictures.Picture>> pictures, double now) {
    return database.durable().transact(sql -> save(sql, Optional.of(geoJson), pictures, now));
  }

  /** While no site is stored, pictures belong to version 0. */
  void savePictures(Map<String, Optional<FloorPictures.Picture>> pictures) {
    database.durable().transact(sql -> save(sql, Optional.empty(), pictures, clock.getAsDouble()));
  }

  private Version save(
      Sql sql,
      Optional<String> geoJson,
      Map<String, Optional<FloorPictures.Picture>> pictures,
      double now)
      throws SQLException {
    database.engine().exclude(sql);
    Version last =
        sql.first("SELECT version, time" + LATEST, Sites::read).orElse(new Version(0, now));
    Optional<String> stored = sql.first("SELECT geojson" + LATEST, row -> row.getString(1));
    Optional<String> text = geoJson.or(() -> stored);
    long number = text.isPresent() ? last.number() + 1 : 0;
    boolean changed = !text.equals(stored);
    for (var floor : pictures.entrySet()) {
      if (!FloorPictures.at(sql, floor.getKey(), number).equals(floor.getValue())) {
        FloorPictures.write(sql, floor.getKey(), number, floor.getValue());
        changed = true;
      }
    }
    if (!changed || text.isEmpty()) {
      return last;
    }
    sql.update("DELETE FROM sites WHERE version <= ?", number - KEPT);
    sql.update(
        "INSERT INTO sites (version, time, geojson) VALUES (?, ?, ?)", number, now, text.get());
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
