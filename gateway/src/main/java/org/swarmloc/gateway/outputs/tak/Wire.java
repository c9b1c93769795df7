package org.swarmloc.gateway.outputs.tak;

import java.io.IOException;

/** Carries whole messages. Thread-safe. */
interface Wire {
  /** Connects, unless it is connected. The result differs for each new connection. */
  long connect() throws IOException;

  /** Connects first, if need be. */
  void send(byte[] message) throws IOException;

  /** Whether the other end may be a TAK Server, which repeats an alert as it first had it. */
  default boolean repeatsFirstAlert() {
    return false;
  }

  void close();
}
