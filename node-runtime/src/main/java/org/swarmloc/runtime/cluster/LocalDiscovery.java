package org.swarmloc.runtime.cluster;

import java.io.IOException;
import java.math.BigInteger;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InterfaceAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import javax.jmdns.JmDNS;
import javax.jmdns.ServiceEvent;
import javax.jmdns.ServiceInfo;
import javax.jmdns.ServiceListener;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.swarmloc.protocol.BadInputException;

/**
 * Announces this member on its own network by DNS-SD (RFC 6763), and finds the others of its name.
 * What it finds is only a place to look: mutual TLS decides who may join.
 */
public final class LocalDiscovery implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(LocalDiscovery.class);

  private static final String TYPE = "_swarmloc._tcp.local.";
  private static final String NAME_KEY = "cluster";

  /** Between queries. Members that started out of each other's reach meet only by a later one. */
  private static final long QUERY_SECONDS = 10;

  private final String name;
  private final HostPort self;
  private final InterfaceAddress network;
  private final CountDownLatch closed = new CountDownLatch(1);

  /**
   * Sends nothing yet.
   *
   * @throws BadInputException if the member's address is not one of this machine's
   */
  LocalDiscovery(String name, HostPort self) {
    this.name = name;
    this.self = self;
    network =
        networks().stream()
            .filter(it -> it.getAddress().getHostAddress().equals(self.host()))
            .findFirst()
            .orElseThrow(
                () ->
                    new BadInputException(
                        "--discover",
                        self.host()
                            + " is not the IPv4 address of a network of this machine that carries multicast"));
  }

  /**
   * This machine's address on its network.
   *
   * @throws BadInputException if it is on none, or on several
   */
  public static String soleAddress() {
    List<String> all = networks().stream().map(it -> it.getAddress().getHostAddress()).toList();
    if (all.size() != 1) {
      throw new BadInputException(
          "--discover",
          all.isEmpty()
              ? "this machine is on no IPv4 network that carries multicast"
              : "this machine is on several networks; give --cluster-bind one of "
                  + String.join(", ", all));
    }
    return all.get(0);
  }

  private static List<InterfaceAddress> networks() {
    List<InterfaceAddress> found = new ArrayList<>();
    try {
      for (NetworkInterface card : Collections.list(NetworkInterface.getNetworkInterfaces())) {
        if (card.isUp() && card.supportsMulticast() && !card.isLoopback()) {
          card.getInterfaceAddresses().stream()
              .filter(it -> it.getAddress() instanceof Inet4Address)
              .forEach(found::add);
        }
      }
    } catch (SocketException e) {
      throw new BadInputException("--discover", "cannot list the networks: " + e.getMessage(), e);
    }
    return found;
  }

  /** Announcing takes seconds, so it has a thread of its own. */
  void start(Consumer<HostPort> found) {
    Daemons.named("swarmloc-discovery").newThread(() -> run(found)).start();
  }

  private void run(Consumer<HostPort> found) {
    String label = "swarmloc-" + self.toString().replaceAll("[.:]", "-");
    var listener = new Announcements(found);
    try (JmDNS dns = JmDNS.create(network.getAddress(), label)) {
      dns.addServiceListener(TYPE, listener);
      dns.registerService(
          ServiceInfo.create(TYPE, label, self.port(), 0, 0, Map.of(NAME_KEY, name)));
      while (!closed.await(QUERY_SECONDS, TimeUnit.SECONDS)) {
        // A listener that is added sends a query.
        dns.removeServiceListener(TYPE, listener);
        dns.addServiceListener(TYPE, listener);
      }
    } catch (IOException e) {
      LOG.error("Members cannot be discovered on {}: {}", self.host(), e.getMessage());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  static boolean shareSubnet(InetAddress a, InetAddress b, int prefixBits) {
    var difference = new BigInteger(1, a.getAddress()).xor(new BigInteger(1, b.getAddress()));
    return difference.bitLength() <= Integer.SIZE - prefixBits;
  }

  @Override
  public void close() {
    closed.countDown();
  }

  private final class Announcements implements ServiceListener {
    private final Consumer<HostPort> found;

    Announcements(Consumer<HostPort> found) {
      this.found = found;
    }

    @Override
    public void serviceAdded(ServiceEvent event) {
      event.getDNS().requestServiceInfo(event.getType(), event.getName(), 1);
    }

    @Override
    public void serviceResolved(ServiceEvent event) {
      ServiceInfo service = event.getInfo();
      if (name.equals(service.getPropertyString(NAME_KEY)) && service.getPort() > 0) {
        for (Inet4Address address : service.getInet4Addresses()) {
          if (shareSubnet(address, network.getAddress(), network.getNetworkPrefixLength())) {
            found.accept(new HostPort(address.getHostAddress(), service.getPort()));
          }
        }
      }
    }

    @Override
    public void serviceRemoved(ServiceEvent event) {}
  }
}
