package org.swarmloc.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.runtime.cluster.ClusterSettings;
import org.swarmloc.runtime.cluster.HostPort;
import org.swarmloc.runtime.cluster.LocalDiscovery;
import org.swarmloc.runtime.cluster.TlsFiles;
import org.swarmloc.runtime.live.LiveSettings;
import picocli.CommandLine.Option;

/** The flags that make a server a member of a cluster. */
final class ClusterOptions {
  /** A fixed one, since members remember each other by their addresses. */
  private static final int DISCOVERY_PORT = 7355;

  @Option(
      names = "--cluster-port",
      paramLabel = "N",
      description = "Be a member of a cluster, and listen for the others on this port.")
  private @Nullable Integer port;

  @Option(
      names = "--join",
      paramLabel = "HOST:PORT",
      split = ",",
      description =
          "A member to look for, as it advertises itself. May be repeated, and may name this one or one that is down.")
  private List<String> join = new ArrayList<>();

  @Option(
      names = "--discover",
      paramLabel = "NAME",
      description =
          "Find the members of this name on the local network, by multicast DNS. TLS is required.")
  private @Nullable String discover;

  @Option(
      names = "--cluster-bind",
      paramLabel = "ADDRESS",
      description =
          "Where to listen for members (default: 127.0.0.1). Off loopback TLS is required.")
  private @Nullable String bind;

  @Option(
      names = "--cluster-advertise",
      paramLabel = "HOST:PORT",
      description = "Where the others reach this member (default: where it listens).")
  private @Nullable String advertised;

  @Option(
      names = "--cluster-ca",
      paramLabel = "FILE",
      description = "The certificate of the cluster's authority, in PEM.")
  private @Nullable Path authority;

  @Option(
      names = "--cluster-cert",
      paramLabel = "FILE",
      description = "This member's certificate, in PEM.")
  private @Nullable Path certificate;

  @Option(names = "--cluster-key", paramLabel = "FILE", description = "Its private key, in PEM.")
  private @Nullable Path key;

  LiveSettings applyTo(LiveSettings settings) {
    Optional<TlsFiles> tls = tls();
    if (discover != null && tls.isEmpty()) {
      throw new BadInputException(
          "--discover",
          "needs --cluster-ca, --cluster-cert and --cluster-key; 'swarmloc certificates' makes them");
    }
    if (port == null && discover == null) {
      if (!join.isEmpty() || bind != null || advertised != null || tls.isPresent()) {
        throw new BadInputException(
            "--cluster-port", "is needed with --join and the other --cluster flags");
      }
      return settings;
    }
    int port = this.port == null ? DISCOVERY_PORT : this.port;
    if (port < 0 || port > 0xFFFF) {
      throw new BadInputException("--cluster-port", "must be 0 to 65535, not " + port);
    }
    return settings.withCluster(
        new ClusterSettings(
            new HostPort(
                bind != null
                    ? bind
                    : discover == null ? HostPort.LOOPBACK : LocalDiscovery.soleAddress(),
                port),
            Optional.ofNullable(advertised)
                .map(text -> HostPort.parse("--cluster-advertise", text)),
            join.stream().map(text -> HostPort.parse("--join", text)).toList(),
            tls,
            Optional.ofNullable(discover)));
  }

  private Optional<TlsFiles> tls() {
    if (authority != null && certificate != null && key != null) {
      return Optional.of(new TlsFiles(authority, certificate, key));
    }
    if (authority != null || certificate != null || key != null) {
      throw new BadInputException(
          "--cluster-ca, --cluster-cert and --cluster-key", "give all three, or none");
    }
    return Optional.empty();
  }
}
