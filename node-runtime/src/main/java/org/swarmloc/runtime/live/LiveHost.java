package org.swarmloc.runtime.live;

import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.swarmloc.estimators.FilterFactory;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.text.Ids;
import org.swarmloc.runtime.cluster.HostedSwarm;
import org.swarmloc.runtime.cluster.Member;
import org.swarmloc.runtime.entity.Effects;
import org.swarmloc.runtime.entity.Stage;
import org.swarmloc.runtime.node.Address;
import org.swarmloc.runtime.node.AnchorSummaries;
import org.swarmloc.runtime.node.RowRouter;
import org.swarmloc.runtime.wire.AnchorStatus;
import org.swarmloc.runtime.wire.Checkpoint;
import org.swarmloc.runtime.wire.Envelope;
import org.swarmloc.runtime.wire.KnownMembers;
import org.swarmloc.runtime.wire.NodeStatus;
import org.swarmloc.runtime.wire.Notice;
import org.swarmloc.runtime.wire.ReplicationBatch;
import org.swarmloc.runtime.wire.Wake;

/**
 * Makes live entities, and passes their notices to the listener, the replicas and other members.
 */
final class LiveHost implements HostedSwarm {
  private static final Logger LOG = LoggerFactory.getLogger(LiveHost.class);

  /** An entity this far behind its peers does better to lose some of their ranges. */
  private static final int MAIL_LIMIT = 4096;

  private static final String KNOWN_MEMBERS = "members";

  private final boolean clustered;
  private final GuardedListener guardedListener;
  private final EntityEnvironment environment;
  private final VersionedStore versionedStore;
  private final CheckpointReplicas replicas;
  private final ReliableDelivery delivery;
  private final ReplicationBatcher batcher;
  private final LongSupplier seeds;
  private final RowRate rowRate = new RowRate();
  private final Map<Address, CheckpointedStage> running = new ConcurrentHashMap<>();

