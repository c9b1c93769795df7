package org.swarmloc.runtime.live;

import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.apache.pekko.actor.typed.ActorSystem;
import org.swarmloc.estimators.FilterFactory;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.runtime.cluster.Member;
import org.swarmloc.runtime.cluster.Members;
import org.swarmloc.runtime.cluster.Solitude;
import org.swarmloc.runtime.entity.Swarm;
import org.swarmloc.runtime.wire.Envelope;

/** A live swarm on this member: the intake in front of the sharded entities. */
final class ShardedSwarm implements LiveSwarm {
  /** Longer than a row can wait to be put in order. */
  private static final long DRAIN_NANOS = TimeUnit.SECONDS.toNanos(3);

  private static final long POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(10);

  private final LiveSettings settings;
  private final LiveHost host;
  private final Swarm swarm;
  private final Intake intake;
  private volatile boolean closed;

  ShardedSwarm(Site site, FilterFactory filter, LiveSettings settings, SwarmListener listener) {
    this.settings = settings;
    this.host = new LiveHost(site, filter, settings::now, listener);
    this.swarm = new Swarm(host, settings.pekko());
    this.intake = new Intake(site, settings.maxNodes(), this::post);
  }

  @Override
  public synchronized List<Verdict> submit(List<Measurement> rows) {
    boolean overloaded = closed || rowsInFlight() >= settings.maxRowsInFlight();
    return intake.submit(rows, settings.now(), overloaded);
  }

  private void post(Envelope mail) {
    // A fix in this very mail may have tied the site to the globe.
    host.setSite(intake.site());
    host.addInFlight(mail.getRows().getRowsCount());
    swarm.send(mail);
  }

  @Override
  public Members members() {
    var address = swarm.system().address();
    return new Solitude(
        address.hostPort().replaceFirst(".*@", ""), () -> new Member.Load(0, 0, rowsInFlight()));
  }

  @Override
  public Site site() {
    return host.site();
  }

  @Override
  public synchronized Site changeSite(Site site) {
    intake.changeSite(SiteChange.inCoordinatesOf(intake.site(), site));
    host.setSite(intake.site());
    return intake.site();
  }

  @Override
  public CompletionStage<?> whenReady() {
    return swarm.whenUp();
  }

  @Override
  public boolean isReady() {
    return !closed && swarm.whenUp().toCompletableFuture().isDone() && swarm.isRunning();
  }

  @Override
  public int rowsInFlight() {
    return host.inFlight();
  }

  @Override
  public ActorSystem<Void> system() {
    return swarm.system();
  }

  @Override
  public void close() {
    closed = true;
    long start = System.nanoTime();
    while (rowsInFlight() > 0 && swarm.isRunning() && System.nanoTime() - start < DRAIN_NANOS) {
      LockSupport.parkNanos(POLL_NANOS);
    }
    swarm.close();
  }
}
