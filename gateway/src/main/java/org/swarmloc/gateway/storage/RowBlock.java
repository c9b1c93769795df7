package org.swarmloc.gateway.storage;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.WireFormat;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.zip.InflaterInputStream;

/**
 * Protobuf messages, stored by column and deflated. It knows no schema, so it keeps every field of
 * every kind of row, bit for bit.
 *
 * <p>Inside the zlib stream, each list follows its length:
 *
 * <ol>
 *   <li>the distinct strings and bytes;
 *   <li>the columns: for each, the column of the message that it lies in, and its field's tag;
 *   <li>the shapes: for each, the columns that such a row has, in the order of its bytes;
 *   <li>the number of rows; then, each as a {@link NumberColumn}, the rows' shapes, their labels,
 *       and the values of each column. A string's value is its place in the first list.
 * </ol>
 */
final class RowBlock {
  /** Seconds that a block may span. A power of two, so that a period's ends are exact. */
  static final double PERIOD = 64;

  /** The parent of a row's own fields. */
  static final int TOP = -1;

  /** Stands for the wire type of a message whose fields have columns. Protobuf has no type 7. */
  static final int NESTED = 7;

  /** Stands for the tag of a row that is kept in one piece. Protobuf has no field 0. */
  static final int WHOLE_ROW = WireFormat.WIRETYPE_LENGTH_DELIMITED;

  private final byte[][] texts;
  private final int[] parents;
  private final int[] tags;
  private final int[][] shapeOfRow;
  private final long[] labels;

  /** Row by row, with one for each column of the row's shape. */
  private final long[][] values;

  /** The start of the period in which a time lies. */
  static double periodOf(double time) {
    return Math.floor(time / PERIOD) * PERIOD;
  }

  /**
   * Unpacks the columns. No message is made until it is asked for.
   *
   * @throws InvalidProtocolBufferException if the block is damaged, which its checksum shows
   */
  static RowBlock of(byte[] packed) throws InvalidProtocolBufferException {
    try (var inflating = new InflaterInputStream(new ByteArrayInputStream(packed))) {
      return new RowBlock(CodedInputStream.newInstance(inflating.readAllBytes()));
    } catch (IOException e) {
      throw new InvalidProtocolBufferException(e);
    }
  }

  private RowBlock(CodedInputStream in) throws IOException {
    texts = new byte[in.readUInt32()][];
    for (int i = 0; i < texts.length; i++) {
      texts[i] = in.readByteArray();
    }
    parents = new int[in.readUInt32()];
    tags = new int[parents.length];
    for (int i = 0; i < parents.length; i++) {
      parents[i] = in.readSInt32();
      tags[i] = in.readUInt32();
    }
    int[][] shapes = new int[in.readUInt32()][];
    for (int i = 0; i < shapes.length; i++) {
      shapes[i] = new int[in.readUInt32()];
      for (int j = 0; j < shapes[i].length; j++) {
        shapes[i][j] = in.readUInt32();
      }
    }
    int rows = in.readUInt32();
    shapeOfRow =
        Arrays.stream(NumberColumn.read(rows, in))
            .mapToObj(shape -> shapes[(int) shape])
            .toArray(int[][]::new);
    labels = NumberColumn.read(rows, in);
    values = readValues(in, shapeOfRow, parents.length);
  }

  private static long[][] readValues(CodedInputStream in, int[][] shapeOfRow, int columnCount)
      throws IOException {
    int[] counts = new int[columnCount];
    for (int[] shape : shapeOfRow) {
      for (int column : shape) {
        counts[column]++;
      }
    }
    long[][] columns = new long[columnCount][];
    for (int column = 0; column < columnCount; column++) {
      columns[column] = NumberColumn.read(counts[column], in);
    }
    int[] taken = new int[columnCount];
    long[][] values = new long[shapeOfRow.length][];
    for (int row = 0; row < values.length; row++) {
      int[] shape = shapeOfRow[row];
      values[row] = new long[shape.length];
      for (int i = 0; i < shape.length; i++) {
        values[row][i] = columns[shape[i]][taken[shape[i]]++];
      }
    }
    return values;
  }

  int size() {
    return labels.length;
  }

  long label(int row) {
    return labels[row];
  }

  /** A row's message, as it was written. */
  byte[] bytes(int row) {
    int[] shape = shapeOfRow[row];
    long[] value = values[row];
    if (shape.length == 1 && tags[shape[0]] == WHOLE_ROW) {
      return texts[(int) value[0]].clone();
    }
    // From the end, so that a message's fields are measured before its own length is needed.
    int[] lengths = new int[shape.length];
    int[] inside = new int[parents.length + 1];
    for (int i = shape.length - 1; i >= 0; i--) {
      int column = shape[i];
      lengths[i] = inside[column + 1];
      inside[column + 1] = 0;
      inside[parents[column] + 1] += fieldSize(tags[column], value[i], lengths[i]);
    }
    byte[] bytes = new byte[inside[TOP + 1]];
    var out = CodedOutputStream.newInstance(bytes);
    try {
      for (int i = 0; i < shape.length; i++) {
        writeField(tags[shape[i]], value[i], lengths[i], out);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes;
  }

  private int fieldSize(int tag, long value, int nestedLength) {
    return CodedOutputStream.computeUInt32SizeNoTag(tag)
        + switch (WireFormat.getTagWireType(tag)) {
          case WireFormat.WIRETYPE_VARINT -> CodedOutputStream.computeUInt64SizeNoTag(value);
          case WireFormat.WIRETYPE_FIXED64 -> Long.BYTES;
          case WireFormat.WIRETYPE_FIXED32 -> Integer.BYTES;
          case NESTED -> CodedOutputStream.computeUInt32SizeNoTag(nestedLength) + nestedLength;
          default -> CodedOutputStream.computeByteArraySizeNoTag(texts[(int) value]);
        };
  }

  private void writeField(int tag, long value, int nestedLength, CodedOutputStream out)
      throws IOException {
    int type = WireFormat.getTagWireType(tag);
    out.writeTag(
        WireFormat.getTagFieldNumber(tag),
        type == NESTED ? WireFormat.WIRETYPE_LENGTH_DELIMITED : type);
    switch (type) {
      case WireFormat.WIRETYPE_VARINT -> out.writeUInt64NoTag(value);
      case WireFormat.WIRETYPE_FIXED64 -> out.writeFixed64NoTag(value);
      case WireFormat.WIRETYPE_FIXED32 -> out.writeFixed32NoTag((int) value);
      case NESTED -> out.writeUInt32NoTag(nestedLength);
      default -> out.writeByteArrayNoTag(texts[(int) value]);
    }
  }
}
