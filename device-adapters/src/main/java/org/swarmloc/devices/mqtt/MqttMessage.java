package org.swarmloc.devices.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.hivemq.client.mqtt.datatypes.MqttTopic;
import com.hivemq.client.mqtt.datatypes.MqttTopicFilter;
import java.net.URLEncoder;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.text.Ids;

/**
 * What was published.
 *
 * @param retained on arrival, that the broker had kept it from some time before; to publish, that
 *     it is to keep it
 */
@SuppressWarnings("ArrayRecordComponent") // it is passed on, and never compared
public record MqttMessage(String topic, byte[] payload, boolean retained) {
  /** Refuses what is no topic filter. */
  public static void checkFilter(String place, String filter) {
    try {
      MqttTopicFilter.of(filter);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(
          place, Ids.quote(filter) + " is not a topic filter: + and # stand for whole levels", e);
    }
  }

  public boolean matches(String filter) {
    try {
      return MqttTopicFilter.of(filter).matches(MqttTopic.of(topic));
    } catch (IllegalArgumentException notATopic) {
      return false;
    }
  }

  /**
   * Percent-encoded, so that an id is one level and no wildcard. A MAC address keeps its colons.
   */
  public static String level(String id) {
    return URLEncoder.encode(id, UTF_8).replace("+", "%20").replace("%3A", ":");
  }
}
