package org.swarmloc.runtime.replay;

import java.util.Iterator;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.codec.MeasurementValidator;
import org.swarmloc.protocol.text.BadRowException;

/** A log's valid rows, with a look at the time of the next. The others are booked as skipped. */
final class OrderedRows {
  private final Iterator<Measurement> source;
  private final ReplayCounts accounts;
  private @Nullable Measurement next;
  private double lastTime = Double.NEGATIVE_INFINITY;

  OrderedRows(Iterator<Measurement> source, ReplayCounts accounts) {
    this.source = source;
    this.accounts = accounts;
  }

  boolean hasNext() {
    while (next == null && source.hasNext()) {
      Measurement row = source.next();
      next = isUsable(row) ? row : null;
    }
    return next != null;
  }

  /** Positive infinity at the end. */
  double nextTime() {
    return hasNext() ? Objects.requireNonNull(next).getTime() : Double.POSITIVE_INFINITY;
  }

  /** Of the row that was taken last. */
  double lastTime() {
    return lastTime;
  }

  Measurement take() {
    lastTime = nextTime();
    Measurement row = Objects.requireNonNull(next);
    next = null;
    return row;
  }

  private boolean isUsable(Measurement row) {
    try {
      MeasurementValidator.check(row);
    } catch (BadRowException e) {
      accounts.skipped().add(e.reason().phrase(), e::detail);
      return false;
    }
    if (!row.hasTime() || row.getTime() < lastTime) {
      accounts.skip(row, row.hasTime() ? "out of time order" : "no time");
      return false;
    }
    return true;
  }
}
