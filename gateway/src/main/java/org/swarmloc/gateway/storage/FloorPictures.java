package org.swarmloc.gateway.storage;

import com.google.protobuf.ByteString;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Pictures of the floor plan, by version of the site. A change is on disk when it returns. */
public final class FloorPictures {
  /** How many of a floor's pictures are kept, the present one among them. */
  static final int KEPT = 10;

  /** A picture as it was uploaded. */
  public record Picture(String mediaType, ByteString bytes) {}

  private final Database database;
  private final Sites sites;

  FloorPictures(Database database, Sites sites) {
    this.database = database;
    this.sites = sites;
  }

  /** Replaces a floor's picture, in a new version of the site. */
  public void save(String floor, Picture picture) {
    sites.savePictures(Map.of(floor, Optional.of(picture)));
  }

  /** Leaves a floor without a picture, in a new version of the site. */
  public void delete(String floor) {
    sites.savePictures(Map.of(floor, Optional.empty()));
  }

  public Optional<Picture> find(String floor) {
    return at(floor, Long.MAX_VALUE);
  }

  /** As it was in a version of the site. Empty if there was none, or it is no longer kept. */
  public Optional<Picture> at(String floor, long version) {
    return database.reads().run(sql -> at(sql, floor, version));
  }

  /** The floors that have a picture now. */
  public List<String> ids() {
    return database.list(
        "SELECT floor FROM pictures p WHERE body IS NOT NULL AND version ="
            + " (SELECT MAX(version) FROM pictures WHERE floor = p.floor) ORDER BY floor",
        row -> row.getString(1));
  }

  static Optional<Picture> at(Sql sql, String floor, long version) throws SQLException {
    return sql.first(
        "SELECT media_type, body FROM pictures WHERE floor = ? AND body IS NOT NULL AND version ="
            + " (SELECT MAX(version) FROM pictures WHERE floor = ? AND version <= ?)",
        row -> new Picture(row.getString(1), ByteString.copyFrom(row.getBytes(2))),
        floor,
        floor,
        version);
  }

  static void write(Sql sql, String floor, long version, Optional<Picture> picture)
      throws SQLException {
    sql.updateEach(
        "INSERT INTO pictures (floor, version, media_type, body) VALUES (?, ?, ?, ?)"
            + " ON CONFLICT (floor, version)"
            + " DO UPDATE SET media_type = excluded.media_type, body = excluded.body",
        List.of(picture),
        it ->
            Arrays.asList(
                floor,
                version,
                it.map(Picture::mediaType).orElse(""),
                it.map(Picture::bytes).orElse(null)));
    sql.update(
        "DELETE FROM pictures WHERE floor = ? AND version <= (SELECT version FROM pictures"
            + " WHERE floor = ? ORDER BY version DESC LIMIT 1 OFFSET ?)",
        floor,
        floor,
        KEPT);
  }
}
