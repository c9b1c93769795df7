package org.swarmloc.runtime.live;

import com.google.protobuf.ByteString;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import org.swarmloc.runtime.cluster.Members;
import org.swarmloc.runtime.node.Address;
import org.swarmloc.runtime.node.NodeMachine;
import org.swarmloc.runtime.wire.Checkpoint;
import org.swarmloc.runtime.wire.CopyRequest;
import org.swarmloc.runtime.wire.NodeStatus;
import org.swarmloc.runtime.wire.Notice;
import org.swarmloc.runtime.wire.Receipt;
import org.swarmloc.runtime.wire.ReceiptBatch;
import org.swarmloc.runtime.wire.StatusBatch;

/**
 * All that a member's entities tell the other members, and what it makes of theirs: statuses go to
 * all, checkpoints to those that keep them, and a receipt to its parcel's sender. Thread-safe.
 */
final class Replication {
  private static final String STATUSES = "swarm.statuses";
  private static final String RECEIPTS = "swarm.receipts";

  /** Between the messages for which rows or entities wait. */
  private static final Duration TICK = Duration.ofMillis(25);

  /** A message costs about as much as a status, so the rest gather for longer. */
  private static final int TICKS_PER_STATUSES = 4;

  private static final int TICKS_PER_COPIES = 16;

  private static final Duration REPEATS = Duration.ofMillis(100);

  private final SwarmState state;
  private final ReliableDelivery delivery;
  private final CopyExchange copies;
  private final StatusBatcher statuses = new StatusBatcher();
  private Map<String, ReceiptBatch.Builder> receipts = new TreeMap<>();
  private long ticks;

  Replication(SwarmState state, ReliableDelivery delivery) {
    this.state = state;
    this.delivery = delivery;
    copies = new CopyExchange(state.replicas(), state.nodes(), state::runsHere, state::now);
  }

  CopyExchange copies() {
    return copies;
  }

  /** Begins to talk to the others. Each chore that it hands over is to be run at its period. */
  void attend(Members members, BiConsumer<Duration, Runnable> repeat) {
    delivery.sendAs(members.view().self());
    members.serve(
        STATUSES,
        (from, bytes) -> {
          read(from, Deflated.read(StatusBatch.parser(), bytes));
          return CompletableFuture.completedFuture(ByteString.EMPTY);
        });
    members.serve(
        RECEIPTS,
        Members.reading(
            ReceiptBatch.parser(),
            (from, batch) -> batch.getReceiptsList().forEach(delivery::take)));
    members.serve(
        CopyExchange.TOPIC,
        (from, bytes) -> {
          CopyRequest request = Deflated.read(CopyRequest.parser(), bytes);
          request.getCopiesList().forEach(copy -> read(from, copy));
          request.getOwnStatusesList().forEach(status -> state.showElsewhere(status, from));
          request.getStatusesList().forEach(status -> learn(from, status));
          return CompletableFuture.completedFuture(copies.answer(from, request).toByteString());
        });
    members.onMeeting(copies::catchUp);
    repeat.accept(TICK, () -> tick(members));
    repeat.accept(REPEATS, delivery::repeat);
  }

  /** Takes what an entity of this member has said. */
  void share(Notice notice) {
    switch (notice.getBodyCase()) {
      case NODE -> statuses.add(notice.getNode());
      case ANCHOR -> statuses.add(notice.getAnchor());
      case FORGOTTEN -> statuses.forget(notice.getFrom());
      case CHECKPOINT -> copies.send(Address.of(notice.getCheckpoint()));
      case RECEIPT -> {
        boolean own = delivery.take(notice.getReceipt());
        copies.noteHearer(
            Address.node(notice.getFrom()), own ? "" : notice.getReceipt().getMember());
        if (!own) {
          queue(notice.getReceipt());
        }
      }
      default -> {}
    }
  }

