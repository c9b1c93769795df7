package org.swarmloc.runtime.entity;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import org.apache.pekko.actor.BootstrapSetup;
import org.apache.pekko.actor.setup.ActorSystemSetup;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.cluster.Cluster;
import org.apache.pekko.cluster.sharding.typed.ShardingMessageExtractor;
import org.apache.pekko.cluster.sharding.typed.javadsl.ClusterSharding;
import org.apache.pekko.cluster.sharding.typed.javadsl.Entity;
import org.apache.pekko.cluster.sharding.typed.javadsl.EntityContext;
import org.apache.pekko.cluster.sharding.typed.javadsl.EntityTypeKey;
import org.slf4j.LoggerFactory;
import org.swarmloc.estimators.particles.SplitMix;
import org.swarmloc.runtime.node.Address;
import org.swarmloc.runtime.wire.Envelope;
import org.swarmloc.runtime.wire.Envelope.Role;

/** One actor system, with its share of a swarm's entities under Cluster Sharding. */
public final class Swarm implements AutoCloseable {
  /** Of the actor system, on every member. */
  public static final String NAME = "swarmloc";

  private static final EntityTypeKey<Command> ENTITY =
      EntityTypeKey.create(Command.class, "entity");

  /** About ten for each member of the largest cluster in view. It must be the same on all. */
  private static final int SHARDS = 64;

  /** How long to wait for the actors to stop; a filter that is stuck must not hold the caller. */
  private static final long CLOSE_SECONDS = 10;

  private final ActorSystem<Void> system;
  private final StageStreams streams;
  private final ActorRef<Command> region;
  private final CompletableFuture<Boolean> up = new CompletableFuture<>();

  /**
   * Starts a cluster of one. Mail may be sent at once, and waits until it is up.
   *
   * @param overrides Pekko settings that go before those of {@code swarm.conf}
   */
  public Swarm(EntityHost host, Config overrides) {
    this(host, overrides, ActorSystemSetup.empty());
    Cluster cluster = Cluster.get(system);
    cluster.join(cluster.selfAddress());
  }

  /** Starts a system that has yet to join a cluster. */
  public Swarm(EntityHost host, Config overrides, ActorSystemSetup setup) {
    // Left to Pekko's threads, SLF4J starts on several at once and prints a complaint.
    LoggerFactory.getILoggerFactory();
    Config own = ConfigFactory.parseResources(Swarm.class, "swarm.conf");
    Config config = ConfigFactory.load(Swarm.class.getClassLoader(), overrides.withFallback(own));
    system = ActorSystem.create(Behaviors.empty(), NAME, setup.and(BootstrapSetup.create(config)));
    Cluster.get(system).registerOnMemberUp(() -> up.complete(true));
    streams = new StageStreams(system, this::send);
    streams.start();
    var entity =
        Entity.of(ENTITY, start -> behavior(start, host))
            .withStopMessage(Command.Control.HAND_OVER);
    region = ClusterSharding.get(system).init(entity.withMessageExtractor(new ById()));
  }

  private Behavior<Command> behavior(EntityContext<Command> start, EntityHost host) {
    if (start.getEntityId().charAt(0) == 's') {
      return Behaviors.receiveMessage(
          command -> command == Command.Control.HAND_OVER ? Behaviors.stopped() : Behaviors.same());
    }
    Address address = ById.address(start.getEntityId());
    return Behaviors.setup(
        context -> {
          var passivate = new ClusterSharding.Passivate<>(context.getSelf());
          ActorRef<ClusterSharding.ShardCommand> shard = start.getShard();
          return new EntityActor(
              EntityRunner.start(address, host, streams, () -> shard.tell(passivate)));
        });
  }

  /**
   * Has this member learn where every shard is. Only the oldest member can say, so mail to a shard
   * that was not looked up before that one failed would wait for its successor.
   */
  public void locateShards() {
    for (int shard = 0; shard < SHARDS; shard++) {
      send(Envelope.newBuilder().setRole(Role.SHARD).setTo(Integer.toString(shard)).build());
    }
  }

  /** Delivers at most once. What one thread sends to one entity comes in order. */
  public void send(Envelope mail) {
    region.tell(new Command.Deliver(mail));
  }

  /** Completes when this member is up. */
  public CompletionStage<?> whenUp() {
    return up;
  }

  public boolean isRunning() {
    return !system.getWhenTerminated().toCompletableFuture().isDone();
  }

  public ActorSystem<Void> system() {
    return system;
  }

  @Override
  public void close() {
    system.terminate();
    system
        .getWhenTerminated()
        .toCompletableFuture()
        .thenApply(done -> true)
        .completeOnTimeout(false, CLOSE_SECONDS, TimeUnit.SECONDS)
        .join();
  }

  /** An entity's id is a letter for its role, then its own id. */
  private static final class ById extends ShardingMessageExtractor<Command, Command> {
    static Address address(String entityId) {
      return new Address(
          entityId.charAt(0) == 'a' ? Role.ANCHOR : Role.NODE, entityId.substring(1));
    }

    @Override
    public String entityId(Command command) {
      Envelope mail = ((Command.Deliver) command).mail();
      return switch (mail.getRole()) {
        case ANCHOR -> "a" + mail.getTo();
        case SHARD -> "s" + mail.getTo();
        default -> "n" + mail.getTo();
      };
    }

    @Override
    public String shardId(String entityId) {
      if (entityId.charAt(0) == 's') {
        return entityId.substring(1);
      }
      // Numbered ids have hash codes in runs, which would crowd neighbouring shards.
      return Integer.toString(Math.floorMod(new SplitMix(entityId.hashCode()).nextLong(), SHARDS));
    }

    @Override
    public Command unwrapMessage(Command command) {
      return command;
    }
  }
}
