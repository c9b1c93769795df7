package org.swarmloc.gateway.ingest;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.swarmloc.analysis.input.InputWarnings;
import org.swarmloc.gateway.situation.RefusalLog;
import org.swarmloc.gateway.situation.Situation;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.codec.RowPeers;
import org.swarmloc.protocol.text.ClockFaults;

/** Tells of the rows that are refused, and of likely slips in a sample of the rest. Thread-safe. */
final class InputWatch {
  /** In seconds: a fault that goes on is seen again before it lapses. */
  private static final double PERIOD = 10;

  private static final int FEWEST = 5;
  private static final int SAMPLE = 500;

  /** A batch's rows mostly share their fault. */
  private static final int REJECTIONS_LOOKED_AT = 10;

  private final Situation situation;
  private final RefusalLog refusals = new RefusalLog();
  private final List<Measurement> sample = new ArrayList<>();
  private double judged = Double.NEGATIVE_INFINITY;

  InputWatch(Situation situation) {
    this.situation = situation;
  }

  void note(List<Measurement> rows, List<Batch.Rejection> rejections) {
    rejections.stream()
        .limit(REJECTIONS_LOOKED_AT)
        .forEach(it -> refusals.note("a row", it.reason()));
    List<Measurement> due = gather(rows);
    if (!due.isEmpty()) {
      var clocks = new ClockFaults("a device");
      due.stream()
          .filter(row -> row.hasTime() && !row.hasImu())
          .forEach(
              row ->
                  clocks.follow(row.getNode(), RowPeers.seriesOf(row), clocks.mend(row.getTime())));
      Stream.concat(
              InputWarnings.inRows(situation.site().site(), due).stream(),
              clocks.serialDays().stream())
          .reduce((one, other) -> one + ". Also, " + other)
          .ifPresent(warning -> situation.faults().report("input", warning));
    }
  }

  /** The sample, when it is due; otherwise nothing. */
  private synchronized List<Measurement> gather(List<Measurement> rows) {
    sample.addAll(rows.subList(0, Math.min(rows.size(), SAMPLE - sample.size())));
    double now = situation.now();
    if (sample.size() < FEWEST || Math.abs(now - judged) < PERIOD) {
      return List.of();
    }
    judged = now;
    List<Measurement> due = List.copyOf(sample);
    sample.clear();
    return due;
  }
}
