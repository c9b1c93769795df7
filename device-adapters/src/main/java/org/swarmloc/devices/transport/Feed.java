package org.swarmloc.devices.transport;

import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import java.util.OptionalDouble;
import org.swarmloc.devices.decoding.Decoding;
import org.swarmloc.devices.decoding.Harvest;
import org.swarmloc.devices.mqtt.MqttMessage;

/** The bytes of one connection, sender or topic. What comes together is delivered together. */
final class Feed {
  static final int CHUNK = 8192;

  private final Device device;
  private final String source;
  private final Decoding decoding;
  private Harvest pending = new Harvest();

  /** The sender names the node where nothing else does. */
  Feed(Device device, String source, Optional<String> sender) {
    this.device = device;
    this.source = source;
    this.decoding =
        new Decoding(
            device.format(),
            sender,
            () -> OptionalDouble.of(device.now()),
            found -> pending.addAll(found));
  }

  /** Takes the next bytes of a stream, and says whether the decoder knew a frame among them. */
  boolean bytes(byte[] bytes, int length) {
    decoding.feed(bytes, length);
    boolean understood =
        !pending.rows().isEmpty()
            || pending.skipped().keySet().stream().anyMatch(it -> it.startsWith("no "));
    deliver();
    return understood;
  }

  /** Reads a stream to its end. */
  void drain(InputStream in) throws IOException {
    try {
      var chunk = new byte[CHUNK];
      for (int length = in.read(chunk); length >= 0; length = in.read(chunk)) {
        bytes(chunk, length);
      }
    } finally {
      finish();
    }
  }

  void message(MqttMessage message) {
    decoding.message(message.topic(), message.payload());
    if (message.retained()) {
      // It may be days old: it would pass for the present, or call for help anew.
      pending.rows().removeIf(row -> !row.hasTime() || row.hasSos());
    }
    deliver();
  }

  void finish() {
    decoding.finish();
    deliver();
  }

  private void deliver() {
    Harvest found = pending;
    if (!found.rows().isEmpty() || !found.anchors().isEmpty() || !found.skipped().isEmpty()) {
      pending = new Harvest();
      device.deliver(source, found);
    }
  }
}
