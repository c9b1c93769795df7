package org.swarmloc.runtime.entity;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.cluster.Cluster;
import org.apache.pekko.cluster.sharding.typed.ShardingMessageExtractor;
import org.apache.pekko.cluster.sharding.typed.javadsl.ClusterSharding;
import org.apache.pekko.cluster.sharding.typed.javadsl.Entity;
import org.apache.pekko.cluster.sharding.typed.javadsl.EntityTypeKey;
import org.slf4j.LoggerFactory;
import org.swarmloc.runtime.node.Address;
import org.swarmloc.runtime.wire.Envelope;
import org.swarmloc.runtime.wire.Envelope.Role;

/** The entities of a swarm, under Cluster Sharding in an embedded cluster of one. */
public final class Swarm implements AutoCloseable {
  private static final EntityTypeKey<Command> ENTITY =
      EntityTypeKey.create(Command.class, "entity");

  /** About ten for each member of the largest cluster in view. It must be the same on all. */
  private static final int SHARDS = 64;

  /** How long to wait for the actors to stop; a filter that is stuck must not hold the caller. */
  private static final long CLOSE_SECONDS = 10;

  private final ActorSystem<Void> system;
  private final ActorRef<Command> region;
  private final CompletableFuture<Boolean> up = new CompletableFuture<>();

  /**
   * Starts the cluster. Mail may be sent at once, and waits until it is up.
   *
   * @param overrides Pekko settings that go before those of {@code swarm.conf}
   */
  public Swarm(Host host, Config overrides) {
    // Left to Pekko's threads, SLF4J starts on several at once and prints a complaint.
    LoggerFactory.getILoggerFactory();
    Config own = ConfigFactory.parseResources(Swarm.class, "swarm.conf");
    Config config = ConfigFactory.load(Swarm.class.getClassLoader(), overrides.withFallback(own));
    system = ActorSystem.create(Behaviors.empty(), "swarmloc", config);
    Cluster cluster = Cluster.get(system);
    cluster.registerOnMemberUp(() -> up.complete(true));
    cluster.join(cluster.selfAddress());
    var entity =
        Entity.of(
            ENTITY,
            start ->
                Behaviors.<Command>setup(
                    context ->
                        new EntityActor(
                            context,
                            start.getShard(),
                            ById.address(start.getEntityId()),
                            host,
                            this::send)));
    region = ClusterSharding.get(system).init(entity.withMessageExtractor(new ById()));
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

  /** For other actors and streams to share. */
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
      return (mail.getRole() == Role.ANCHOR ? "a" : "n") + mail.getTo();
    }

    @Override
    public String shardId(String entityId) {
      return Integer.toString(Math.floorMod(entityId.hashCode(), SHARDS));
    }

    @Override
    public Command unwrapMessage(Command command) {
      return command;
    }
  }
}
