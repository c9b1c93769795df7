package org.swarmloc.runtime.live;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.swarmloc.estimators.FilterFactory;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.text.Ids;
import org.swarmloc.runtime.cluster.HostedSwarm;
import org.swarmloc.runtime.cluster.Member;
import org.swarmloc.runtime.cluster.Members;
import org.swarmloc.runtime.entity.Effects;
import org.swarmloc.runtime.entity.Stage;
import org.swarmloc.runtime.node.Address;
import org.swarmloc.runtime.node.AnchorSummaries;
import org.swarmloc.runtime.wire.Checkpoint;
import org.swarmloc.runtime.wire.Envelope;
import org.swarmloc.runtime.wire.KnownMembers;
import org.swarmloc.runtime.wire.Notice;
import org.swarmloc.runtime.wire.Wake;

/**
 * Makes live entities, and passes their notices to the listener, the replicas and other members.
 */
final class LiveHost implements HostedSwarm {
  private static final Logger LOG = LoggerFactory.getLogger(LiveHost.class);

  /** An entity this far behind its peers does better to lose some of their ranges. */
  private static final int MAIL_LIMIT = 4096;

  private static final String KNOWN_MEMBERS = "members";

  /** Tombstones that a member keeps beyond one for each place in the swarm. */
  private static final int SPARE_TOMBSTONES = 1000;

  /** Between the calls of {@link #chores}. */
  static final Duration CHORES = Duration.ofMillis(500);

  private final VersionedStore versionedStore;
  private final SwarmState state;
  private final ReliableDelivery delivery;

  /** A lone server has none. */
  private final @Nullable Replication replication;

  private final LongSupplier seeds;
  private final RowRate rowRate = new RowRate();

  /** Of a lone server, which needs no receipts. */
  private final AtomicInteger inFlight = new AtomicInteger();

  private volatile Site site;

  LiveHost(
      Site site,
      FilterFactory filter,
      LiveSettings settings,
      SwarmListener listener,
      VersionedStore versionedStore,
      ReliableDelivery delivery,
      LongSupplier seeds) {
    this.seeds = seeds;
    this.site = site;
    this.versionedStore = versionedStore;
    this.delivery = delivery;
    boolean clustered = settings.cluster().isPresent();
    var guarded = new GuardedListener(listener);
    int tombstones =
        (int) Math.min(Integer.MAX_VALUE, (long) settings.maxNodes() + SPARE_TOMBSTONES);
    state =
        SwarmState.of(
            new EntityEnvironment(this::site, filter, new AnchorSummaries(), settings::now),
            guarded,
            new CheckpointReplicas(versionedStore, clustered ? tombstones : 0, guarded::fail));
    replication = clustered ? new Replication(state, delivery) : null;
  }

  /**
   * Begins to talk to any other members. Each chore that it hands over is to be run at its period.
   */
  void attend(Members members, BiConsumer<Duration, Runnable> repeat) {
    if (replication != null) {
      replication.attend(members, repeat);
    }
  }

  /**
   * Tells the intake of the nodes that came or went elsewhere, and starts those that nobody runs.
   * The caller must have the intake to itself.
   */
  void chores(Intake intake, Consumer<Envelope> wire) {
    if (replication == null || replication.copies().hasCaughtUp()) {
      state.nodes().report(intake);
      for (String node : state.nodes().takeToWake(state.now())) {
        wire.accept(Address.node(node).envelope().setWake(Wake.getDefaultInstance()).build());
      }
    }
  }

  Site site() {
    return site;
  }

  void setSite(Site changed) {
    if (changed != site) {
      site = changed;
    }
  }

  RowRate rowRate() {
    return rowRate;
  }

  int inFlight() {
    return replication == null ? inFlight.get() : delivery.rows();
  }

  void addInFlight(int rows) {
    inFlight.addAndGet(rows);
  }

  @Override
  public CompletionStage<?> prepare(Address entity) {
    return replication == null
        ? HostedSwarm.super.prepare(entity)
        : replication.copies().fetch(entity);
  }

  @Override
  public Stage stageFor(Address entity) {
    Optional<Checkpoint> from =
        replication == null ? state.replicas().get(entity) : replication.startOf(entity);
    var checkpointed = new CheckpointedStage(entity, state.environment(), seeds.getAsLong(), from);
    state.running().put(entity, checkpointed);
    return checkpointed;
  }

  @Override
  public int mailLimit() {
    return MAIL_LIMIT;
  }

  @Override
  public void accept(Notice notice) {
    switch (notice.getBodyCase()) {
      case TAKEN -> {
        rowRate.add(notice.getTaken());
        inFlight.addAndGet(replication == null ? -notice.getTaken() : 0);
      }
      case NODE -> state.show(notice.getNode());
      case ANCHOR -> state.show(notice.getAnchor());
      case FORGOTTEN -> state.forget(notice.getFrom());
      case CHECKPOINT -> state.replicas().put(notice.getCheckpoint());
      case HISTORY -> state.listener().tell(to -> to.history(notice.getHistory()));
      case FAILURE -> state.listener().fail(notice.getFrom(), notice.getFailure());
      case RECEIPT -> {}
      default -> throw new IllegalArgumentException("unexpected notice " + notice.getBodyCase());
    }
    if (replication != null) {
      replication.share(notice);
    }
  }

  @Override
  public CompletionStage<?> release(Address entity) {
    CompletionStage<?> kept =
        replication == null
            ? HostedSwarm.super.release(entity)
            : replication.copies().handOver(entity);
    noteStopped(entity);
    return kept;
  }

  private void noteStopped(Address entity) {
    state.running().remove(entity);
    if (!entity.isAnchor()) {
      state.nodes().noteStopped(entity.id());
    }
    if (replication != null) {
      replication.noteStopped(entity);
    }
  }

  @Override
  public boolean isDrained() {
    return state.running().isEmpty() && (replication == null || replication.copies().isIdle());
  }

  /** Saves each entity, and sends it as a rival to whichever member runs it next. */
  @Override
  public void evicted(boolean still) {
    for (var entry : state.running().entrySet()) {
      Address entity = entry.getKey();
      if (still) {
        saveLast(entity, entry.getValue());
      }
      if (replication != null) {
        state
            .replicas()
            .get(entity)
            .filter(it -> !CheckpointReplicas.isTombstone(it))
            .ifPresent(delivery::sendRival);
      }
      noteStopped(entity);
    }
  }

  /** Its last batch may have had effects that were never carried out, so the life ends here. */
  private void saveLast(Address entity, CheckpointedStage checkpointed) {
    var effects = new Effects(entity.id());
    try {
      checkpointed.handOver(effects);
    } catch (RuntimeException e) {
      LOG.warn("{} keeps its last checkpoint: {}", Ids.quote(entity.id()), e.toString());
    }
    for (Notice notice : effects.notices()) {
      if (notice.hasCheckpoint()) {
        state.replicas().put(notice.getCheckpoint().toBuilder().setWhole(false).build());
      } else {
        accept(notice);
      }
    }
  }

  @Override
  public Member.Load load() {
    return new Member.Load(state.nodes().presentHere(), rowRate.rowsPerSecond(), inFlight());
  }

  @Override
  public List<String> knownMembers() {
    return versionedStore
        .take(KNOWN_MEMBERS, KnownMembers.parser())
        .<List<String>>map(KnownMembers::getAddressesList)
        .orElse(List.of());
  }

  @Override
  public void remember(List<String> knownMembers) {
    versionedStore.put(
        KNOWN_MEMBERS, KnownMembers.newBuilder().addAllAddresses(knownMembers).build());
  }
}
