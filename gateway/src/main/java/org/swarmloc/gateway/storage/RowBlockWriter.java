package org.swarmloc.gateway.storage;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Message;
import com.google.protobuf.WireFormat;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import java.util.zip.DeflaterOutputStream;

/** Packs protobuf messages into a {@link RowBlock}, which describes the format. */
final class RowBlockWriter {
  /** A longer row is kept in one piece, so that no row can make columns without end. */
  private static final int MAX_SPLIT_BYTES = 1024;

  private record Field(int parent, int tag) {}

  private final Map<Field, Integer> columnOf = new LinkedHashMap<>();
  private final List<LongStream.Builder> columns = new ArrayList<>();
  private final Map<ByteString, Integer> texts = new LinkedHashMap<>();
  private final Map<List<Integer>, Integer> shapes = new LinkedHashMap<>();
  private final LongStream.Builder shapeOfRow = LongStream.builder();
  private final LongStream.Builder labels = LongStream.builder();

  /** Adds a row with a number of the caller's, such as its time or its place in an order. */
  void add(long label, Message row) {
    List<Integer> shape = new ArrayList<>();
    byte[] bytes = row.toByteArray();
    try {
      if (bytes.length <= MAX_SPLIT_BYTES && isPlain(bytes)) {
        split(CodedInputStream.newInstance(bytes), row.getDescriptorForType(), RowBlock.TOP, shape);
      } else {
        put(RowBlock.TOP, RowBlock.WHOLE_ROW, number(texts, ByteString.copyFrom(bytes)), shape);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    shapeOfRow.add(number(shapes, shape));
    labels.add(label);
  }

  /** Whether the fields have no group. No schema of ours has one, but a sender's may. */
  private static boolean isPlain(byte[] message) throws IOException {
    var in = CodedInputStream.newInstance(message);
    for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
      if (WireFormat.getTagWireType(tag) == WireFormat.WIRETYPE_START_GROUP) {
        return false;
      }
      in.skipField(tag);
    }
    return true;
  }

  private void split(CodedInputStream in, Descriptor type, int parent, List<Integer> shape)
      throws IOException {
    for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
      switch (WireFormat.getTagWireType(tag)) {
        case WireFormat.WIRETYPE_VARINT -> put(parent, tag, in.readRawVarint64(), shape);
        case WireFormat.WIRETYPE_FIXED64 -> put(parent, tag, in.readRawLittleEndian64(), shape);
        case WireFormat.WIRETYPE_FIXED32 -> put(parent, tag, in.readRawLittleEndian32(), shape);
        default -> splitDelimited(in.readByteArray(), type, parent, tag, shape);
      }
    }
  }

  private void splitDelimited(
      byte[] content, Descriptor type, int parent, int tag, List<Integer> shape)
      throws IOException {
    FieldDescriptor field = type.findFieldByNumber(WireFormat.getTagFieldNumber(tag));
    if (field != null && field.getType() == FieldDescriptor.Type.MESSAGE && isPlain(content)) {
      int column = put(parent, tag | RowBlock.NESTED, 0, shape);
      split(CodedInputStream.newInstance(content), field.getMessageType(), column, shape);
    } else {
      put(parent, tag, number(texts, ByteString.copyFrom(content)), shape);
    }
  }

  private int put(int parent, int tag, long value, List<Integer> shape) {
    int column = number(columnOf, new Field(parent, tag));
    if (column == columns.size()) {
      columns.add(LongStream.builder());
    }
    columns.get(column).add(value);
    shape.add(column);
    return column;
  }

  private static <T> int number(Map<T, Integer> numbers, T item) {
    return numbers.computeIfAbsent(item, unknown -> numbers.size());
  }

  /** The block. The writer is then spent. */
  ByteString finish() {
    var packed = ByteString.newOutput();
    try (var deflating = new DeflaterOutputStream(packed)) {
      var out = CodedOutputStream.newInstance(deflating);
      writeTo(out);
      out.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return packed.toByteString();
  }

  private void writeTo(CodedOutputStream out) throws IOException {
    out.writeUInt32NoTag(texts.size());
    for (ByteString text : texts.keySet()) {
      out.writeBytesNoTag(text);
    }
    out.writeUInt32NoTag(columnOf.size());
    for (Field field : columnOf.keySet()) {
      out.writeSInt32NoTag(field.parent());
      out.writeUInt32NoTag(field.tag());
    }
    out.writeUInt32NoTag(shapes.size());
    for (List<Integer> shape : shapes.keySet()) {
      out.writeUInt32NoTag(shape.size());
      for (int column : shape) {
        out.writeUInt32NoTag(column);
      }
    }
    long[] rows = shapeOfRow.build().toArray();
    out.writeUInt32NoTag(rows.length);
    NumberColumn.write(rows, out);
    NumberColumn.write(labels.build().toArray(), out);
    for (LongStream.Builder column : columns) {
      NumberColumn.write(column.build().toArray(), out);
    }
  }
}
