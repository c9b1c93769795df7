package org.swarmloc.gateway.access;

import static java.util.stream.Collectors.toUnmodifiableSet;

import java.util.Collection;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.text.Ids;

/** The names under which the server answers, and the pages that may call it. */
public final class Hosts {
  /** Whoever owns a DNS name can point it at this machine. Nobody can do that with these. */
  private static final Pattern UNFORGEABLE =
      Pattern.compile("(.+\\.)?localhost\\.?|\\d{1,3}(\\.\\d{1,3}){3}|\\[[0-9a-f:.]+]");

  private static final Pattern ORIGIN =
      Pattern.compile("(https?)://(\\[[0-9a-f:.]+]|[^:/]+)(?::(\\d{1,5}))?");

  private final Set<String> names;
  private final boolean anyName;

  /**
   * With no names given, a server off loopback answers to any: it has tokens, and a page under a
   * forged name has neither them nor the cookie.
   */
  public Hosts(Collection<String> names, boolean onLoopback) {
    for (String name : names) {
      if (!name.matches("[\\w.-]+")) {
        throw new BadInputException(
            "--allow-host", Ids.quote(name) + " is not a host name; leave out scheme and port");
      }
    }
    this.names = names.stream().map(Hosts::lower).collect(toUnmodifiableSet());
    this.anyName = names.isEmpty() && !onLoopback;
  }

  public boolean answersTo(String host) {
    return anyName || names.contains(lower(host)) || UNFORGEABLE.matcher(lower(host)).matches();
  }

  /**
   * Whether a page from the origin is the server's own. A proxy may have changed the scheme and,
   * under a listed name, the host.
   *
   * @param port of the Host header; 0 if it has none
   */
  public boolean isOwnOrigin(String origin, String host, int port) {
    Matcher parts = ORIGIN.matcher(lower(origin));
    if (!parts.matches()) {
      return false;
    }
    int usual = parts.group(1).equals("https") ? 443 : 80;
    int from = parts.group(3) == null ? usual : Integer.parseInt(parts.group(3));
    return parts.group(2).equals(lower(host))
        ? from == (port == 0 ? usual : port)
        : names.contains(parts.group(2)) && from == usual;
  }

  private static String lower(String text) {
    return text.toLowerCase(Locale.ROOT);
  }
}
