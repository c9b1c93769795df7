package org.swarmloc.devices.transport;

import java.net.InetSocketAddress;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.swarmloc.devices.Decoder;
import org.swarmloc.devices.decoding.Format;
import org.swarmloc.devices.decoding.Formats;
import org.swarmloc.devices.decoding.Parameters;
import org.swarmloc.devices.mqtt.BrokerAddress;
import org.swarmloc.devices.mqtt.MqttMessage;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.text.Ids;

/** What {@code --device} says: {@code FORMAT@TRANSPORT[?NAME=VALUE&…]}. */
public final class DeviceSpec {
  private static final Pattern SPEC =
      Pattern.compile("([\\w-]+)@([a-z-]+)((?::[^?]*)?)(?:\\?(.*))?");
  private static final Pattern HOST_AND_PORT =
      Pattern.compile("://([\\w.-]*|\\[[\\p{XDigit}:.]+]):(\\d{1,5})/?");
  private static final String SHAPES =
      "write FORMAT@ and then serial:PATH, tcp://HOST:PORT, tcp-listen://[ADDRESS]:PORT,"
          + " udp://[ADDRESS]:PORT, mqtt://HOST[/TOPIC] or broker[:TOPIC]";

  private final String place;
  private final Parameters settings;
  private final Set<String> known = new TreeSet<>();
  private final Format format;
  private final Transport transport;

  private DeviceSpec(String text, Matcher spec, Formats formats) {
    // No more is shown, as the rest may hold a password.
    place = "--device " + spec.group(1) + "@" + spec.group(2);
    settings = Parameters.typed(Objects.requireNonNullElse(spec.group(4), ""));
    format = formats.named(place, spec.group(1)).with(place, settings);
    known.addAll(format.optionNames());
    String rest = spec.group(3);
    transport =
        switch (spec.group(2)) {
          case "serial" -> serial(rest);
          case "tcp" -> client(rest);
          case TcpListener.SCHEME -> new TcpListener(doorway(rest));
          case UdpListener.SCHEME -> new UdpListener(doorway(rest));
          case "mqtt", "mqtts", "ws", "wss" -> subscriber(text.substring(spec.start(2)));
          case "broker" ->
              new BrokerTopics(
                  filters(
                      Optional.of(rest).filter(it -> it.length() > 1).map(it -> it.substring(1))));
          case "http", "https" ->
              throw bad("HTTP needs no --device: post to /ingest/" + format.name());
          default -> throw bad(SHAPES);
        };
    for (String name : settings.names()) {
      if (!known.contains(name)) {
        throw bad(
            "there is no setting " + Ids.quote(name) + "; there are " + String.join(", ", known));
      }
    }
  }

  /**
   * Reads a spec, and any files that it names.
   *
   * @throws BadInputException if it is wrong
   */
  public static DeviceSpec parse(String text, Formats formats) {
    Matcher spec = SPEC.matcher(text.strip());
    if (!spec.matches()) {
      throw new BadInputException("--device", SHAPES);
    }
    return new DeviceSpec(text.strip(), spec, formats);
  }

  private Transport serial(String rest) {
    known.addAll(List.of("baud", "send"));
    String path = rest.replaceFirst("^:(//)?", "");
    Decoder decoder = format.newDecoder();
    String baud = settings.first("baud").orElse(Integer.toString(decoder.baud()));
    if (path.isEmpty()) {
      throw bad("name the port, as in serial:/dev/ttyACM0 or serial:COM3");
    }
    if (!baud.matches("[1-9]\\d{1,7}")) {
      throw bad("baud is " + Ids.quote(baud) + "; it must be a speed such as 115200");
    }
    if (format.lacksNode()) {
      throw bad(format.name() + " does not say whose data it is, so add ?node=NAME");
    }
    List<String> prompts =
        settings.names().contains("send")
            ? settings.all("send").stream()
                .filter(it -> !it.isEmpty())
                .map(it -> it + "\r\n")
                .toList()
            : decoder.prompts();
    return new SerialLine(path, Integer.parseInt(baud), prompts);
  }

  private Transport client(String rest) {
    InetSocketAddress address = hostAndPort(rest);
    return new TcpClient(address.getHostString(), address.getPort());
  }

  private Doorway doorway(String rest) {
    known.add("allow");
    InetSocketAddress address = hostAndPort(rest);
    return Doorway.of(place, address.getHostString(), address.getPort(), settings.all("allow"));
  }

  private InetSocketAddress hostAndPort(String rest) {
    Matcher parts = HOST_AND_PORT.matcher(rest);
    if (!parts.matches() || Integer.parseInt(parts.group(2)) > 0xFFFF) {
      throw bad("it must go on with ://HOST:PORT, and a port up to 65535");
    }
    String host = parts.group(1).isEmpty() ? "127.0.0.1" : parts.group(1);
    return InetSocketAddress.createUnresolved(host, Integer.parseInt(parts.group(2)));
  }

  private Transport subscriber(String url) {
    known.addAll(BrokerAddress.SETTINGS);
    BrokerAddress broker = BrokerAddress.parse(place, url);
    return new Subscriber(broker, filters(broker.topic()));
  }

  private List<String> filters(Optional<String> given) {
    List<String> filters = given.map(List::of).orElseGet(() -> format.newDecoder().topics());
    if (filters.isEmpty()) {
      throw bad(format.name() + " has no usual topic, so name one");
    }
    filters.forEach(filter -> MqttMessage.checkFilter(place, filter));
    return filters;
  }

  private BadInputException bad(String cause) {
    return new BadInputException(place, cause);
  }

  public boolean usesEmbeddedBroker() {
    return transport instanceof BrokerTopics;
  }

  Format format() {
    return format;
  }

  Transport transport() {
    return transport;
  }
}
