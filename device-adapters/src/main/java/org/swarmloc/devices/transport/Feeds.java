package org.swarmloc.devices.transport;

import java.util.Map;
import java.util.Optional;
import org.swarmloc.devices.decoding.Recent;
import org.swarmloc.devices.mqtt.MqttMessage;

/** A feed for each topic or sender of one device. Not thread-safe. */
final class Feeds {
  /** One that is forgotten starts afresh, which costs it a frame at most. */
  private static final int REMEMBERED = 4096;

  private final Device device;
  private final Map<String, Feed> bySource = new Recent<>(REMEMBERED);

  Feeds(Device device) {
    this.device = device;
  }

  /** The last level of its topic names the node, where nothing else does. */
  void take(MqttMessage message) {
    String topic = message.topic();
    of(topic, topic.substring(topic.lastIndexOf('/') + 1)).message(message);
  }

  Feed of(String source, String sender) {
    return bySource.computeIfAbsent(
        source, unused -> new Feed(device, source, Optional.of(sender)));
  }
}
