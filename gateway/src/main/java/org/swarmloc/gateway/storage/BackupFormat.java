package org.swarmloc.gateway.storage;

import com.google.protobuf.ByteString;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A backup is a ZIP file, the same for both databases. Its entries come in this order:
 *
 * <ol>
 *   <li>{@code swarmloc-backup}: lines with the format's version, the schema's, and the member;
 *   <li>{@code tables/NAME}: rows, each the number of its values and then those, with their types;
 *   <li>{@code files/NAME}: from the data directory;
 *   <li>{@code end}: the names of the entries between, which the ZIP's checksums do not cover.
 * </ol>
 */
final class BackupFormat {
  static final int VERSION = 1;
  static final String HEAD = "swarmloc-backup";
  static final String TABLES = "tables/";
  static final String FILES = "files/";
  static final String END = "end";

  /** The radio map, and sites that were set aside. */
  static final Pattern KEPT_FILES = Pattern.compile("\\w[\\w.-]*\\.(map|geojson)");

  /** Twice the largest site. */
  private static final int MAX_VALUE_BYTES = 64 << 20;

  private static final int NULL = 0;
  private static final int WHOLE = 1;
  private static final int REAL = 2;
  private static final int TEXT = 3;
  private static final int BYTES = 4;

  private BackupFormat() {}

  static void writeRow(ResultSet row, DataOutputStream out) throws SQLException, IOException {
    int columns = row.getMetaData().getColumnCount();
    out.write(columns);
    for (int column = 1; column <= columns; column++) {
      Object value = row.getObject(column);
      if (value == null) {
        out.write(NULL);
      } else if (value instanceof Double real) {
        out.write(REAL);
        out.writeDouble(real);
      } else if (value instanceof Number whole) {
        out.write(WHOLE);
        out.writeLong(whole.longValue());
      } else {
        byte[] bytes =
            value instanceof byte[] raw ? raw : value.toString().getBytes(StandardCharsets.UTF_8);
        out.write(value instanceof byte[] ? BYTES : TEXT);
        out.writeInt(bytes.length);
        out.write(bytes);
      }
    }
  }

  /** Empty at the end of the table. */
  static List<@Nullable Object> readRow(DataInputStream in) throws IOException {
    List<@Nullable Object> values = new ArrayList<>();
    for (int left = in.read(); left > 0; left--) {
      values.add(
          switch (in.readByte()) {
            case NULL -> null;
            case WHOLE -> Long.valueOf(in.readLong());
            case REAL -> Double.valueOf(in.readDouble());
            case TEXT -> readBytes(in).toStringUtf8();
            case BYTES -> readBytes(in);
            default -> throw new IOException("a value has no known type");
          });
    }
    return values;
  }

  private static ByteString readBytes(DataInputStream in) throws IOException {
    int length = in.readInt();
    if (length < 0 || length > MAX_VALUE_BYTES) {
      throw new IOException("a value is too long");
    }
    byte[] bytes = in.readNBytes(length);
    if (bytes.length < length) {
      throw new IOException("a value is cut short");
    }
    return ByteString.copyFrom(bytes);
  }
}
