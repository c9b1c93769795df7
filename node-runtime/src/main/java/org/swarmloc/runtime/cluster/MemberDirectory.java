package org.swarmloc.runtime.cluster;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.slf4j.Logger;
import org.swarmloc.runtime.wire.LoadReport;

/**
 * Who is in the cluster, who was, and who may be. It lasts over all of a member's actor systems.
 * Thread-safe.
 */
final class MemberDirectory {

  /**
   * Seconds for which a side that is no island lists a lost member. An island lists it for ever.
   */
  private static final double LIST_LOST_FOR = 600;

  /** Former members that are still looked for, beside those of the join list. */
  private static final int MAX_FORMER = 64;

  private final String self;
  private final Logger log;
  private final Set<String> seeds = new TreeSet<>();
  private final Set<String> discovered = new LinkedHashSet<>();
  private final Set<String> former = new LinkedHashSet<>();
  private final Map<String, Double> lostAt = new TreeMap<>();
  private final Map<String, LoadReport> reports = new HashMap<>();
  private final Map<String, ClusterSystem.Peer> present = new TreeMap<>();
  private volatile ClusterView view;

  MemberDirectory(String self, List<HostPort> join, List<String> knownMembers, Logger log) {
    this.self = self;
    this.log = log;
    join.forEach(address -> seeds.add(address.toString()));
    knownMembers.stream().filter(name -> !name.equals(self)).forEach(name -> lostAt.put(name, 0.0));
    former.addAll(lostAt.keySet());
    view =
        new ClusterView(
            self, List.of(new Member(self, Member.Status.JOINING, Member.Load.NONE)), false);
  }

  ClusterView view() {
    return view;
  }

  synchronized void hear(String from, LoadReport report) {
    if (from.equals(self) || present.containsKey(from)) {
      reports.put(from, report);
    }
  }

  /** Anybody on the network can announce an address, so only the latest few are looked for. */
  synchronized void discover(String address) {
    discovered.remove(address);
    discovered.add(address);
    if (discovered.size() > MAX_FORMER) {
      discovered.remove(discovered.iterator().next());
    }
  }

  /** Takes the members of the cluster as they are now. */
  synchronized void update(List<ClusterSystem.Peer> peers, double now) {
    Map<String, ClusterSystem.Peer> before = new TreeMap<>(present);
    present.clear();
    peers.forEach(peer -> present.put(peer.name(), peer));
    before.values().stream()
        .filter(peer -> !present.containsKey(peer.name()))
        .forEach(peer -> part(peer, now));
    for (String name : present.keySet()) {
      lostAt.remove(name);
      if (!before.containsKey(name) && !name.equals(self)) {
        log.info("Member {} is in the cluster", name);
      }
    }
    long reachable = side().size();
    long missed =
        lostAt.size()
            + present.values().stream()
                .filter(peer -> peer.status() == Member.Status.UNREACHABLE && !isLeaving(peer))
                .count();
    boolean island = reachable <= missed;
    if (!island && reachable > 0) {
      lostAt.values().removeIf(time -> now - time > LIST_LOST_FOR);
    }
    // Between actor systems it has joined nobody yet, so it is what it was.
    island = reachable == 0 ? view.island() : island;
    if (island != view.island()) {
      log.warn(
          island
              ? "This side is an island, and serves the nodes that it hears"
              : "This side is no longer an island");
    }
    view = new ClusterView(self, members(), island);
  }

  private boolean isLeaving(ClusterSystem.Peer peer) {
    return peer.status() == Member.Status.LEAVING
        || reports.getOrDefault(peer.name(), LoadReport.getDefaultInstance()).getLeaving();
  }

  private void part(ClusterSystem.Peer peer, double now) {
    boolean leaving = isLeaving(peer);
    reports.remove(peer.name());
    if (peer.name().equals(self)) {
      return;
    }
    if (leaving) {
      log.info("Member {} has left", peer.name());
    } else {
      log.warn("Member {} is lost", peer.name());
      lostAt.put(peer.name(), now);
    }
    former.remove(peer.name());
    former.add(peer.name());
    if (former.size() > MAX_FORMER) {
      String oldest = former.iterator().next();
      former.remove(oldest);
      lostAt.remove(oldest);
    }
  }

  private List<Member> members() {
    Map<String, Member.Status> statuses = new TreeMap<>(Map.of(self, Member.Status.JOINING));
    lostAt.keySet().forEach(name -> statuses.put(name, Member.Status.LOST));
    present.forEach((name, peer) -> statuses.put(name, peer.status()));
    List<Member> members = new ArrayList<>();
    statuses.forEach(
        (name, status) -> {
          LoadReport report = reports.getOrDefault(name, LoadReport.getDefaultInstance());
          var load =
              new Member.Load(
                  report.getNodes(), report.getRowsPerSecond(), report.getRowsInFlight());
          boolean going = report.getLeaving() && status == Member.Status.UP;
          members.add(new Member(name, going ? Member.Status.LEAVING : status, load));
        });
    return members;
  }

  /** The members that this one reaches, itself included; empty until it has joined. */
  synchronized List<String> side() {
    return present.values().stream()
        .filter(peer -> peer.status() != Member.Status.UNREACHABLE)
        .map(ClusterSystem.Peer::name)
        .toList();
  }

  /** Servers to look for. */
  synchronized Set<String> absent() {
    Set<String> absent = new TreeSet<>(seeds);
    absent.addAll(former);
    absent.addAll(discovered);
    absent.removeAll(present.keySet());
    absent.remove(self);
    return absent;
  }

  /** The other members that are listed, lost ones included. */
  List<String> others() {
    return view.members().stream().map(Member::address).filter(name -> !name.equals(self)).toList();
  }
}
