package org.swarmloc.gateway.outputs;

import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import org.swarmloc.devices.mqtt.BrokerAddress;
import org.swarmloc.gateway.stream.Subscription;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.text.Ids;

/** A broker to publish at. The topic of its address is the prefix of all that are published. */
public record MqttBroker(BrokerAddress address, String prefix, Duration period)
    implements Destination {

  /** Reads a URL and the files that it names. Errors call it {@code place}. */
  public static MqttBroker parse(String place, String url) {
    BrokerAddress address = BrokerAddress.parse(place, url.strip());
    Set<String> known = new HashSet<>(BrokerAddress.SETTINGS);
    known.add("every");
    DestinationOptions.requireKnown(place, address.settings(), known);
    String prefix = address.topic().orElse("swarmloc").replaceFirst("/+$", "");
    if (Ids.fault(prefix).isPresent() || prefix.matches("\\$.*|.*[+#].*")) {
      throw new BadInputException(
          place,
          "the topic is the start of those to publish under: 1 to "
              + Ids.MAX_LENGTH
              + " characters, with no + or #, and no $ in front");
    }
    return new MqttBroker(address, prefix, DestinationOptions.period(place, address.settings()));
  }

  @Override
  public String kind() {
    return "mqtt";
  }

  @Override
  public String identity() {
    return address.toString();
  }

  @Override
  public OutputChannel open(Subscription.Sources sources) {
    return new MqttChannel(this, sources.swarm());
  }

  @Override
  public String toString() {
    return address.toString();
  }
}
