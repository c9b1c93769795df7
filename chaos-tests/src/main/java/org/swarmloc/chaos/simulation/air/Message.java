package org.swarmloc.chaos.simulation.air;

import java.util.Arrays;

/** The six messages of an exchange, with their time on the air at 110 kbit/s (Table 3). */
enum Message {
  BLINK(2.57),
  INITIATE(3.32),
  POLL(2.57),
  RESPONSE(2.87),
  FINAL(3.18),
  REPORT(2.87);

  /** Seconds for a whole exchange, as measured (Table 4). */
  static final double EXCHANGE = 43.1e-3;

  /** Seconds of processing between two messages: the rest of an exchange, shared out evenly. */
  static final double TURNAROUND =
      (EXCHANGE - Arrays.stream(values()).mapToDouble(m -> m.seconds).sum())
          / (values().length - 1);

  final double seconds;

  Message(double milliseconds) {
    seconds = milliseconds / 1000;
  }

  Message answer() {
    return switch (this) {
      case BLINK -> INITIATE;
      case INITIATE -> POLL;
      case POLL -> RESPONSE;
      case RESPONSE -> FINAL;
      case FINAL -> REPORT;
      case REPORT -> throw new IllegalStateException("a report ends the exchange");
    };
  }
}
