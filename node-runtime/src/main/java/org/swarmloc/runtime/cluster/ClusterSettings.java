package org.swarmloc.runtime.cluster;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.swarmloc.protocol.BadInputException;

/**
 * How a member meets the others.
 *
 * @param bind where it listens; port 0 takes a free one
 * @param advertised where the others reach it, if a proxy or NAT stands between
 * @param join members to look for, as they advertise themselves. It may name this one, and members
 *     that are down
 * @param discover the name under which members announce themselves on the local network, if they do
 */
public record ClusterSettings(
    HostPort bind,
    Optional<HostPort> advertised,
    List<HostPort> join,
    Optional<TlsFiles> tls,
    Optional<String> discover) {
  /** With no discovery. */
  public ClusterSettings(
      HostPort bind, Optional<HostPort> advertised, List<HostPort> join, Optional<TlsFiles> tls) {
    this(bind, advertised, join, tls, Optional.empty());
  }

  public ClusterSettings {
    join = List.copyOf(join);
    if (discover.isPresent() && !discover.get().matches("[A-Za-z0-9._-]{1,63}")) {
      throw new BadInputException(
          "--discover", "a name is 1 to 63 letters, digits, '.', '_' or '-'");
    }
    if (discover.isPresent() && advertised.orElse(bind).isLoopback()) {
      throw new BadInputException(
          "--discover", "needs an address on the local network, not " + advertised.orElse(bind));
    }
    if (advertised.orElse(bind).isWildcard()) {
      throw new BadInputException(
          "cluster address " + advertised.orElse(bind),
          "others cannot reach a member by it; say how they can with --cluster-advertise");
    }
    Optional<HostPort> exposed =
        Stream.of(List.of(bind), advertised.stream().toList(), join)
            .flatMap(List::stream)
            .filter(address -> !address.isLoopback())
            .findFirst();
    if (exposed.isPresent() && tls.isEmpty()) {
      throw new BadInputException(
          "cluster address " + exposed.get(),
          "off loopback, members need --cluster-ca, --cluster-cert and --cluster-key;"
              + " 'swarmloc certificates' makes them");
    }
  }

  /** On the loopback interface, with no TLS. */
  public static ClusterSettings onLoopback(int port, List<HostPort> join) {
    return new ClusterSettings(
        new HostPort(HostPort.LOOPBACK, port), Optional.empty(), join, Optional.empty());
  }
}
