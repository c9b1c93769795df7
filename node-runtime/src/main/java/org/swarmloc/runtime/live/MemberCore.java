package org.swarmloc.runtime.live;

import java.time.Duration;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.function.LongSupplier;
import org.swarmloc.estimators.FilterFactory;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.runtime.cluster.HostedSwarm;
import org.swarmloc.runtime.cluster.Members;
import org.swarmloc.runtime.wire.Envelope;

/**
 * A member's intake, delivery and replication, with no actor, thread or socket: the caller brings
 * the time, the seeds and the network. A simulation runs members this way. Not thread-safe.
 */
public final class MemberCore {
  private final LiveSettings settings;
  private final Consumer<Envelope> wire;
  private final ReplicationBatcher batcher = new ReplicationBatcher();
  private final ReliableDelivery delivery;
  private final LiveHost host;
  private final Intake intake;

  /**
   * The settings must be those of a member of a cluster, whose addresses are not used.
   *
   * @param steadyClock seconds by a clock that is never set
   * @param wire takes mail to whichever member runs its entity
   */
  public MemberCore(
      Site site,
      FilterFactory filter,
      LiveSettings settings,
      SwarmListener listener,
      LongSupplier seeds,
      DoubleSupplier steadyClock,
      Consumer<Envelope> wire) {
    this.settings = settings;
    this.wire = wire;
    delivery = new ReliableDelivery(seeds.getAsLong(), wire, steadyClock);
    var versionedStore = new VersionedStore(settings.checkpoints());
    host = new LiveHost(site, filter, settings, listener, versionedStore, delivery, batcher, seeds);
    intake = new Intake(site, settings.maxNodes(), delivery::send);
  }

  /** Begins to talk to the others. Each chore that it hands over is to be run at its period. */
  public void attend(
      Members members, BooleanSupplier ready, BiConsumer<Duration, Runnable> repeat) {
    ShardedSwarm.readBatches(members, host);
    members.onMeeting(member -> ReplicationBatcher.brief(members, member, host.briefing()));
    repeat.accept(ShardedSwarm.BATCHES, () -> batcher.publish(members));
    repeat.accept(ShardedSwarm.REPEATS, delivery::repeat);
    repeat.accept(
        ShardedSwarm.CHORES,
        () -> {
          if (ready.getAsBoolean()) {
            host.replicas().takeFresh().forEach(intake::enrol);
            host.wakeOwnerless(wire);
          }
        });
  }

  /** What the member's entities are made by, and report to. */
  public HostedSwarm hosted() {
    return host;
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
