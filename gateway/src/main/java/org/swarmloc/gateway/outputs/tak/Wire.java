package org.swarmloc.gateway.outputs.tak;

import java.io.IOException;

/** Carries whole messages. Thread-safe. */
interface Wire {
  /** Connects, unless it is connected. The result differs for each new connection. */
  long connect() throws IOException;

  /** Connects first, if need be. */
  void send(byte[] message) throws IOException;

  void close();
}
