package org.swarmloc.gateway.storage;

import com.google.protobuf.ByteString;
import java.util.List;
import java.util.Optional;

/** Pictures of the floor plan. A change is on disk when it returns. */
public final class FloorPictures {
  /** A picture as it was uploaded. */
  public record Picture(String mediaType, ByteString bytes) {}

  private final Database database;

  FloorPictures(Database database) {
    this.database = database;
  }

  /** Replaces a picture with the same id. */
  public void save(String id, Picture picture) {
    String upsert =
        "INSERT INTO plans (id, media_type, body) VALUES (?, ?, ?) ON CONFLICT (id)"
            + " DO UPDATE SET media_type = excluded.media_type, body = excluded.body";
    database.durable().write(sql -> sql.update(upsert, id, picture.mediaType(), picture.bytes()));
  }

  public Optional<Picture> find(String id) {
    return database.first(
        "SELECT media_type, body FROM plans WHERE id = ?",
        row -> new Picture(row.getString(1), ByteString.copyFrom(row.getBytes(2))),
        id);
  }

  public void delete(String id) {
    database.durable().write(sql -> sql.update("DELETE FROM plans WHERE id = ?", id));
  }

  public List<String> ids() {
    return database.list("SELECT id FROM plans ORDER BY id", row -> row.getString(1));
  }
}
