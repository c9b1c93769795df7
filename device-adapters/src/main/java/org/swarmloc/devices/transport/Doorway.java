package org.swarmloc.devices.transport;

import io.netty.handler.ipfilter.IpFilterRuleType;
import io.netty.handler.ipfilter.IpSubnetFilterRule;
import io.netty.util.NetUtil;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.List;
import java.util.stream.Stream;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.text.Ids;

/**
 * Where raw TCP or UDP is taken, and from whom. Neither can carry a token.
 *
 * @param allowed empty for everyone, which only loopback may have
 */
record Doorway(InetSocketAddress address, List<IpSubnetFilterRule> allowed) {
  static Doorway of(String place, String host, int port, List<String> allow) {
    InetAddress at;
    try {
      at = InetAddress.getByName(host);
    } catch (UnknownHostException e) {
      throw new BadInputException(place, Ids.quote(host) + " is not an address or a known name", e);
    }
    if (!at.isLoopbackAddress() && allow.isEmpty()) {
      throw new BadInputException(
          place,
          "other machines can reach this address, and no token can be asked of them,"
              + " so name the senders, as in ?allow=192.168.1.0/24");
    }
    List<IpSubnetFilterRule> rules =
        allow.stream()
            .flatMap(list -> Stream.of(list.split(",", -1)))
            .map(it -> rule(place, it))
            .toList();
    return new Doorway(new InetSocketAddress(at, port), rules);
  }

  private static IpSubnetFilterRule rule(String place, String text) {
    String[] parts = text.split("/", 2);
    InetAddress network = NetUtil.createInetAddressFromIpAddressString(parts[0]);
    int most = network == null ? 0 : network.getAddress().length * Byte.SIZE;
    int bits =
        parts.length == 1 ? most : parts[1].matches("\\d{1,3}") ? Integer.parseInt(parts[1]) : -1;
    if (network == null || bits < 0 || bits > most) {
      throw new BadInputException(
          place,
          "allow is "
              + Ids.quote(text)
              + "; it must be an address, or a network such as 10.1.0.0/16");
    }
    return new IpSubnetFilterRule(network, bits, IpFilterRuleType.ACCEPT);
  }

  /** Whether a sender may be heard. The device counts one that may not. */
  boolean admits(InetAddress sender, Device device) {
    var from = new InetSocketAddress(sender, 0);
    boolean admitted = allowed.isEmpty() || allowed.stream().anyMatch(rule -> rule.matches(from));
    if (!admitted) {
      device.skipped(
          "sender not allowed", 1, sender.getHostAddress() + " is not in the allow list");
    }
    return admitted;
  }

  String url(String scheme, int port) {
    return scheme
        + "://"
        + NetUtil.toSocketAddressString(NetUtil.toAddressString(address.getAddress()), port);
  }

  BadInputException taken(String scheme, IOException cause) {
    return new BadInputException(
        url(scheme, address.getPort()), "cannot listen: " + cause.getMessage(), cause);
  }
}
