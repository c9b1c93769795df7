package org.swarmloc.gateway.situation;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.swarmloc.protocol.text.Ids;

/**
 * What is wrong with the server. A fault is logged when it begins, and with its count at its end.
 */
public final class ServerFaults {
  private static final Logger LOG = LoggerFactory.getLogger(ServerFaults.class);

  /** Seconds without a repeat after which a fault is over. */
  private static final double QUIET = 30;

  /** The id is one of a few fixed words; the detail is fit to show. */
  public record Fault(String id, String detail, double since, long count) {}

  private record Open(Fault fault, double last) {}

  private final DoubleSupplier clock;
  private final Map<String, Open> open = new TreeMap<>();

  public ServerFaults(DoubleSupplier clock) {
    this.clock = clock;
  }

  public void report(String id, String detail) {
    report(id, detail, null);
  }

  /** For a bug, whose stack trace is logged the first time. */
  public synchronized void report(String id, String detail, @Nullable Throwable bug) {
    double now = clock.getAsDouble();
    Open earlier = open.get(id);
    if (earlier == null) {
      LOG.warn("{}: {}", id, Ids.printable(detail), bug);
      open.put(id, new Open(new Fault(id, detail, now, 1), now));
    } else {
      Fault first = earlier.fault();
      open.put(id, new Open(new Fault(id, detail, first.since(), first.count() + 1), now));
    }
  }

  /** For what happens once, and must show for some seconds longer than a fault does. */
  public synchronized void announce(String id, String detail, double seconds) {
    open.remove(id);
    report(id, detail);
    open.computeIfPresent(id, (same, it) -> new Open(it.fault(), it.last() + seconds));
  }

  /** For a fault whose end is known. */
  public synchronized void end(String id) {
    open.remove(id);
  }

  /** Those that are not over, in id order. */
  public synchronized List<Fault> current() {
    endBefore(clock.getAsDouble() - QUIET);
    return open.values().stream().map(Open::fault).toList();
  }

  /** Logs the counts that would otherwise be lost when the server stops. */
  public synchronized void endAll() {
    endBefore(Double.POSITIVE_INFINITY);
  }

  private void endBefore(double time) {
    for (var each = open.values().iterator(); each.hasNext(); ) {
      Open one = each.next();
      if (one.last() < time) {
        each.remove();
        if (one.fault().count() > 1) {
          LOG.warn("{}: that happened {} times", one.fault().id(), one.fault().count());
        }
      }
    }
  }
}
