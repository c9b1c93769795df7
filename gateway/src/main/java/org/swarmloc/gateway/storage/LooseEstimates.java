package org.swarmloc.gateway.storage;

import com.google.protobuf.InvalidProtocolBufferException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.swarmloc.protocol.Estimate;

/** The table {@code estimates}, where each has a row of its own until its period is packed. */
final class LooseEstimates {
  /** The columns that {@link #read} expects. */
  static final String COLUMNS =
      "node, time, x, y, floor, cov_xx, cov_xy, cov_yy, lat, lon, frame, rest";

  private static final String UPSERT =
      "INSERT INTO estimates ("
          + COLUMNS
          + """
          , predicted) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)
          ON CONFLICT (node, time) DO UPDATE SET x = excluded.x, y = excluded.y,
            floor = excluded.floor, cov_xx = excluded.cov_xx, cov_xy = excluded.cov_xy,
            cov_yy = excluded.cov_yy, lat = excluded.lat, lon = excluded.lon,
            frame = excluded.frame, rest = excluded.rest, predicted = excluded.predicted
          """;
  private static final String WIDEN =
      """
      INSERT INTO tracks (node, first_time, last_time) VALUES (?, ?, ?)
      ON CONFLICT (node) DO UPDATE SET
        first_time = CASE WHEN excluded.first_time < tracks.first_time
          THEN excluded.first_time ELSE tracks.first_time END,
        last_time = CASE WHEN excluded.last_time > tracks.last_time
          THEN excluded.last_time ELSE tracks.last_time END
      """;

  private LooseEstimates() {}

  /** In the order of nodes, so that two members do not lock each other out. */
  static void write(Sql sql, List<Estimate> rows) throws SQLException {
    Map<String, Tracks.Span> spans = new TreeMap<>();
    for (Estimate row : rows) {
      spans.merge(
          row.getNode(),
          new Tracks.Span(row.getTime(), row.getTime()),
          (a, b) -> new Tracks.Span(Math.min(a.from(), b.from()), Math.max(a.to(), b.to())));
    }
    sql.updateEach(
        WIDEN,
        spans.entrySet(),
        it -> List.of(it.getKey(), it.getValue().from(), it.getValue().to()));
    sql.updateEach(UPSERT, rows, LooseEstimates::values);
  }

  private static List<?> values(Estimate it) {
    var rest = it.toBuilder().clearNode().clearTime().clearX().clearY().clearFloor();
    rest.clearCovXx().clearCovXy().clearCovYy().clearLat().clearLon().clearFrame();
    return Arrays.asList(
        it.getNode(),
        it.getTime(),
        it.getX(),
        it.getY(),
        it.getFloor(),
        it.getCovXx(),
        it.getCovXy(),
        it.getCovYy(),
        it.hasLat() ? it.getLat() : null,
        it.hasLon() ? it.getLon() : null,
        it.getFrame(),
        rest.build().toByteString(),
        it.getPredicted());
  }

  static Estimate read(ResultSet row) throws SQLException, InvalidProtocolBufferException {
    var estimate =
        Estimate.newBuilder()
            .setNode(row.getString(1))
            .setTime(row.getDouble(2))
            .setX(row.getDouble(3))
            .setY(row.getDouble(4))
            .setFloor(row.getInt(5))
            .setCovXx(row.getDouble(6))
            .setCovXy(row.getDouble(7))
            .setCovYy(row.getDouble(8))
            .setFrame(row.getString(11));
    if (row.getObject(9) != null) {
      estimate.setLat(row.getDouble(9)).setLon(row.getDouble(10));
    }
    byte[] rest = row.getBytes(12);
    return (rest == null ? estimate : estimate.mergeFrom(rest)).build();
  }
}
