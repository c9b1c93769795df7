package org.swarmloc.runtime.live;

import java.time.Duration;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.slf4j.helpers.NOPLogger;
import org.swarmloc.estimators.FilterFactory;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.runtime.cluster.ClusterSettings;
import org.swarmloc.runtime.cluster.HostedSwarm;
import org.swarmloc.runtime.cluster.Membership;
import org.swarmloc.runtime.wire.Envelope;

/**
 * A member's intake, delivery, replication and membership, with no actor, thread or socket: the
 * caller brings the time, the seeds and the network. A simulation runs members this way. Not
 * thread-safe.
 */
public final class MemberCore {
  private final LiveSettings settings;
  private final ReliableDelivery delivery;
  private final LiveHost host;
  private final Intake intake;
  private final Membership membership;

  /**
   * The settings must be those of a member of a cluster, which is known by where it would listen.
   *
   * @param systems given what the member's entities are made by and report to, starts actor systems
   */
  public MemberCore(
      Site site,
      FilterFactory filter,
      LiveSettings settings,
      SwarmListener listener,
      LongSupplier seeds,
      Membership.Timing timing,
      Function<HostedSwarm, Membership.Systems> systems) {
    this.settings = settings;
    delivery = new ReliableDelivery(seeds.getAsLong(), this::wire, timing::now);
    var versionedStore = new VersionedStore(settings.checkpoints());
    host = new LiveHost(site, filter, settings, listener, versionedStore, delivery, seeds);
    intake = new Intake(site, filter, settings.maxNodes(), this::post);
    ClusterSettings cluster = settings.cluster().orElseThrow();
    membership =
        new Membership(
            cluster.bind().toString(),
            cluster,
            host,
            systems.apply(host),
            timing,
            seeds.getAsLong(),
            NOPLogger.NOP_LOGGER);
  }

  /** Begins to talk to the others. Each chore that it hands over is to be run at its period. */
  public void attend(BooleanSupplier ready, BiConsumer<Duration, Runnable> repeat) {
    host.attend(membership.members(), repeat);
    repeat.accept(Membership.ROUND, membership::round);
    repeat.accept(
        LiveHost.CHORES,
        () -> {
          if (ready.getAsBoolean()) {
            host.chores(intake, this::wire);
          }
        });
  }

  private void post(Envelope mail) {
    membership.countHeard(mail);
    delivery.send(mail);
  }

  private void wire(Envelope mail) {
    membership.send(mail);
  }

  public Membership membership() {
    return membership;
  }

  /** As {@link LiveSwarm#submit}. */
  public List<Verdict> submit(List<Measurement> rows, boolean closed) {
    boolean overloaded = closed || rowsInFlight() >= settings.maxRowsInFlight();
    return intake.submit(rows, settings.now(), overloaded);
  }

  public int rowsInFlight() {
    return host.inFlight();
  }
}
