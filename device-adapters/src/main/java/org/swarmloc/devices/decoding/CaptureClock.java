package org.swarmloc.devices.decoding;

import java.util.HashSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.codec.RowPeers;

/**
 * Dates the frames of a capture that have no time of their own: by the time before their line, else
 * by the device's counter, else by counting rounds. A round ends when something is measured again.
 */
final class CaptureClock {
  /** Far more links than a round has. */
  private static final int MAX_ROUND = 100_000;

  private final double period;
  private final Set<String> round = new HashSet<>();
  private OptionalDouble stamp = OptionalDouble.empty();
  private OptionalDouble counter = OptionalDouble.empty();
  private double counterOffset;
  private long rounds;
  private boolean guessed;

  CaptureClock(double period) {
    this.period = period;
  }

  void stamp(double seconds) {
    stamp = OptionalDouble.of(seconds);
  }

  OptionalDouble stamp() {
    return stamp;
  }

  /** Whether any time came from counting rounds. */
  boolean guessed() {
    return guessed;
  }

  double timeOf(Harvest frame) {
    if (stamp.isPresent()) {
      return stamp.getAsDouble();
    }
    if (frame.deviceClock().isPresent()) {
      double now = frame.deviceClock().getAsDouble();
      // A counter that has wrapped or restarted goes on from where it was. Frames of several
      // devices may be a little out of order.
      if (now < counter.orElse(now) - 1) {
        counterOffset += counter.getAsDouble() - now + period;
      }
      counter = frame.deviceClock();
      return now + counterOffset;
    }
    List<String> measured =
        frame.rows().stream()
            .filter(row -> !row.hasTime() && !row.hasTelemetry())
            .map(CaptureClock::subject)
            .toList();
    if (measured.stream().anyMatch(round::contains) || round.size() > MAX_ROUND) {
      round.clear();
      rounds++;
    }
    guessed |= round.addAll(measured);
    return rounds * period;
  }

  private static String subject(Measurement row) {
    String peer = RowPeers.peerOf(row) + "\n" + row.getTdoa().getReference();
    return row.getNode() + "\n" + row.getTypeCase() + "\n" + peer;
  }
}
