package org.swarmloc.chaos.real;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import org.swarmloc.chaos.plan.FaultKind;

/** Members on 127.0.0.1, each of which the others reach only through a relay. It needs no root. */
public final class Loopback implements Wiring {
  static final String HOST = "127.0.0.1";

  /** Below the ports that systems hand to outgoing connections, so one stays free for a restart. */
  private static final int FIRST_PORT = 20_000;

  private static final int PORTS = 12_000;
  private static final int ATTEMPTS = 200;

  private record Socketry(int http, int cluster, Relay relay) {}

  private final List<Socketry> members = new ArrayList<>();
  private final Set<Integer> taken = new HashSet<>();
  private volatile List<FaultKind> faults = List.of();

  public Loopback(int count) throws IOException {
    try {
      // Of members that start together, the one with the lowest address founds the cluster.
      Queue<Integer> advertised = new PriorityQueue<>();
      while (advertised.size() < count) {
        advertised.add(freePort());
      }
      for (int member = 1; member <= count; member++) {
        int to = member;
        int cluster = freePort();
        var relay =
            new Relay(
                advertised.remove(), cluster, this::sender, from -> isCut(from, to), this::delay);
        members.add(new Socketry(freePort(), cluster, relay));
      }
    } catch (IOException e) {
      close();
      throw e;
    }
  }

  @Override
  public String url(int member) {
    return "http://" + HOST + ":" + members.get(member - 1).http();
  }

  @Override
  public List<String> flags(int member) {
    Socketry own = members.get(member - 1);
    List<String> flags = new ArrayList<>();
    Collections.addAll(flags, "--port", "" + own.http(), "--cluster-port", "" + own.cluster());
    Collections.addAll(flags, "--cluster-advertise", HOST + ":" + own.relay().port());
    members.forEach(each -> Collections.addAll(flags, "--join", HOST + ":" + each.relay().port()));
    return flags;
  }

  @Override
  public void disturb(List<FaultKind> now) {
    faults = List.copyOf(now);
  }

  @Override
  public void close() {
    members.forEach(member -> member.relay().close());
  }

  private int sender(int port) {
    for (int i = 0; i < members.size(); i++) {
      if (members.get(i).relay().port() == port) {
        return i + 1;
      }
    }
    return 0;
  }

  private boolean isCut(int from, int to) {
    return faults.stream()
        .anyMatch(it -> it instanceof FaultKind.Partition cut && cut.blocks(from, to));
  }

  private double delay() {
    return faults.stream()
        .mapToDouble(it -> it instanceof FaultKind.Delay slow ? slow.upTo() : 0)
        .sum();
  }

  private int freePort() throws IOException {
    var random = new Random();
    for (int attempt = 1; ; attempt++) {
      int port = FIRST_PORT + random.nextInt(PORTS);
      try (var probe = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
        if (taken.add(probe.getLocalPort())) {
          return port;
        }
      } catch (IOException e) {
        if (attempt >= ATTEMPTS) {
          throw e;
        }
      }
    }
  }
}
