package org.swarmloc.runtime.cluster;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apache.pekko.Done;
import org.apache.pekko.actor.Address;
import org.apache.pekko.actor.AddressFromURIString;
import org.apache.pekko.actor.CoordinatedShutdown;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.Props;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.cluster.Cluster;
import org.apache.pekko.cluster.MemberStatus;
import org.apache.pekko.remote.artery.ThisActorSystemQuarantinedEvent;
import org.swarmloc.runtime.entity.EntityHost;
import org.swarmloc.runtime.entity.Swarm;
import org.swarmloc.runtime.wire.Envelope;
import org.swarmloc.runtime.wire.MemberMessage;

/** One of a member's actor systems, on Pekko. */
final class MemberSystem implements ClusterSystem {
  private static final String RECEIVER = "members";

  /**
   * The oldest member finds homes for the shards that it gives up, so it stays this long. Those
   * that it left unplaced would wait until the next oldest had taken over.
   */
  private static final long PLACING_SECONDS = 1;

  private final Swarm swarm;
  private final Cluster cluster;
  private final Set<String> quarantines = ConcurrentHashMap.newKeySet();

  MemberSystem(
      EntityHost host,
      RemotingSetup transport,
      ShardPlacement placement,
      Consumer<MemberMessage> reader) {
    var strategy = new PlacementStrategy(transport.self(), placement);
    swarm = new Swarm(host, transport.config(), transport.setup(), Optional.of(strategy));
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
    events.subscribe(Adapter.toClassic(actor), ProbeInstrument.Received.class);
  }

  private void read(Object message, Consumer<MemberMessage> reader) {
    if (message instanceof ThisActorSystemQuarantinedEvent event) {
      quarantines.add(nameOf(event.remoteAddress().address()));
    } else if (message instanceof ProbeInstrument.Received received) {
      reader.accept(received.probe());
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

  @Override
  public void post(Envelope mail) {
    swarm.send(mail);
  }

  @Override
  public boolean stop() {
    swarm.close();
    return !swarm.isRunning();
  }

  @Override
  public void send(String to, MemberMessage message) {
    swarm
        .system()
        .classicSystem()
        .actorSelection(addressOf(to) + "/system/" + RECEIVER)
        .tell(message, null);
  }

  @Override
  public List<Peer> peers() {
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

  @Override
  public Set<String> takeQuarantines() {
    Set<String> taken = Set.copyOf(quarantines);
    quarantines.removeAll(taken);
    return taken;
  }

  @Override
  public void join(String member) {
    cluster.join(addressOf(member));
  }

  @Override
  public void down(String member) {
    cluster.down(addressOf(member));
  }

  @Override
  public boolean isOver() {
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

  @Override
  public CompletableFuture<?> leave() {
    var shutdown = CoordinatedShutdown.get(swarm.system());
    if (isOldest()) {
      shutdown.addTask(
          CoordinatedShutdown.PhaseClusterShardingShutdownRegion(),
          "place-shards",
          () ->
              new CompletableFuture<Done>()
                  .completeOnTimeout(Done.done(), PLACING_SECONDS, TimeUnit.SECONDS));
    }
    return shutdown.runAll(CoordinatedShutdown.clusterLeavingReason()).toCompletableFuture();
  }
}
