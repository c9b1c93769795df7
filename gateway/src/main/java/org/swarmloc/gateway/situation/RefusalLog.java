package org.swarmloc.gateway.situation;

import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.regex.Pattern;
import org.slf4j.LoggerFactory;
import org.swarmloc.protocol.text.Ids;

/** Logs each cause of a refusal now and then, so that no sender can fill the log. Thread-safe. */
public final class RefusalLog {
  /** In seconds. */
  private static final double PERIOD = 600;

  private static final int LINES_A_PERIOD = 50;
  private static final int LONGEST_CAUSE = 300;

  /** Causes that differ only in these are one. */
  private static final Pattern VALUES = Pattern.compile("\"[^\"]*\"|[-\\d.]+");

  private final DoubleSupplier clock;
  private final Consumer<String> log;
  private final Set<String> logged = new HashSet<>();
  private double since = Double.NEGATIVE_INFINITY;

  public RefusalLog() {
    this(() -> System.nanoTime() / 1e9, LoggerFactory.getLogger(RefusalLog.class)::warn);
  }

  RefusalLog(DoubleSupplier clock, Consumer<String> log) {
    this.clock = clock;
    this.log = log;
  }

  /** What was refused is one of a few fixed phrases. */
  public synchronized void note(String what, String cause) {
    double now = clock.getAsDouble();
    if (now - since >= PERIOD) {
      since = now;
      logged.clear();
    }
    String shown = cause.substring(0, Math.min(cause.length(), LONGEST_CAUSE));
    if (logged.size() < LINES_A_PERIOD && logged.add(what + VALUES.matcher(shown).replaceAll(""))) {
      log.accept("refused " + what + ": " + Ids.printable(shown));
    }
  }
}
