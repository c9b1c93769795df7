package org.swarmloc.runtime.cluster;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.text.Ids;

/** Where a member listens, or is reached. Its text is the member's name. */
public record HostPort(String host, int port) {
  public static final String LOOPBACK = "127.0.0.1";

  private static final int MAX_PORT = 65_535;
  private static final Pattern TEXT =
      Pattern.compile("(\\[[0-9a-fA-F:.]+]|[A-Za-z0-9][A-Za-z0-9.-]*):([0-9]{1,5})");

  /** Members know each other by the text of their addresses, so each has one spelling. */
  public HostPort {
    if (port < 0 || port > MAX_PORT) {
      throw new BadInputException(host + ":" + port, "a port is 0 to " + MAX_PORT);
    }
    host = host.toLowerCase(Locale.ROOT);
    if (host.equals("localhost")) {
      host = LOOPBACK;
    } else if (host.contains(":") && !host.startsWith("[")) {
      host = "[" + host + "]";
    }
  }

  /**
   * Reads {@code HOST:PORT}.
   *
   * @param place what to name in an error, such as an option
   */
  public static HostPort parse(String place, String text) {
    Matcher parts = TEXT.matcher(text.strip());
    int port = parts.matches() ? Integer.parseInt(parts.group(2)) : 0;
    if (port < 1 || port > MAX_PORT) {
      throw new BadInputException(
          place, Ids.quote(text) + " is not HOST:PORT, with a port of 1 to " + MAX_PORT);
    }
    return new HostPort(parts.group(1), port);
  }

  /** Judged by the text alone, since what a name stands for can change. */
  boolean isLoopback() {
    return host.matches("127(\\.[0-9]{1,3}){3}|\\[::1]");
  }

  boolean isWildcard() {
    return host.equals("0.0.0.0") || host.equals("[::]");
  }

  @Override
  public String toString() {
    return host + ":" + port;
  }
}