  /** What an entity starts from, once its copies have been fetched. */
  Optional<Checkpoint> startOf(Address entity) {
    Optional<Checkpoint> copy =
        state
            .replicas()
            .get(entity)
            .map(
                it ->
                    it.getTime() > copies.lastLoss() ? it : it.toBuilder().setWhole(false).build());
    // A checkpoint may lag behind by a few seconds, and its filter is then the better start.
    double knownUntil =
        copy.map(it -> it.getLastHeard() + (it.getForgotten() ? 0 : LiveTime.MAX_AGE))
            .orElse(Double.NEGATIVE_INFINITY);
    Optional<NodeStatus> later =
        state
            .nodes()
            .status(entity.id())
            .filter(it -> !entity.isAnchor() && it.getLastHeard() > knownUntil);
    return later
        .map(
            it ->
                copy.orElse(Checkpoint.getDefaultInstance()).toBuilder()
                    .setWhole(false)
                    .setLaterStatus(it)
                    .build())
        .or(() -> copy);
  }

  void noteStopped(Address entity) {
    statuses.noteStopped(entity.id());
  }

  private synchronized void queue(Receipt receipt) {
    receipts
        .computeIfAbsent(receipt.getMember(), to -> ReceiptBatch.newBuilder())
        .addReceipts(receipt.toBuilder().clearMember());
  }

  private synchronized Map<String, ReceiptBatch.Builder> takeReceipts() {
    Map<String, ReceiptBatch.Builder> taken = receipts;
    receipts = new TreeMap<>();
    return taken;
  }

  private void tick(Members members) {
    takeReceipts().forEach((to, batch) -> members.tell(to, RECEIPTS, batch.build().toByteString()));
    if (ticks % TICKS_PER_STATUSES == 0) {
      for (StatusBatch batch : statuses.take(state.now())) {
        if (members.view().members().size() > 1) {
          members.tellAll(STATUSES, Deflated.of(batch));
        }
      }
    }
    copies.flush(members, ticks++ % TICKS_PER_COPIES == 0, this::read);
  }

  private void read(String from, StatusBatch batch) {
    batch.getNodesList().forEach(status -> state.showElsewhere(status, from));
    for (NodeStatus change : batch.getChangesList()) {
      state.showElsewhere(
          state
              .nodes()
              .status(change.getId())
              .map(before -> StatusBatcher.apply(before, change))
              .orElse(change),
          from);
    }
    batch.getAnchorsList().forEach(state::show);
  }

  private void read(String from, Checkpoint copy) {
    if (state.runsHere(Address.of(copy))
        || (copy.hasNode() && buryIfBygone(copy.getNode().getStatus()))
        || !state.replicas().putIfNewer(copy)) {
      return;
    }
    if (copy.hasAnchor()) {
      state.showAnchor(copy);
    } else if (copy.hasNode()) {
      learn(from, copy.getNode().getStatus());
      if (copy.getWhole()) {
        state.nodes().noteStopped(copy.getId());
      }
    } else if (copy.getForgotten()
        && state.nodes().status(copy.getId()).stream()
            .allMatch(it -> it.getLastHeard() <= copy.getLastHeard())) {
      state.forget(copy.getId());
    }
  }

  /** A status at second hand. That of a node which is present is shown when its owner gives it. */
  private void learn(String from, NodeStatus status) {
    Address node = Address.node(status.getId());
    Optional<Checkpoint> tombstone =
        state
            .replicas()
            .get(node)
            .filter(it -> it.getForgotten() && it.getLastHeard() >= status.getLastHeard());
    if (!state.runsHere(node)
        && tombstone.isEmpty()
        && !buryIfBygone(status)
        && state.nodes().putIfNewer(status, state.now())
        && !KnownNodes.isPresent(status)) {
      state.listener().tell(to -> to.nodeElsewhere(status, from));
    }
  }

  /** A member that was away for longer than tombstones are kept is given new ones. */
  private boolean buryIfBygone(NodeStatus status) {
    double lastHeard = status.getLastHeard();
    Address node = Address.node(status.getId());
    boolean bygone =
        lastHeard <= state.replicas().horizon()
            && (!KnownNodes.isPresent(status) || state.now() - lastHeard > NodeMachine.SILENCE)
            && state.nodes().status(node.id()).isEmpty()
            && state.replicas().get(node).isEmpty();
    if (bygone) {
      var tombstone =
          Checkpoint.newBuilder().setId(node.id()).setForgotten(true).setLastHeard(lastHeard);
      state
          .replicas()
          .put(
              tombstone
                  .setTime(state.now())
                  .setRevision(CheckpointedStage.revisionAfter(0, tombstone))
                  .build());
      copies.send(node);
    }
    return bygone;
  }
}
