package org.swarmloc.protocol.sorting;

import com.google.protobuf.MessageLite;
import com.google.protobuf.Parser;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A stable merge sort that spills to a temporary file, so its heap does not grow with its input.
 */
public final class ExternalSort<T extends MessageLite> implements AutoCloseable {
  /** About 10 MB of measurements. */
  private static final int BATCH = 1 << 15;

  /** Runs merged at once; each takes a read buffer. */
  private static final int FAN_IN = 256;

  private final Parser<T> parser;
  private final Comparator<T> order;
  private final int batchSize;
  private final int fanIn;
  private final List<T> batch = new ArrayList<>();
  private @Nullable RunFile<T> spilled;

  public ExternalSort(Parser<T> parser, Comparator<T> order) {
    this(parser, order, BATCH, FAN_IN);
  }

  ExternalSort(Parser<T> parser, Comparator<T> order, int batchSize, int fanIn) {
    this.parser = parser;
    this.order = order;
    this.batchSize = batchSize;
    this.fanIn = fanIn;
  }

  public void add(T message) {
    if (batch.size() == batchSize) {
      if (spilled == null) {
        spilled = new RunFile<>(parser, order);
      }
      batch.sort(order);
      spilled.append(batch.iterator());
      batch.clear();
    }
    batch.add(message);
  }

  /** Everything added, in order; equal messages in the order of adding. Add nothing afterwards. */
  public Iterator<T> sorted() {
    batch.sort(order);
    while (spilled != null && spilled.runs() > fanIn) {
      try (RunFile<T> many = spilled) {
        spilled = new RunFile<>(parser, order);
        for (int from = 0; from < many.runs(); from += fanIn) {
          spilled.append(new Merge<>(many.read(from, Math.min(from + fanIn, many.runs())), order));
        }
      }
    }
    var runs =
        new ArrayList<Iterator<T>>(spilled == null ? List.of() : spilled.read(0, spilled.runs()));
    runs.add(batch.iterator());
    return new Merge<>(runs, order);
  }

  @Override
  public void close() {
    if (spilled != null) {
      spilled.close();
    }
  }
}
