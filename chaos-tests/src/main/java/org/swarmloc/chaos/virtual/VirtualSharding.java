package org.swarmloc.chaos.virtual;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.swarmloc.runtime.cluster.ShardPlacement;
import org.swarmloc.runtime.entity.EntityHost;
import org.swarmloc.runtime.entity.Shards;
import org.swarmloc.runtime.node.Address;
import org.swarmloc.runtime.wire.Envelope;

/**
 * A model of Cluster Sharding on one system. The oldest member asks the real {@link ShardPlacement}
 * and carries out the answers, and as in Pekko it can do so only while all members answer.
 */
final class VirtualSharding {
  /** Seconds from a question to the oldest member until all have its answer. */
  private static final double ALLOCATION = 0.02;

  /** Mail that waits for one shard while it has no home. Beyond it, mail is lost. */
  private static final int BUFFER = 100_000;

  private record Home(VirtualSystem member, boolean moving) {}

  private final VirtualSystem system;
  private final VirtualNetwork network;
  private final ShardPlacement placement;
  private final VirtualEntities entities;
  private final Map<Integer, Home> homes = new TreeMap<>();
  private final Map<Integer, List<Envelope>> waiting = new TreeMap<>();

  /** The shards that it has finished handing over. */
  private final Set<Integer> released = new TreeSet<>();

  VirtualSharding(
      VirtualSystem system,
      VirtualNetwork network,
      EntityHost host,
      SummaryForger forger,
      ShardPlacement placement) {
    this.system = system;
    this.network = network;
    this.placement = placement;
    entities = new VirtualEntities(system, host, network.events(), forger);
  }

  VirtualEntities entities() {
    return entities;
  }

  void copyHomes(VirtualSharding from) {
    homes.putAll(from.homes);
  }

  boolean isEmpty() {
    return homes.values().stream().noneMatch(home -> home.member() == system);
  }

  void route(Envelope mail) {
    int shard = Shards.of(Address.of(mail));
    Home home = homes.get(shard);
    if (home == null
        || home.moving()
        || !system.lists(home.member())
        || waiting.containsKey(shard)) {
      hold(shard, mail);
      return;
    }
    VirtualSystem to = home.member();
    network.post(
        system.process(),
        to.process(),
        mail,
        () -> {
          if (to.hears(system)) {
            to.sharding().arrive(shard, mail);
          }
        });
  }

  private void hold(int shard, Envelope mail) {
    List<Envelope> held = waiting.computeIfAbsent(shard, it -> new ArrayList<>());
    if (held.isEmpty()) {
      askOldest();
    }
    if (held.size() < BUFFER) {
      held.add(mail);
    }
  }

  private void askOldest() {
    system.oldest().ifPresent(oldest -> oldest.after(ALLOCATION, oldest.sharding()::coordinate));
  }

  private void arrive(int shard, Envelope mail) {
    if (new Home(system, false).equals(homes.get(shard))) {
      entities.deliver(mail);
    } else {
      route(mail);
    }
  }

  /** Does nothing unless this is the oldest member. */
  void coordinate() {
    if (system.oldest().orElse(null) != system || !system.hasConverged()) {
      return;
    }
    Map<Integer, String> homeless = new TreeMap<>();
    for (VirtualSystem member : system.members()) {
      member.sharding().waiting.keySet().stream()
          .filter(shard -> !homes.containsKey(shard))
          .forEach(shard -> homeless.putIfAbsent(shard, member.name()));
    }
    homes.forEach(
        (shard, home) -> {
          if (!system.lists(home.member()) || home.member().sharding().released.contains(shard)) {
            homeless.put(shard, "");
          }
        });
    if (!byMember().isEmpty()) {
      homeless.forEach(this::allocate);
    }
    List<Integer> moves = new ArrayList<>();
    homes.forEach(
        (shard, home) -> {
          if (home.member().isLeaving() && !home.moving()) {
            moves.add(shard);
          }
        });
    if (moves.isEmpty() && homes.values().stream().noneMatch(Home::moving)) {
      moves.addAll(placement.rebalance(byMember()));
    }
    moves.forEach(this::move);
    system.members().forEach(member -> member.sharding().sendWaiting());
  }

  private void allocate(int shard, String asker) {
    system.members().forEach(member -> member.sharding().released.remove(shard));
    homes.remove(shard);
    String name = placement.allocate(shard, asker, byMember());
    system.members().stream()
        .filter(it -> it.name().equals(name))
        .forEach(to -> tellAll(shard, new Home(to, false)));
  }

  private void move(int shard) {
    VirtualSharding from = homes.getOrDefault(shard, new Home(system, true)).member().sharding();
    tellAll(shard, new Home(from.system, true));
    from.entities.handOver(
        entity -> Shards.of(entity) == shard,
        () -> {
          from.released.add(shard);
          from.askOldest();
        });
  }

  private void tellAll(int shard, Home home) {
    system.members().forEach(member -> member.sharding().homes.put(shard, home));
  }

  private void sendWaiting() {
    for (int shard : List.copyOf(waiting.keySet())) {
      Home home = homes.get(shard);
      if (home != null && !home.moving() && system.lists(home.member())) {
        requireNonNull(waiting.remove(shard)).forEach(this::route);
      }
    }
  }

  private Map<String, List<Integer>> byMember() {
    Map<String, List<Integer>> shards = new TreeMap<>();
    system.members().stream()
        .filter(it -> !it.isLeaving())
        .forEach(it -> shards.put(it.name(), new ArrayList<>()));
    homes.forEach(
        (shard, home) -> {
          List<Integer> own = shards.get(home.member().name());
          if (own != null && system.lists(home.member())) {
            own.add(shard);
          }
        });
    return shards;
  }
}
