package org.swarmloc.devices.mqtt;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * What devices may hear from the embedded broker: the server's orders for one node, and the
 * settings that they leave for one another. Not thread-safe.
 */
final class SharedTopics {
  private static final String ORDERS = "swarmloc/orders/";
  private static final int MAX_SETTINGS = 1000;

  /** In bytes, with the topic. A setting is a line of JSON. */
  private static final int MAX_SIZE = 4096;

  private final List<String> settingFilters;
  private final Map<String, MqttMessage> settings = new LinkedHashMap<>();
  private final Map<String, MqttMessage> orders = new HashMap<>();
  private final Map<String, Set<Consumer<MqttMessage>>> subscribers = new HashMap<>();

  SharedTopics(List<String> settingFilters) {
    this.settingFilters = settingFilters;
  }

  /** Grants one node's orders, a filter of settings, or a single topic under one. */
  boolean subscribe(Consumer<MqttMessage> subscriber, String filter) {
    boolean granted =
        filter.length() <= MAX_SIZE
            && (filter.matches(ORDERS + "[^/+#]+")
                || settingFilters.contains(filter)
                || settingFilters.stream()
                    .anyMatch(new MqttMessage(filter, new byte[0], false)::matches));
    if (granted) {
      subscribers.computeIfAbsent(filter, unused -> new HashSet<>()).add(subscriber);
    }
    return granted;
  }

  void unsubscribe(Consumer<MqttMessage> subscriber, String filter) {
    subscribers.computeIfPresent(
        filter, (same, all) -> all.remove(subscriber) && all.isEmpty() ? null : all);
  }

  List<MqttMessage> retainedUnder(String filter) {
    return filter.startsWith(ORDERS)
        ? Stream.ofNullable(orders.get(filter)).toList()
        : settings.values().stream().filter(it -> it.matches(filter)).toList();
  }

  void offerOrders(String level, byte[] json) {
    var message = new MqttMessage(ORDERS + level, json, true);
    retain(orders, message);
    pass(message, message.topic());
  }

  /** Takes what a device has published. When there is no room, the oldest setting gives way. */
  void publish(MqttMessage message) {
    List<String> filters = settingFilters.stream().filter(message::matches).distinct().toList();
    if (filters.isEmpty()
        || message.topic().startsWith(ORDERS)
        || message.topic().length() + message.payload().length > MAX_SIZE) {
      return;
    }
    if (message.retained()) {
      retain(settings, message);
      if (settings.size() > MAX_SETTINGS) {
        settings.remove(settings.keySet().iterator().next());
      }
    }
    Stream.concat(filters.stream(), Stream.of(message.topic()))
        .distinct()
        .forEach(it -> pass(message, it));
  }

  /** An empty message clears its topic. */
  private static void retain(Map<String, MqttMessage> kept, MqttMessage message) {
    kept.remove(message.topic());
    if (message.payload().length > 0) {
      kept.put(message.topic(), message);
    }
  }

  private void pass(MqttMessage message, String filter) {
    var current = new MqttMessage(message.topic(), message.payload(), false);
    List.copyOf(subscribers.getOrDefault(filter, Set.of())).forEach(it -> it.accept(current));
  }
}
