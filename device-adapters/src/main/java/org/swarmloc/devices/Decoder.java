package org.swarmloc.devices;

import java.util.List;
import java.util.Map;

/**
 * Turns the frames of one wire format into measurements.
 *
 * <p>To add a format, implement this in a public class with a public constructor that takes
 * nothing, and name the class in {@code META-INF/services/org.swarmloc.devices.Decoder}. Each
 * connection, topic, request or capture gets an instance of its own, which one thread uses at a
 * time. So a decoder may remember earlier frames, but should read no clock and do no I/O.
 */
public interface Decoder {
  /**
   * The name that {@code --format} and {@code --device} know it by: lower case, digits, hyphens.
   */
  String format();

  /**
   * Reads one frame. What it gave to {@code out} is dropped if it throws.
   *
   * @throws BadFrameException if the frame cannot be used
   */
  void decode(Frame frame, Readings out);

  /** Gives up what it was holding back, as no more frames will come. */
  default void finish(Readings out) {}

  /** A new framer for this format's bytes. */
  default Framer framer() {
    return Framer.lines();
  }

  /** Whether no frame says which node it is about, so that the user must. */
  default boolean needsNode() {
    return false;
  }

  /** The settings that {@link Frame#option} gives, each with the values that it may take. */
  default Map<String, List<String>> options() {
    return Map.of();
  }

  /** The MQTT topic filters that the device publishes under, unless the user names others. */
  default List<String> topics() {
    return List.of();
  }

  /**
   * The MQTT topic filters under which the devices leave settings for one another. The embedded
   * broker lets them subscribe to these alone, and keeps what is retained there.
   */
  default List<String> sharedTopics() {
    return List.of();
  }

  /** The speed of the device's serial port, unless the user names another. */
  default int baud() {
    return 115_200;
  }

  /** Commands that start the device's output. While a serial port is silent they go in turn. */
  default List<String> prompts() {
    return List.of();
  }
}
