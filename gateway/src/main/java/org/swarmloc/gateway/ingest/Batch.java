package org.swarmloc.gateway.ingest;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.WireFormat;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.MeasurementBatch;
import org.swarmloc.protocol.codec.MeasurementReader;

/** Rows that came together, each with its place among them, and those that could not be read. */
public final class Batch {
  public static final int MAX_ROWS = 50_000;

  /** A row that was not taken. The index counts the batch's rows from 0. */
  public record Rejection(int index, String reason) {}

  /** The batch has more than {@link #MAX_ROWS}. */
  public static final class TooLongException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    TooLongException() {
      super("the batch has more than the limit of " + MAX_ROWS + " rows");
    }
  }

  private final List<Measurement> rows = new ArrayList<>();
  private final List<Integer> indices = new ArrayList<>();
  private final List<Rejection> unreadable = new ArrayList<>();

  private Batch() {}

  public static Batch of(List<Measurement> rows) {
    var batch = new Batch();
    rows.forEach(batch::add);
    return batch;
  }

  /** From JSON, JSON Lines or CSV, told apart by the content. */
  public static Batch ofText(byte[] body, MeasurementReader reader) {
    var batch = new Batch();
    reader.read(
        "body",
        new ByteArrayInputStream(body),
        batch::add,
        row -> batch.unreadable.add(new Rejection(batch.nextIndex(), row.detail())));
    return batch;
  }

  /**
   * From a {@link MeasurementBatch}, row by row, so that the limit holds before memory is spent.
   */
  public static Batch ofProtobuf(byte[] body) {
    var batch = new Batch();
    var in = CodedInputStream.newInstance(body);
    try {
      for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
        if (WireFormat.getTagFieldNumber(tag) == MeasurementBatch.MEASUREMENTS_FIELD_NUMBER) {
          batch.add(Measurement.parseFrom(in.readByteBuffer()));
        } else {
          in.skipField(tag);
        }
      }
    } catch (IOException e) {
      throw new BadInputException("body", "is not a swarmloc.v1.MeasurementBatch in protobuf", e);
    }
    return batch;
  }

  public boolean hasUnreadable() {
    return !unreadable.isEmpty();
  }

  /** Adds the calls that were made out of its unreadable rows, unless it has one of that node. */
  public void addCalls(List<Measurement> calls) {
    Set<String> callers = new HashSet<>();
    rows.stream().filter(Measurement::hasSos).forEach(row -> callers.add(row.getNode()));
    for (Measurement call : calls) {
      if (callers.add(call.getNode())) {
        indices.add(unreadable.get(0).index());
        rows.add(call);
      }
    }
  }

  private void add(Measurement row) {
    indices.add(nextIndex());
    rows.add(row);
  }

  private int nextIndex() {
    int index = rows.size() + unreadable.size();
    if (index == MAX_ROWS) {
      throw new TooLongException();
    }
    return index;
  }

  public boolean allMatch(Predicate<Measurement> test) {
    return rows.stream().allMatch(test);
  }

  List<Measurement> rows() {
    return rows;
  }

  /** The place in the batch of one of {@link #rows}. */
  int indexOf(int row) {
    return indices.get(row);
  }

  List<Rejection> unreadable() {
    return unreadable;
  }
}
