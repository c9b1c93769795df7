package org.swarmloc.devices.mqtt;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.TrustManagerFactory;
import org.swarmloc.devices.decoding.Parameters;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.text.TextInput;

/**
 * An outside broker, as {@code SCHEME://[USER[:PASSWORD]@]HOST[:PORT][/TOPIC][?SETTINGS]}. The
 * schemes are {@code mqtt} and {@code mqtts}, and over WebSocket {@code ws} and {@code wss}.
 * Neither {@link #toString} nor any error shows the password.
 */
public final class BrokerAddress {
  /** The settings that concern the connection. Any others are the caller's. */
  public static final Set<String> SETTINGS =
      Set.of("ca", "ca-password-file", "password-file", "path");

  private static final Map<String, Integer> PORTS =
      Map.of("mqtt", 1883, "mqtts", 8883, "ws", 80, "wss", 443);
  private static final Pattern URL =
      Pattern.compile(
          "(?<scheme>mqtts?|wss?)://(?:(?<user>[^:@/?]+)(?::(?<password>[^@/?]*))?@)?"
              + "(?<host>[\\w.-]+|\\[[\\p{XDigit}:.]+])(?::(?<port>\\d{1,5}))?"
              + "(?:/(?<topic>[^?@]*))?(?:\\?(?<settings>[^@]*))?");
  private static final int MAX_PASSWORD = 4096;

  private final String scheme;
  private final String host;
  private final int port;
  private final Optional<String> user;
  private final Optional<String> password;
  private final Optional<String> topic;
  private final Parameters settings;
  private final Optional<TrustManagerFactory> trust;

  private BrokerAddress(String place, Matcher url) {
    scheme = url.group("scheme");
    host = url.group("host");
    port =
        url.group("port") == null
            ? Objects.requireNonNull(PORTS.get(scheme))
            : Integer.parseInt(url.group("port"));
    user = part(url, "user");
    topic = part(url, "topic");
    settings = Parameters.typed(Objects.requireNonNullElse(url.group("settings"), ""));
    password =
        settings
            .first("password-file")
            .map(file -> TextInput.read(TextInput.path(file), MAX_PASSWORD).strip())
            .or(() -> part(url, "password"));
    if (port < 1 || port > 0xFFFF) {
      throw new BadInputException(place, "the broker's port must be 1 to 65535");
    }
    if (password.isPresent() && user.isEmpty()) {
      throw new BadInputException(place, "a password needs a user: " + scheme + "://USER@HOST");
    }
    if (settings.first("ca").isPresent() && !isSecure()) {
      throw new BadInputException(place, "ca goes with mqtts or wss only");
    }
    if (settings
        .first("path")
        .filter(it -> !isWebSocket() || !it.matches("[\\w/.~-]*"))
        .isPresent()) {
      throw new BadInputException(place, "path goes with ws or wss only, and looks like /mqtt");
    }
    trust = Authorities.in(settings, Optional.empty());
  }

  /** Reads a URL and the files that it names. Errors call it {@code place}. */
  public static BrokerAddress parse(String place, String url) {
    Matcher parts = URL.matcher(url);
    if (!parts.matches()) {
      throw new BadInputException(
          place,
          "a broker is mqtt://[USER[:PASSWORD]@]HOST[:PORT][/TOPIC], or likewise mqtts, ws or wss;"
              + " write an @, / or ? in a password as %40, %2F or %3F");
    }
    return new BrokerAddress(place, parts);
  }

  private static Optional<String> part(Matcher url, String name) {
    return Optional.ofNullable(url.group(name))
        .filter(it -> !it.isEmpty())
        .map(Parameters::unescape);
  }

  public Optional<String> topic() {
    return topic;
  }

  public Parameters settings() {
    return settings;
  }

  String host() {
    return host.replaceAll("[\\[\\]]", "");
  }

  int port() {
    return port;
  }

  boolean isSecure() {
    return scheme.equals("mqtts") || scheme.equals("wss");
  }

  boolean isWebSocket() {
    return scheme.startsWith("ws");
  }

  /** The paths at which to look for a WebSocket, with no slash in front. Brokers differ. */
  List<String> paths() {
    return settings
        .first("path")
        .map(it -> List.of(it.replaceFirst("^/", "")))
        .orElse(List.of("", "mqtt"));
  }

  Optional<String> user() {
    return user;
  }

  Optional<String> password() {
    return password;
  }

  /** Empty for the authorities that Java trusts. */
  Optional<TrustManagerFactory> trust() {
    return trust;
  }

  @Override
  public String toString() {
    return scheme + "://" + host + ":" + port + topic.map(it -> "/" + it).orElse("");
  }
}
