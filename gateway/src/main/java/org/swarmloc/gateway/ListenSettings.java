package org.swarmloc.gateway;

import java.net.Inet4Address;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.net.URI;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.swarmloc.devices.mqtt.EmbeddedBroker;
import org.swarmloc.gateway.access.Hosts;
import org.swarmloc.gateway.access.Role;
import org.swarmloc.gateway.access.Tokens;
import org.swarmloc.gateway.http.Tiles;
import org.swarmloc.protocol.BadInputException;

/** What a server shows to the network: where it listens, and whom it lets in. */
public record ListenSettings(
    InetSocketAddress address,
    Tokens tokens,
    List<String> hostNames,
    Optional<SSLContext> tls,
    Optional<Tiles> tiles) {

  public ListenSettings {
    if (!address.getAddress().isLoopbackAddress() && tokens.isEmpty()) {
      throw new BadInputException(
          "--bind " + address.getHostString(),
          "other machines can reach this address, so it needs a token: give --token");
    }
  }

  /** Open to everyone on this machine. Port 0 takes a free one. */
  public static ListenSettings loopback(int port) {
    var address = new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
    return new ListenSettings(address, Tokens.NONE, List.of(), Optional.empty(), Optional.empty());
  }

  public ListenSettings withTokens(Tokens value) {
    return new ListenSettings(address, value, hostNames, tls, tiles);
  }

  Hosts hosts() {
    return new Hosts(hostNames, address.getAddress().isLoopbackAddress());
  }

  /** The embedded broker stands behind the same address, certificate and tokens. */
  EmbeddedBroker.Settings broker(int port) {
    Predicate<String> maySend = password -> tokens.roleOfToken(password).covers(Role.SEND);
    return new EmbeddedBroker.Settings(
        new InetSocketAddress(address.getAddress(), port),
        tls,
        tokens.isEmpty() ? Optional.empty() : Optional.of(maySend));
  }

  /** Where a phone may find the server, the likeliest first. None if it is on loopback. */
  List<URI> outsideUrls(int port) {
    InetAddress bound = address.getAddress();
    if (bound.isLoopbackAddress()) {
      return List.of();
    }
    Stream<InetAddress> addresses = bound.isAnyLocalAddress() ? ownAddresses() : Stream.of(bound);
    return Stream.concat(
            hostNames.stream().map(name -> url(name, port)), addresses.map(at -> url(at, port)))
        .toList();
  }

  private static Stream<InetAddress> ownAddresses() {
    try {
      return NetworkInterface.networkInterfaces()
          .sorted(Comparator.comparingInt(NetworkInterface::getIndex))
          .flatMap(NetworkInterface::inetAddresses)
          .filter(at -> at instanceof Inet4Address && !at.isLoopbackAddress());
    } catch (SocketException noNetwork) {
      return Stream.empty();
    }
  }

  /** Where a browser on this machine finds the server. */
  URI url(int port) {
    InetAddress at =
        address.getAddress().isAnyLocalAddress()
            ? InetAddress.getLoopbackAddress()
            : address.getAddress();
    return url(at, port);
  }

  private URI url(InetAddress at, int port) {
    String host =
        at instanceof Inet6Address ? "[" + at.getHostAddress() + "]" : at.getHostAddress();
    return url(host, port);
  }

  private URI url(String host, int port) {
    return URI.create((tls.isPresent() ? "https://" : "http://") + host + ":" + port + "/");
  }
}
