package org.swarmloc.protocol.text;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Follows the times of one file's rows as they stand, before sorting hides what a clock did. */
public final class ClockFaults {
  /** In seconds: rows that were merely delayed are less out of order than this. */
  private static final double LEAST_STEP = 5;

  /** So many rows in order, before a step back and after it, show that the file is not shuffled. */
  private static final int LEAST_RUN = 10;

  /** A spreadsheet's serial numbers for the years 1990 and 2100. */
  private static final double FIRST_SERIAL_DAY = 32_874;

  private static final double LAST_SERIAL_DAY = 73_051;

  /** As days, seven minutes. As seconds, faster than any source of positions. */
  private static final double SERIAL_GAP = 0.005;

  private static final int MOST_SERIES = 10_000;

  /** The times of one series, since it last went back. */
  private static final class Run {
    private double first;
    private double last;
    private long steps;

    /** The span of the run before, if that was long enough to count. */
    private double earlierFirst = Double.NaN;

    private double earlierLast = Double.NaN;
  }

  private final String file;
  private final Map<List<Object>, Run> runs = new HashMap<>();
  private double earliest = Double.POSITIVE_INFINITY;
  private double latest = Double.NEGATIVE_INFINITY;
  private long rolledOver;
  private String restart = "";

  public ClockFaults(String file) {
    this.file = file;
  }

  /** The next row's time, moved forward if it has fallen back by 1,024 weeks. */
  public double mend(double time) {
    double lost = Times.rollover(time, latest);
    rolledOver += lost > 0 ? 1 : 0;
    earliest = Math.min(earliest, time + lost);
    latest = Math.max(latest, time + lost);
    return time + lost;
  }

  /**
   * Notes a mended time.
   *
   * @param series tells apart the node's rows that a file may list one sort after another
   * @return how many rows ago the node's clock began to repeat itself, once that is clear; else 0
   */
  public int follow(String node, Object series, double time) {
    List<Object> key = List.of(node, series);
    Run run = runs.get(key);
    if (run == null) {
      if (runs.size() < MOST_SERIES) {
        run = new Run();
        run.first = time;
        run.last = time;
        runs.put(key, run);
      }
      return 0;
    }
    if (time < run.last - LEAST_STEP) {
      run.earlierFirst = run.steps >= LEAST_RUN ? run.first : Double.NaN;
      run.earlierLast = run.last;
      run.first = time;
      run.last = time;
      run.steps = 0;
      return 0;
    }
    run.steps++;
    run.last = Math.max(run.last, time);
    if (run.steps < LEAST_RUN || !(run.last > run.earlierFirst) || time > run.earlierLast) {
      return 0;
    }
    run.earlierFirst = Double.NaN;
    if (restart.isEmpty()) {
      restart =
          "%s: the time of %s goes back from %s to %s and then repeats; did its clock restart?"
              .formatted(
                  file,
                  Ids.quote(node),
                  Decimals.exact(run.earlierLast),
                  Decimals.exact(run.first));
    }
    return (int) Math.min(Integer.MAX_VALUE, run.steps + 1);
  }

  /** Whether some node gave two different moments the same time. */
  public boolean restarted() {
    return !restart.isEmpty();
  }

  /**
   * A sentence for each fault.
   *
   * @param afterRestart says what became of the rows of a clock that restarted
   */
  public List<String> warnings(String afterRestart) {
    List<String> found = new ArrayList<>();
    if (restarted()) {
      found.add(restart + " " + afterRestart);
    }
    if (rolledOver > 0) {
      found.add(
          file
              + ": "
              + rolledOver
              + " dates fell back by 1,024 weeks, as a satellite receiver's"
              + " may, and were moved forward again");
    }
    if (Times.rollover(earliest, latest) > 0) {
      found.add(
          file
              + ": its first dates are 1,024 weeks before the rest, as a satellite receiver's may"
              + " be; they were left as they are");
    }
    serialDays().ifPresent(found::add);
    return found;
  }

  /** The one of those sentences that needs no more than a sample of rows. */
  public Optional<String> serialDays() {
    return looksLikeSerialDays()
        ? Optional.of(
            file
                + ": its times are read as seconds, but look like a spreadsheet's serial days;"
                + " if they are, write them as dates and times")
        : Optional.empty();
  }

  private boolean looksLikeSerialDays() {
    List<Run> moving = runs.values().stream().filter(run -> run.last > run.first).toList();
    return earliest >= FIRST_SERIAL_DAY
        && latest <= LAST_SERIAL_DAY
        && !moving.isEmpty()
        && moving.stream().allMatch(run -> (run.last - run.first) / run.steps < SERIAL_GAP);
  }
}
