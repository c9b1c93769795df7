package org.swarmloc.chaos.virtual;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.swarmloc.estimators.particles.SplitMix;
import org.swarmloc.runtime.node.Address;
import org.swarmloc.runtime.wire.Envelope;

/** Members that take themselves for one cluster, and which of them has each shard: a model. */
final class Side {
  /** Enough that nine members get even shares. */
  private static final int SHARDS = 36;

  /** Mail that waits for one shard while it moves. Beyond it, mail is lost. */
  private static final int BUFFER = 100_000;

  private final List<VirtualProcess> members;
  private final List<VirtualProcess> homes = new ArrayList<>();
  private final Map<Integer, List<Runnable>> moving = new HashMap<>();

  Side(List<VirtualProcess> founders) {
    members = new ArrayList<>(founders);
    for (int shard = 0; shard < SHARDS; shard++) {
      homes.add(members.get(shard % members.size()));
    }
    members.forEach(member -> member.enter(this));
  }

  List<VirtualProcess> members() {
    return List.copyOf(members);
  }

  void add(VirtualProcess member) {
    members.add(member);
    member.enter(this);
  }

  /**
   * Some of the members, as a side of their own. They keep their shards, and share out the rest.
   */
  void splitOff(List<VirtualProcess> part) {
    var side = new Side(part);
    Collections.copy(side.homes, homes);
    side.adoptOrphans();
  }

  /** For a member that has left in good order, or was written off. */
  void remove(VirtualProcess member) {
    members.remove(member);
    adoptOrphans();
  }

  private void adoptOrphans() {
    for (int shard = 0; shard < SHARDS; shard++) {
      if (!members.isEmpty() && !members.contains(homes.get(shard))) {
        settle(shard);
      }
    }
  }

  void send(VirtualProcess from, Envelope mail, VirtualNetwork network) {
    int shard = shardOf(Address.of(mail));
    VirtualProcess home = homes.get(shard);
    if (!hold(shard, () -> send(from, mail, network))) {
      network.post(from, home, mail, () -> arrive(home, mail, network));
    }
  }

  private static void arrive(VirtualProcess at, Envelope mail, VirtualNetwork network) {
    Side side = at.side().orElseThrow();
    int shard = shardOf(Address.of(mail));
    if (side.homes.get(shard) == at && !side.moving.containsKey(shard)) {
      at.entities().deliver(mail);
    } else {
      side.send(at, mail, network);
    }
  }

  private boolean hold(int shard, Runnable resend) {
    List<Runnable> held = moving.get(shard);
    if (held != null && held.size() < BUFFER) {
      held.add(resend);
    }
    return held != null;
  }

  /** Moves a shard from the member with the most to the one with the fewest, if that evens them. */
  void rebalance() {
    VirtualProcess busiest = Collections.max(members, Comparator.comparingInt(this::load));
    if (moving.isEmpty() && load(busiest) > load(idlest()) + 1) {
      move(homes.indexOf(busiest));
    }
  }

  /** Moves all of a member's shards away, and says whether that is done. */
  boolean vacate(VirtualProcess member) {
    if (members.stream().allMatch(VirtualProcess::isStopping)) {
      return true;
    }
    for (int shard = 0; shard < SHARDS; shard++) {
      if (homes.get(shard) == member && !moving.containsKey(shard)) {
        move(shard);
      }
    }
    return !homes.contains(member);
  }

  private void move(int shard) {
    VirtualProcess from = homes.get(shard);
    if (from.isAwake()) {
      moving.put(shard, new ArrayList<>());
      from.entities()
          .handOver(
              entity -> shardOf(entity) == shard,
              () -> {
                if (homes.get(shard) == from && !members.isEmpty()) {
                  settle(shard);
                }
              });
    }
  }

  private void settle(int shard) {
    homes.set(shard, idlest());
    List<Runnable> held = moving.remove(shard);
    if (held != null) {
      held.forEach(Runnable::run);
    }
  }

  private VirtualProcess idlest() {
    return Collections.min(
        members, Comparator.comparing(VirtualProcess::isStopping).thenComparingInt(this::load));
  }

  private int load(VirtualProcess member) {
    return Collections.frequency(homes, member);
  }

  private static int shardOf(Address entity) {
    return Math.floorMod(new SplitMix(entity.id().hashCode()).nextLong(), SHARDS);
  }
}
