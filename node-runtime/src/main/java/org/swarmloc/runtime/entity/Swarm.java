package org.swarmloc.runtime.entity;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.apache.pekko.actor.BootstrapSetup;
import org.apache.pekko.actor.setup.ActorSystemSetup;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.cluster.Cluster;
import org.apache.pekko.cluster.sharding.ShardCoordinator.ShardAllocationStrategy;
import org.apache.pekko.cluster.sharding.typed.ShardingMessageExtractor;
import org.apache.pekko.cluster.sharding.typed.javadsl.ClusterSharding;
import org.apache.pekko.cluster.sharding.typed.javadsl.Entity;
import org.apache.pekko.cluster.sharding.typed.javadsl.EntityContext;
import org.apache.pekko.cluster.sharding.typed.javadsl.EntityTypeKey;
import org.slf4j.LoggerFactory;
import org.swarmloc.runtime.node.Address;
import org.swarmloc.runtime.wire.Envelope;
import org.swarmloc.runtime.wire.Envelope.Role;

/** One actor system, with its share of a swarm's entities under Cluster Sharding. */
public final class Swarm implements AutoCloseable {
  /** Of the actor system, on every member. */
  public static final String NAME = "swarmloc";

  private static final EntityTypeKey<Command> ENTITY =
      EntityTypeKey.create(Command.class, "entity");

  /** A cluster of one moves nothing, so it needs only enough shards to keep its cores busy. */
  private static final int SHARDS_ALONE = 16;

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
    this(host, overrides, ActorSystemSetup.empty(), Optional.empty());
    Cluster cluster = Cluster.get(system);
    cluster.join(cluster.selfAddress());
  }

  /**
   * Starts a system that has yet to join a cluster.
   *
   * @param placement decides where each of the {@link Shards} runs; empty for a cluster of one
   */
  public Swarm(
      EntityHost host,
      Config overrides,
      ActorSystemSetup setup,
      Optional<ShardAllocationStrategy> placement) {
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
            .withStopMessage(Command.Control.HAND_OVER)
            .withMessageExtractor(new ById(placement.isPresent() ? Shards.COUNT : SHARDS_ALONE));
    region =
        ClusterSharding.get(system)
            .init(placement.map(entity::withAllocationStrategy).orElse(entity));
  }

  private Behavior<Command> behavior(EntityContext<Command> start, EntityHost host) {
    Address address = ById.address(start.getEntityId());
    return Behaviors.setup(
        context -> {
          var passivate = new ClusterSharding.Passivate<>(context.getSelf());
          ActorRef<ClusterSharding.ShardCommand> shard = start.getShard();
          return new EntityActor(
              EntityRunner.start(address, host, streams, () -> shard.tell(passivate)));
        });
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
    private final String[] shards;

    ById(int count) {
      shards = IntStream.range(0, count).mapToObj(Integer::toString).toArray(String[]::new);
    }

    static Address address(String entityId) {
      return new Address(
          entityId.charAt(0) == 'a' ? Role.ANCHOR : Role.NODE, entityId.substring(1));
    }

    @Override
    public String entityId(Command command) {
      Envelope mail = ((Command.Deliver) command).mail();
      return (mail.getRole() == Role.ANCHOR ? "a" : "n") + mail.getTo();
    }

    @Override
    public String shardId(String entityId) {
      return shards[Shards.of(entityId, 1) % shards.length];
    }

    @Override
    public Command unwrapMessage(Command command) {
      return command;
    }
  }
}
