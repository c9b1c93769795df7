package org.swarmloc.devices.transport;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.swarmloc.devices.mqtt.MqttMessage;

/** Takes some of the topics of the embedded broker. */
final class BrokerTopics implements Transport {
  private final List<String> filters;
  private volatile @Nullable Feeds feeds;

  BrokerTopics(List<String> filters) {
    this.filters = filters;
  }

  @Override
  public Runnable start(Device device) {
    feeds = new Feeds(device);
    return () -> feeds = null;
  }

  void offer(MqttMessage message) {
    Feeds open = feeds;
    if (open != null && filters.stream().anyMatch(message::matches)) {
      open.take(message);
    }
  }

  @Override
  public String toString() {
    return "broker:" + String.join(" ", filters);
  }
}
