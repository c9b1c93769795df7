package org.swarmloc.runtime.cluster;

import com.typesafe.config.Config;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import org.slf4j.LoggerFactory;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.runtime.wire.Envelope;

/** Hosts the actors of a cluster member: a {@link Membership} with Pekko, threads and a clock. */
public final class ClusterMemberHost implements ActorHost {
  private final ExecutorService handlers =
      Executors.newSingleThreadExecutor(Daemons.named("swarmloc-topics"));
  private final Membership membership;
  private final Optional<LocalDiscovery> discovery;
  private final Runnable stopRounds;
  private volatile boolean closed;

  /**
   * Starts to listen, and to look for a cluster.
   *
   * @throws BadInputException if the port cannot be had, or the credentials cannot be used
   */
  public ClusterMemberHost(HostedSwarm hosted, ClusterSettings settings, Config pekko) {
    var transport = RemotingSetup.of(settings, pekko);
    HostPort self = HostPort.parse("cluster address", transport.self());
    discovery = settings.discover().map(name -> new LocalDiscovery(name, self));
    membership =
        new Membership(
            transport.self(),
            settings,
            hosted,
            (placement, reader) -> new MemberSystem(hosted, transport, placement, reader),
            new RealTiming(handlers),
            ThreadLocalRandom.current().nextLong(),
            LoggerFactory.getLogger(Membership.class));
    stopRounds = Daemons.repeat("swarmloc-membership", Membership.ROUND, membership::round);
    discovery.ifPresent(it -> it.start(membership::discover));
  }

  @Override
  public void send(Envelope mail) {
    membership.send(mail);
  }

  @Override
  public void countHeard(Envelope rows) {
    membership.countHeard(rows);
  }

  @Override
  public Members members() {
    return membership.members();
  }

  @Override
  public CompletionStage<?> whenUp() {
    return membership.whenUp();
  }

  @Override
  public boolean isRunning() {
    return !closed;
  }

  @Override
  public void close() {
    discovery.ifPresent(LocalDiscovery::close);
    long patience = (long) (Membership.DRAIN_SECONDS + Membership.LEAVE_SECONDS);
    membership
        .leave()
        .thenApply(done -> true)
        .completeOnTimeout(false, patience, TimeUnit.SECONDS)
        .join();
    stopRounds.run();
    closed = true;
    membership.stop();
    handlers.shutdownNow();
  }

  private record RealTiming(ExecutorService handlers) implements Membership.Timing {
    @Override
    public double now() {
      return System.nanoTime() / 1e9;
    }

    @Override
    public <T> void completeAfter(Duration delay, CompletableFuture<T> future, T value) {
      var unused = future.completeOnTimeout(value, delay.toNanos(), TimeUnit.NANOSECONDS);
    }

    @Override
    public void execute(Runnable work) {
      try {
        handlers.execute(work);
      } catch (RejectedExecutionException closed) {
        // The member has stopped, and its open questions time out.
      }
    }
  }
}
