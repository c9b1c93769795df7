package org.swarmloc.chaos.virtual;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.swarmloc.runtime.cluster.ClusterSystem;
import org.swarmloc.runtime.cluster.Member;
import org.swarmloc.runtime.cluster.ShardPlacement;
import org.swarmloc.runtime.entity.EntityHost;
import org.swarmloc.runtime.wire.Envelope;
import org.swarmloc.runtime.wire.MemberMessage;

/**
 * A model of one Pekko actor system: heartbeats, gossip, joining and quarantine. It decides
 * nothing; the member's own classes tell it whom to join and whom to down.
 */
final class VirtualSystem implements ClusterSystem {
  /** Seconds between rounds of heartbeats and gossip. */
  private static final double GOSSIP = 0.25;

  /** Seconds of silence after which the failure detector speaks. */
  private static final double SUSPICION = 4.8;

  private final VirtualProcess process;
  private final VirtualNetwork network;
  private final Consumer<MemberMessage> reader;
  private final VirtualSharding sharding;
  private final long id;
  private final Map<String, VirtualSystem> members = new TreeMap<>();
  private final Map<String, Double> lastHeard = new HashMap<>();

  /** The ids of the systems that it has written off, for good. */
  private final Set<Long> removed = new HashSet<>();

  private final Set<String> quarantines = new TreeSet<>();
  private final CompletableFuture<Boolean> left = new CompletableFuture<>();
  private String joining = "";
  private double upSince;
  private boolean leaving;
  private boolean over;

  VirtualSystem(
      VirtualProcess process,
      VirtualNetwork network,
      EntityHost host,
      SummaryForger forger,
      ShardPlacement placement,
      Consumer<MemberMessage> reader) {
    this.process = process;
    this.network = network;
    this.reader = reader;
    id = network.seed();
    sharding = new VirtualSharding(this, network, host, forger, placement);
    after(network.between(0, GOSSIP), this::gossip);
  }

  /** Does something later, unless the system has stopped by then. */
  void after(double seconds, Runnable action) {
    process.after(
        seconds,
        () -> {
          if (!over) {
            action.run();
          }
        });
  }

  private void gossip() {
    if (members.isEmpty() && !joining.isEmpty()) {
      network.systemAt(joining).filter(this::isInTouch).ifPresent(seed -> seed.admit(this));
    }
    for (VirtualSystem other : members()) {
      if (other == this || !isInTouch(other)) {
        continue;
      }
      if (other.removed.contains(id)) {
        quarantines.add(other.name());
      } else if (lists(other)) {
        lastHeard.put(other.name(), network.events().now());
        removed.addAll(other.removed);
      }
    }
    members.values().removeIf(it -> removed.contains(it.id));
    sharding.coordinate();
    if (leaving && sharding.isEmpty() && hasConverged()) {
      members().forEach(it -> it.remove(this));
      over = true;
      left.complete(true);
    }
    after(GOSSIP, this::gossip);
  }

  /** As in Pekko, a member that does not answer holds up a join, and so does an earlier system. */
  private void admit(VirtualSystem newcomer) {
    VirtualSystem earlier = members.get(newcomer.name());
    if (earlier != null) {
      remove(earlier);
    } else if (!members.isEmpty() && hasConverged()) {
      newcomer.upSince = network.events().now();
      newcomer.add(newcomer);
      for (VirtualSystem member : members()) {
        member.add(newcomer);
        newcomer.add(member);
      }
      newcomer.sharding.copyHomes(sharding);
    }
  }

  private void add(VirtualSystem member) {
    members.put(member.name(), member);
    lastHeard.put(member.name(), network.events().now());
  }

  private void remove(VirtualSystem member) {
    removed.add(member.id);
    members.remove(member.name(), member);
  }

  /** Whether all that it lists can be talked to, and list the same. */
  boolean hasConverged() {
    return members.values().stream().allMatch(it -> isInTouch(it) && it.members.equals(members));
  }

  private boolean isInTouch(VirtualSystem other) {
    return !other.over
        && other.process.isAwake()
        && !network.isCut(process, other.process)
        && !network.isCut(other.process, process);
  }

  boolean lists(VirtualSystem other) {
    return members.get(other.name()) == other;
  }

  List<VirtualSystem> members() {
    return List.copyOf(members.values());
  }

  Optional<VirtualSystem> oldest() {
    return members.values().stream().min(Comparator.comparingDouble(it -> it.upSince));
  }

  /** Whether it takes messages from that system. */
  boolean hears(VirtualSystem sender) {
    return !over && !removed.contains(sender.id);
  }

  String name() {
    return process.name();
  }

  VirtualProcess process() {
    return process;
  }

  VirtualSharding sharding() {
    return sharding;
  }

  boolean isLeaving() {
    return leaving;
  }

  @Override
  public void post(Envelope mail) {
    if (!over) {
      sharding.route(mail);
    }
  }

  @Override
  public void send(String to, MemberMessage message) {
    network
        .systemAt(to)
        .filter(it -> !over)
        .ifPresent(
            other ->
                network.stream(
                    process,
                    other.process,
                    message,
                    () -> {
                      if (other.hears(this) || (message.hasProbe() && !other.over)) {
                        other.reader.accept(message);
                      }
                    }));
  }

  @Override
  public List<Peer> peers() {
    List<Peer> peers = new ArrayList<>();
    double now = network.events().now();
    members.forEach(
        (name, it) -> {
          boolean silent = it != this && now - lastHeard.getOrDefault(name, now) > SUSPICION;
          Member.Status heard = it.leaving ? Member.Status.LEAVING : Member.Status.UP;
          peers.add(new Peer(name, it.id, silent ? Member.Status.UNREACHABLE : heard));
        });
    return peers;
  }

  @Override
  public Set<String> takeQuarantines() {
    Set<String> taken = new TreeSet<>(quarantines);
    quarantines.clear();
    return taken;
  }

  @Override
  public void join(String member) {
    joining = member;
    if (member.equals(name()) && members.isEmpty()) {
      upSince = network.events().now();
      add(this);
    }
  }

  @Override
  public void down(String member) {
    VirtualSystem other = members.get(member);
    if (other != null && !network.isBroken(ModelMessage.DOWNING)) {
      remove(other);
    }
  }

  @Override
  public CompletableFuture<?> leave() {
    leaving = true;
    return left;
  }

  @Override
  public boolean isOver() {
    return over;
  }

  @Override
  public boolean stop() {
    over = true;
    sharding.entities().abandon();
    return true;
  }
}
