package org.swarmloc.devices;

import java.util.Optional;
import java.util.OptionalDouble;

/** One line, object or packet from a device, with what its transport knows of it. */
public interface Frame {
  byte[] bytes();

  /** The bytes as UTF-8, without spaces at the ends. */
  String text();

  /**
   * The node that the user bound the device to, or else its sender's address.
   *
   * @throws BadFrameException if there is neither
   */
  String node();

  /** Of an MQTT message; else empty. */
  String topic();

  /** When it came, in Unix seconds; empty in a capture that does not say. */
  OptionalDouble received();

  /** A setting of the device: {@code node}, or one of {@link Decoder#options}. */
  Optional<String> option(String name);
}