  /** The last statuses of the nodes that run here and are present. */
  private final Map<String, NodeStatus> present = new ConcurrentHashMap<>();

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
      ReplicationBatcher batcher,
      LongSupplier seeds) {
    this.seeds = seeds;
    this.site = site;
    this.clustered = settings.cluster().isPresent();
    this.guardedListener = new GuardedListener(listener);
    this.environment =
        new EntityEnvironment(this::site, filter, new AnchorSummaries(), settings::now);
    this.versionedStore = versionedStore;
    this.replicas =
        new CheckpointReplicas(
            clustered, versionedStore, environment.anchorSummaries(), guardedListener::fail);
    this.delivery = delivery;
    this.batcher = batcher;
    replicas.all().forEach(this::showAnchor);
  }

  Site site() {
    return site;
  }

  void setSite(Site changed) {
    if (changed != site) {
      site = changed;
    }
  }

  CheckpointReplicas replicas() {
    return replicas;
  }

  RowRate rowRate() {
    return rowRate;
  }

  int inFlight() {
    return clustered ? delivery.rows() : inFlight.get();
  }

  void addInFlight(int rows) {
    inFlight.addAndGet(rows);
  }

  @Override
  public Stage stageFor(Address entity) {
    var checkpointed =
        new CheckpointedStage(entity, environment, seeds.getAsLong(), replicas.get(entity));
    running.put(entity, checkpointed);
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
        inFlight.addAndGet(clustered ? 0 : -notice.getTaken());
      }
      case RECEIPT -> {
        if (!delivery.take(notice.getReceipt())) {
          share(notice);
        }
      }
      case NODE -> {
        NodeStatus status = notice.getNode();
        present.compute(
            status.getId(),
            (id, last) -> status.getPresence() == NodeStatus.Presence.PRESENT ? status : null);
        replicas.noteRunning(status.getId(), now());
        guardedListener.tell(to -> to.node(status));
        share(notice);
      }
      case ANCHOR -> {
        show(notice.getAnchor());
        share(notice);
      }
      case FORGOTTEN -> {
        present.remove(notice.getFrom());
        guardedListener.tell(to -> to.forgotten(notice.getFrom()));
        share(notice);
      }
      case CHECKPOINT -> {
        replicas.put(notice.getCheckpoint(), now());
        share(notice);
      }
      case HISTORY -> guardedListener.tell(to -> to.history(notice.getHistory()));
      case FAILURE -> guardedListener.fail(notice.getFrom(), notice.getFailure());
      default -> throw new IllegalArgumentException("unexpected notice " + notice.getBodyCase());
    }
  }

  private void share(Notice notice) {
    if (clustered) {
      batcher.add(notice);
    }
  }

  /** Takes what another member's entities have said. */
  void read(String from, ReplicationBatch batch) {
    double now = now();
    batch.getReceiptsList().forEach(delivery::take);
    for (Checkpoint checkpoint : batch.getCheckpointsList()) {
      if (!running.containsKey(Address.of(checkpoint))) {
        replicas.put(checkpoint, now);
      }
    }
    for (Checkpoint copy : batch.getCopiesList()) {
      if (!running.containsKey(Address.of(copy)) && replicas.putIfNewer(copy, now)) {
        showAnchor(copy);
        if (copy.hasNode() && !CheckpointReplicas.isPresent(copy)) {
          guardedListener.tell(to -> to.nodeElsewhere(copy.getNode().getStatus(), from));
        }
      }
    }
    for (NodeStatus status : batch.getNodesList()) {
      if (!running.containsKey(Address.node(status.getId()))) {
        replicas.noteRunning(status.getId(), now);
        guardedListener.tell(to -> to.nodeElsewhere(status, from));
      }
    }
    batch.getAnchorsList().forEach(this::show);
    batch.getForgottenList().forEach(node -> guardedListener.tell(to -> to.forgotten(node)));
  }

  /** Starts the nodes that are present, and that no member seems to run. */
  void wakeOwnerless(Consumer<Envelope> wire) {
    for (Address node : replicas.ownerless(now())) {
      wire.accept(node.envelope().setWake(Wake.getDefaultInstance()).build());
    }
  }

  /** All that another member may have missed. Each status is read only when its turn comes. */
  Iterator<Notice> briefing() {
    return Stream.concat(
            present.values().stream().map(status -> Notice.newBuilder().setNode(status).build()),
            replicas.all().stream().map(copy -> Notice.newBuilder().setCheckpoint(copy).build()))
        .iterator();
  }

  private void showAnchor(Checkpoint checkpoint) {
    if (checkpoint.hasAnchor() && RowRouter.isAnchor(site, checkpoint.getId())) {
      show(checkpoint.getAnchor().getStatus());
    }
  }

  private void show(AnchorStatus status) {
    environment.anchorSummaries().pin(status);
    guardedListener.tell(to -> to.anchor(status));
  }

  @Override
  public CompletionStage<?> release(Address entity) {
    running.remove(entity);
    if (!entity.isAnchor()) {
      present.remove(entity.id());
    }
    return clustered ? batcher.whenDelivered() : CompletableFuture.completedFuture(true);
  }

  /** Saves each entity, and sends it as a rival to whichever member runs it next. */
  @Override
  public void evicted(boolean still) {
    for (var entry : running.entrySet()) {
      Address entity = entry.getKey();
      if (still) {
        saveLast(entity, entry.getValue());
      }
      if (clustered) {
        replicas.get(entity).ifPresent(delivery::sendRival);
      }
    }
    running.clear();
    present.clear();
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
        replicas.put(notice.getCheckpoint().toBuilder().setWhole(false).build(), now());
      } else {
        accept(notice);
      }
    }
  }

  @Override
  public Member.Load load() {
    return new Member.Load(present.size(), rowRate.rowsPerSecond(), inFlight());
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

  private double now() {
    return environment.clock().getAsDouble();
  }
}
