package org.swarmloc.gateway;

import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.List;
import java.util.Optional;
import javax.net.ssl.SSLContext;
import org.swarmloc.gateway.access.Hosts;
import org.swarmloc.gateway.access.Tokens;
import org.swarmloc.gateway.http.Guard;
import org.swarmloc.gateway.http.Tiles;
import org.swarmloc.protocol.BadInputException;

/** What a server shows to the network: where it listens, and whom it lets in. */
public record Frontage(
    InetSocketAddress address,
    Tokens tokens,
    List<String> hostNames,
    Optional<SSLContext> tls,
    Optional<Tiles> tiles) {

  public Frontage {
    if (!address.getAddress().isLoopbackAddress() && tokens.isEmpty()) {
      throw new BadInputException(
          "--bind " + address.getHostString(),
          "other machines can reach this address, so it needs a token: give --token");
    }
  }

  /** Open to everyone on this machine. Port 0 takes a free one. */
  public static Frontage loopback(int port) {
    var address = new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
    return new Frontage(address, Tokens.NONE, List.of(), Optional.empty(), Optional.empty());
  }

  public Frontage withTokens(Tokens value) {
    return new Frontage(address, value, hostNames, tls, tiles);
  }

  Guard guard() {
    return new Guard(tokens, new Hosts(hostNames, address.getAddress().isLoopbackAddress()));
  }

  /** Where a browser on this machine finds the server. */
  URI url(int port) {
    InetAddress at =
        address.getAddress().isAnyLocalAddress()
            ? InetAddress.getLoopbackAddress()
            : address.getAddress();
    String host =
        at instanceof Inet6Address ? "[" + at.getHostAddress() + "]" : at.getHostAddress();
    return URI.create((tls.isPresent() ? "https://" : "http://") + host + ":" + port + "/");
  }
}
