package org.swarmloc.devices.decoding;

import java.util.Map;
import org.swarmloc.protocol.Measurement;

/**
 * Finds what the devices of one format say twice: a range that both of its ends report, and a
 * position that was solved from ranges which came as well. Thread-safe.
 */
public final class Echoes {
  /** In seconds: how far apart two reports of one exchange may arrive. */
  private static final double SAME_EXCHANGE = 0.5;

  /** In seconds: how long after a node's ranges stop its own positions are taken instead. */
  private static final double RANGES_LAST = 5;

  private static final int REMEMBERED = 50_000;

  private record Exchange(String first, String second, double range) {}

  private record Report(String witness, double time) {}

  private final Map<Exchange, Report> exchanges = new Recent<>(REMEMBERED);
  private final Map<String, Double> ranged = new Recent<>(REMEMBERED);

  private final boolean asSent;

  /** Whoever sends a log's own rows has chosen each of them, so none of those is an echo. */
  public Echoes(String format) {
    asSent = format.equals("swarmloc");
  }

  /**
   * Whether a row says nothing new.
   *
   * @param source tells one connection from another
   * @param time when it came, in seconds
   */
  public synchronized boolean repeats(String source, Measurement row, double time) {
    if (asSent) {
      return false;
    }
    String node = row.getNode();
    if (!row.hasRange()) {
      Double last = ranged.get(node);
      return row.getFix().hasX() && last != null && Math.abs(time - last) < RANGES_LAST;
    }
    ranged.put(node, time);
    String peer = row.getRange().getPeer();
    double range = row.getRange().getRange();
    var exchange =
        node.compareTo(peer) < 0
            ? new Exchange(node, peer, range)
            : new Exchange(peer, node, range);
    var report = new Report(source + "\n" + node, time);
    Report first = exchanges.get(exchange);
    if (first != null
        && !first.witness().equals(report.witness())
        && Math.abs(time - first.time()) < SAME_EXCHANGE) {
      return true;
    }
    exchanges.put(exchange, report);
    return false;
  }
}
