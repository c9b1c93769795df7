package org.swarmloc.gateway.playback;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.swarmloc.protocol.Measurement;

/** Sends each row of a log to a server when its time comes. */
public final class Playback {
  /** Rows within this many seconds share a request. */
  private static final double GATHER = 0.02;

  /** Well inside a server's limits of rows and of bytes. */
  private static final int MAX_ROWS = 5000;

  private Playback() {}

  /**
   * Returns when all rows are sent.
   *
   * @param log in time order
   * @param rejected hears the server's reason for each row that it does not take
   */
  public static void play(
      Iterable<Measurement> log, Pace pace, Sender sender, Consumer<String> rejected)
      throws InterruptedException {
    List<Measurement> batch = new ArrayList<>();
    double first = 0;
    double last = 0;
    for (Measurement row : log) {
      boolean mustWait = row.getTime() - first > GATHER && pace.secondsUntil(row.getTime()) > 0;
      if (!batch.isEmpty() && (mustWait || batch.size() == MAX_ROWS)) {
        pace.await(last);
        sender.send(batch, rejected);
        batch.clear();
      }
      first = batch.isEmpty() ? row.getTime() : first;
      last = row.getTime();
      batch.add(row.toBuilder().setTime(last + pace.shift()).build());
    }
    pace.await(last);
    sender.send(batch, rejected);
  }
}
