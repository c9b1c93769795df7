package org.swarmloc.gateway.outputs.tak;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import org.swarmloc.devices.decoding.Parameters;
import org.swarmloc.devices.mqtt.Authorities;
import org.swarmloc.gateway.access.Tls;
import org.swarmloc.gateway.outputs.Destination;
import org.swarmloc.gateway.outputs.DestinationOptions;
import org.swarmloc.gateway.outputs.OutputChannel;
import org.swarmloc.gateway.stream.Subscription;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.text.TextInput;

/** A TAK client or server, as {@code udp|tcp|tls://HOST:PORT[?SETTINGS]}. */
public final class Tak implements Destination {
  private static final Pattern URL =
      Pattern.compile("(udp|tcp|tls)://([\\w.-]+|\\[[\\p{XDigit}:.]+]):(\\d{1,5})/?(?:\\?(.*))?");
  private static final Set<String> PLAIN = Set.of("every", "uid");
  private static final Set<String> SECURE =
      Set.of("every", "uid", "ca", "ca-password-file", "certificate", "password-file");

  private final String scheme;
  private final String host;
  private final int port;
  private final String uid;
  private final Duration period;
  private final Optional<SSLContext> tls;

  private Tak(String place, Matcher url) {
    scheme = url.group(1);
    host = url.group(2);
    port = Integer.parseInt(url.group(3));
    if (port < 1 || port > 0xFFFF) {
      throw new BadInputException(place, "the port must be 1 to 65535");
    }
    Parameters settings = Parameters.typed(Objects.requireNonNullElse(url.group(4), ""));
    boolean secure = scheme.equals("tls");
    DestinationOptions.requireKnown(place, settings, secure ? SECURE : PLAIN);
    uid = settings.first("uid").orElse("swarmloc");
    if (!uid.matches("[\\w.-]{1,64}")) {
      throw new BadInputException(place, "uid must be 1 to 64 letters, digits, dots and dashes");
    }
    period = DestinationOptions.period(place, settings);
    tls = secure ? Optional.of(context(place, settings)) : Optional.empty();
  }

  /** Reads a URL and the files that it names. Errors call it {@code place}. */
  public static Tak parse(String place, String url) {
    Matcher parts = URL.matcher(url.strip());
    if (!parts.matches()) {
      throw new BadInputException(place, "write udp://HOST:PORT, or likewise tcp or tls");
    }
    return new Tak(place, parts);
  }

  private static SSLContext context(String place, Parameters settings) {
    Optional<Path> certificate = settings.first("certificate").map(TextInput::path);
    Optional<String> password =
        settings.first("password-file").map(TextInput::path).map(DestinationOptions::secret);
    if (password.isPresent() && certificate.isEmpty()) {
      throw new BadInputException(place, "password-file goes with certificate only");
    }
    KeyManager[] keys =
        certificate.map(it -> Tls.keys(it, password.orElse(""), "password-file")).orElse(null);
    // A TAK server's scripts lock the trust store and the client's file with one password.
    TrustManager[] trust =
        Authorities.in(settings, password).map(TrustManagerFactory::getTrustManagers).orElse(null);
    return Tls.context(keys, trust);
  }

  @Override
  public String kind() {
    return "tak";
  }

  @Override
  public String identity() {
    return this + " " + uid;
  }

  @Override
  public OutputChannel open(Subscription.Sources sources) {
    return new TakChannel(
        wire(sources.situation()::now), uid, period, sources.situation(), sources.events());
  }

  Wire wire(DoubleSupplier clock) {
    String name = host.replaceAll("[\\[\\]]", "");
    return scheme.equals("udp")
        ? new Datagrams(name, port)
        : new Connection(name, port, tls, () -> CursorOnTarget.greeting(uid, clock.getAsDouble()));
  }

  @Override
  public String toString() {
    return scheme + "://" + host + ":" + port;
  }
}
