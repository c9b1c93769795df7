package org.swarmloc.runtime.cluster;

import com.typesafe.config.Config;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.pekko.Done;
import org.apache.pekko.actor.Address;
import org.apache.pekko.actor.AddressFromURIString;
import org.apache.pekko.actor.CoordinatedShutdown;
import org.apache.pekko.actor.setup.ActorSystemSetup;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.Props;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.cluster.Cluster;
import org.apache.pekko.cluster.MemberStatus;
import org.apache.pekko.remote.artery.ThisActorSystemQuarantinedEvent;
import org.swarmloc.runtime.entity.EntityHost;
import org.swarmloc.runtime.entity.Swarm;
import org.swarmloc.runtime.wire.MemberMessage;

/**
 * One actor system of a member, in the words of the classes that steer it. Pekko lets a system join
 * only once, so a member starts another to join another side.
 */
final class MemberSystem {
  private static final String RECEIVER = "members";

  /** Several times what a hand-over takes, and short enough for a service manager to wait. */
  private static final long LEAVE_SECONDS = 10;

  /**
   * The oldest member finds homes for the shards that it gives up, so it stays this long. Those
   * that it left unplaced would wait until the next oldest had taken over.
   */
  private static final long PLACING_SECONDS = 3;

  private static final long POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

  /** A member of this system's cluster. The id differs for each of its actor systems. */
  record Peer(String name, long id, Member.Status status) {}

  private final Swarm swarm;
  private final Cluster cluster;
  private final Set<String> quarantines = ConcurrentHashMap.newKeySet();

  MemberSystem(
      EntityHost host, Config config, ActorSystemSetup setup, Consumer<MemberMessage> reader) {
    swarm = new Swarm(host, config, setup);
    cluster = Cluster.get(swarm.system());
    Behavior<Object> receiver =
        Behaviors.receiveMessage(
            message -> {
              read(message, reader);
              return Behaviors.same();
            });
    var actor = swarm.system().systemActorOf(receiver, RECEIVER, Props.empty());
    var events = swarm.system().classicSystem().eventStream();
    events.subscribe(Adapter.toClassic(actor), ThisActorSystemQuarantinedEvent.class);
    events.subscribe(Adapter.toClassic(actor), MemberMessageSerializer.Overheard.class);
  }

  private void read(Object message, Consumer<MemberMessage> reader) {
    if (message instanceof ThisActorSystemQuarantinedEvent event) {
      quarantines.add(nameOf(event.remoteAddress().address()));
    } else if (message instanceof MemberMessageSerializer.Overheard overheard) {
      reader.accept(overheard.probe());
    } else if (message instanceof MemberMessage sent && !sent.hasProbe()) {
      reader.accept(sent);
    }
  }

  static String nameOf(Address address) {
    return address.host().get() + ":" + address.port().get();
  }

  private static Address addressOf(String name) {
    return AddressFromURIString.parse("pekko://" + Swarm.NAME + "@" + name);
  }

  Swarm swarm() {
    return swarm;
  }

  /** Also reaches servers that are not in this cluster. */
  void send(String to, MemberMessage message) {
    swarm
        .system()
        .classicSystem()
        .actorSelection(addressOf(to) + "/system/" + RECEIVER)
        .tell(message, null);
  }

  /** Empty until it has joined. A member is unreachable if this one does not hear it. */
  List<Peer> peers() {
    List<Peer> peers = new ArrayList<>();
    for (var member : cluster.state().getMembers()) {
      MemberStatus status = member.status();
      if (!status.equals(MemberStatus.down()) && !status.equals(MemberStatus.removed())) {
        boolean heard = cluster.failureDetector().isAvailable(member.address());
        peers.add(
            new Peer(
                nameOf(member.address()),
                member.uniqueAddress().longUid(),
                heard ? statusOf(status) : Member.Status.UNREACHABLE));
      }
    }
    return peers;
  }

  private static Member.Status statusOf(MemberStatus status) {
    if (status.equals(MemberStatus.up())) {
      return Member.Status.UP;
    }
    boolean going = status.equals(MemberStatus.leaving()) || status.equals(MemberStatus.exiting());
    return going ? Member.Status.LEAVING : Member.Status.JOINING;
  }

  /**
   * The servers that have answered, since the last call, that they have written this system off.
   */
  Set<String> takeQuarantines() {
    Set<String> taken = Set.copyOf(quarantines);
    quarantines.removeAll(taken);
    return taken;
  }

  /** Joining itself founds a cluster. */
  void join(String member) {
    cluster.join(addressOf(member));
  }

  void down(String member) {
    cluster.down(addressOf(member));
  }

  boolean isOver() {
    return cluster.isTerminated() || !swarm.isRunning();
  }

  private boolean isOldest() {
    for (var member : cluster.state().getMembers()) {
      if (member.isOlderThan(cluster.selfMember())) {
        return false;
      }
    }
    return true;
  }

  /** Moves the shards to other members and leaves, for as long as there is one to take them. */
  void leave(BooleanSupplier hasSuccessor) {
    var shutdown = CoordinatedShutdown.get(swarm.system());
    if (isOldest()) {
      shutdown.addTask(
          CoordinatedShutdown.PhaseClusterShardingShutdownRegion(),
          "place-shards",
          () ->
              new CompletableFuture<Done>()
                  .completeOnTimeout(Done.done(), PLACING_SECONDS, TimeUnit.SECONDS));
    }
    CompletableFuture<?> left =
        shutdown.runAll(CoordinatedShutdown.clusterLeavingReason()).toCompletableFuture();
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(LEAVE_SECONDS);
    while (!left.isDone() && hasSuccessor.getAsBoolean() && System.nanoTime() - deadline < 0) {
      LockSupport.parkNanos(POLL_NANOS);
    }
  }
}
