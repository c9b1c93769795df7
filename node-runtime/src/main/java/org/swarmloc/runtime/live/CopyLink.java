package org.swarmloc.runtime.live;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.swarmloc.runtime.node.Address;
import org.swarmloc.runtime.wire.Checkpoint;
import org.swarmloc.runtime.wire.CopyReply;
import org.swarmloc.runtime.wire.CopyRequest;

/**
 * What this member still has to send to another, or to ask of it. One request is under way at a
 * time, and what it holds is done only when the answer has come. An item is a name, whose value is
 * read when its turn comes, so a slow member gets only the latest. Thread-safe.
 */
final class CopyLink {
  /** A request or a reply is closed once it is this long. */
  static final int PAGE_BYTES = 1 << 20;

  private static final int PAGE_ITEMS = 4096;

  enum Kind {
    SEND_COPY,
    FETCH_COPY,
    SEND_STATUS,
    /** Says that all before it has been sent. Its entity means nothing. */
    END_CATCH_UP
  }

  private record Item(Kind kind, Address entity) {}

  private record Job(Item item, CompletableFuture<Boolean> done, boolean urgent) {}

  private final CheckpointReplicas replicas;
  private final KnownNodes nodes;

  /** Those that an entity waits for, and the rest. */
  private final Map<Item, Job> urgent = new LinkedHashMap<>();

  private final Map<Item, Job> routine = new LinkedHashMap<>();
  private final List<Job> underWay = new ArrayList<>();

  CopyLink(CheckpointReplicas replicas, KnownNodes nodes) {
    this.replicas = replicas;
    this.nodes = nodes;
  }

  /** Completes with true when the member has answered, and with false if it has gone. */
  synchronized CompletableFuture<Boolean> add(Kind kind, Address entity, boolean isUrgent) {
    var item = new Item(kind, entity);
    return (isUrgent ? urgent : routine)
        .computeIfAbsent(item, it -> new Job(it, new CompletableFuture<>(), isUrgent))
        .done();
  }

  synchronized boolean isIdle() {
    return urgent.isEmpty() && routine.isEmpty() && underWay.isEmpty();
  }

  /** Empty if one is under way, or nothing is due. */
  synchronized Optional<CopyRequest> nextRequest(boolean routineIsDue) {
    if (!underWay.isEmpty() || (urgent.isEmpty() && (routine.isEmpty() || !routineIsDue))) {
      return Optional.empty();
    }
    var request = CopyRequest.newBuilder();
    int bytes = 0;
    for (Map<Item, Job> queue : List.of(urgent, routine)) {
      var jobs = queue.values().iterator();
      while (jobs.hasNext() && bytes < PAGE_BYTES && underWay.size() < PAGE_ITEMS) {
        Job job = jobs.next();
        jobs.remove();
        underWay.add(job);
        bytes += write(job.item(), request);
      }
    }
    return Optional.of(request.build());
  }

  /** Gives the bytes that it added, if they are many. */
  private int write(Item item, CopyRequest.Builder request) {
    Address entity = item.entity();
    Optional<Checkpoint> copy = replicas.get(entity);
    return switch (item.kind()) {
      case SEND_COPY -> {
        copy.ifPresent(request::addCopies);
        yield copy.map(Checkpoint::getSerializedSize).orElse(0);
      }
      case FETCH_COPY -> {
        long revision = copy.map(Checkpoint::getRevision).orElse(0L);
        request.addWanted(
            Checkpoint.newBuilder()
                .setId(entity.id())
                .setOfAnchor(entity.isAnchor())
                .setRevision(revision));
        yield 0;
      }
      case SEND_STATUS -> {
        var status = nodes.status(entity.id());
        status.ifPresent(
            nodes.isPresentHere(entity.id()) ? request::addOwnStatuses : request::addStatuses);
        yield status.map(it -> it.getSerializedSize()).orElse(0);
      }
      case END_CATCH_UP -> {
        request.setCaughtUp(true);
        yield 0;
      }
    };
  }

  /** Ends the request that is under way. What the reply does not cover is queued again. */
  void finish(Optional<CopyReply> reply) {
    List<Job> done = new ArrayList<>();
    synchronized (this) {
      int answered = reply.map(CopyReply::getAnswered).orElse(0);
      for (Job job : underWay) {
        if (reply.isPresent() && (job.item().kind() != Kind.FETCH_COPY || answered-- > 0)) {
          done.add(job);
        } else {
          var unused =
              add(job.item().kind(), job.item().entity(), job.urgent())
                  .thenAccept(job.done()::complete);
        }
      }
      underWay.clear();
    }
    done.forEach(job -> job.done().complete(true));
  }

  /** The member is no longer in the cluster. */
  void abandon() {
    List<Job> jobs = new ArrayList<>();
    synchronized (this) {
      jobs.addAll(underWay);
      jobs.addAll(urgent.values());
      jobs.addAll(routine.values());
      underWay.clear();
      urgent.clear();
      routine.clear();
    }
    jobs.forEach(job -> job.done().complete(false));
  }
}
