package org.swarmloc.runtime.live;

import com.google.protobuf.ByteString;
import java.time.Duration;
import java.util.Collection;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.swarmloc.runtime.cluster.Members;
import org.swarmloc.runtime.node.Address;
import org.swarmloc.runtime.wire.Notice;
import org.swarmloc.runtime.wire.ReplicationBatch;

/**
 * Tells the other members what this one's entities say, in batches that hold only the latest of
 * each kind for each entity. Thread-safe.
 */
final class ReplicationBatcher {
  static final String TOPIC = "swarm.replication";

  /** A batch is closed once it is this long. */
  private static final int PAGE_BYTES = 1 << 20;

  /** How long a hand-over waits for a member to confirm that it has the checkpoint. */
  private static final Duration CONFIRM = Duration.ofSeconds(2);

  private static final Duration PAGE_TIMEOUT = Duration.ofSeconds(10);

  /** What a newer notice replaces. A node's status and the word that it is forgotten are one. */
  private record Subject(Notice.BodyCase kind, Object of) {}

  private Map<Subject, Notice> pending = new LinkedHashMap<>();
  private @Nullable CompletableFuture<Boolean> confirmation;

  synchronized void add(Notice notice) {
    Subject subject =
        switch (notice.getBodyCase()) {
          case FORGOTTEN -> new Subject(Notice.BodyCase.NODE, notice.getFrom());
          case CHECKPOINT -> new Subject(notice.getBodyCase(), Address.of(notice.getCheckpoint()));
          case RECEIPT -> new Subject(notice.getBodyCase(), notice.getReceipt());
          default -> new Subject(notice.getBodyCase(), notice.getFrom());
        };
    pending.put(subject, notice);
  }

  /**
   * Completes when the reachable members have all that was added so far, or have had their time.
   */
  synchronized CompletionStage<?> whenDelivered() {
    if (confirmation == null) {
      confirmation = new CompletableFuture<>();
    }
    return confirmation;
  }

  /** Sends what has gathered. Calls must not overlap. */
  void publish(Members members) {
    Collection<Notice> notices;
    CompletableFuture<Boolean> waiting;
    synchronized (this) {
      notices = pending.values();
      pending = new LinkedHashMap<>();
      waiting = confirmation;
      confirmation = null;
    }
    Iterator<Notice> rest = notices.iterator();
    while (rest.hasNext()) {
      members.tellAll(TOPIC, page(rest, false));
    }
    if (waiting != null) {
      // Messages keep their order, so the answer to an empty one vouches for those before it.
      var unused =
          members.askAll(TOPIC, ByteString.EMPTY, CONFIRM).thenRun(() -> waiting.complete(true));
    }
  }

  /** Sends one member what it may have missed, a page at a time, as fast as it takes them. */
  static void brief(Members members, String member, Iterator<Notice> notices) {
    if (notices.hasNext()) {
      var unused =
          members
              .ask(member, TOPIC, page(notices, true), PAGE_TIMEOUT)
              .thenAccept(
                  replies -> {
                    if (replies.missing().isEmpty()) {
                      brief(members, member, notices);
                    }
                  });
    }
  }

  private static ByteString page(Iterator<Notice> notices, boolean copies) {
    var page = ReplicationBatch.newBuilder();
    for (int bytes = 0; bytes < PAGE_BYTES && notices.hasNext(); ) {
      Notice notice = notices.next();
      bytes += notice.getSerializedSize();
      switch (notice.getBodyCase()) {
        case NODE -> page.addNodes(notice.getNode());
        case ANCHOR -> page.addAnchors(notice.getAnchor());
        case FORGOTTEN -> page.addForgotten(notice.getFrom());
        case RECEIPT -> page.addReceipts(notice.getReceipt());
        case CHECKPOINT ->
            (copies ? page.addCopiesBuilder() : page.addCheckpointsBuilder())
                .mergeFrom(notice.getCheckpoint());
        default -> throw new IllegalArgumentException("unexpected notice " + notice.getBodyCase());
      }
    }
    return page.build().toByteString();
  }
}
