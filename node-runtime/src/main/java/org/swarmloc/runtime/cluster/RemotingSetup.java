package org.swarmloc.runtime.cluster;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.Map;
import java.util.Optional;
import org.apache.pekko.actor.setup.ActorSystemSetup;
import org.apache.pekko.remote.artery.tcp.SSLEngineProviderSetup;
import org.swarmloc.protocol.BadInputException;

/** What every actor system of a member is started with: one address, and one certificate. */
record RemotingSetup(String self, Config config, ActorSystemSetup setup) {
  /**
   * Checks the settings, before anything is started.
   *
   * @throws BadInputException if the port cannot be had, or the credentials cannot be used
   */
  static RemotingSetup of(ClusterSettings settings, Config overrides) {
    Optional<MutualTls> tls = settings.tls().map(MutualTls::load);
    HostPort bind = new HostPort(settings.bind().host(), freePort(settings.bind()));
    HostPort self =
        settings
            .advertised()
            .map(at -> at.port() == 0 ? new HostPort(at.host(), bind.port()) : at)
            .orElse(bind);
    Config artery =
        ConfigFactory.parseMap(
            Map.of(
                "transport", tls.isPresent() ? "tls-tcp" : "tcp",
                "canonical.hostname", self.host(),
                "canonical.port", self.port(),
                "bind.hostname", bind.host(),
                "bind.port", bind.port()));
    return new RemotingSetup(
        self.toString(),
        overrides
            .withFallback(artery.atPath("pekko.remote.artery"))
            .withFallback(ConfigFactory.parseResources(RemotingSetup.class, "member.conf")),
        tls.map(
                engines ->
                    ActorSystemSetup.create(SSLEngineProviderSetup.create(system -> engines)))
            .orElse(ActorSystemSetup.empty()));
  }

  private static int freePort(HostPort bind) {
    try (var socket = new ServerSocket()) {
      socket.setReuseAddress(true);
      socket.bind(new InetSocketAddress(bind.host(), bind.port()));
      return socket.getLocalPort();
    } catch (IOException e) {
      throw new BadInputException(
          bind.toString(),
          "cannot listen there ("
              + e.getMessage()
              + "); choose another --cluster-port or --cluster-bind",
          e);
    }
  }
}
