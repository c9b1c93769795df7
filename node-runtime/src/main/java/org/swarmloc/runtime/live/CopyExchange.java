package org.swarmloc.runtime.live;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.DoubleSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.swarmloc.runtime.cluster.ClusterView;
import org.swarmloc.runtime.cluster.Member;
import org.swarmloc.runtime.cluster.Members;
import org.swarmloc.runtime.live.CopyLink.Kind;
import org.swarmloc.runtime.node.Address;
import org.swarmloc.runtime.wire.Checkpoint;
import org.swarmloc.runtime.wire.CopyReply;
import org.swarmloc.runtime.wire.CopyRequest;

/**
 * Sends checkpoints to the members that are to keep them, and fetches them for entities that start
 * here. It waits for a member's answer for as long as that member is in the cluster. Anchors are
 * few and tombstones small, so those go to all. Any thread may ask for something; the work is done
 * in {@link #flush}, whose calls must not overlap.
 */
final class CopyExchange {
  static final String TOPIC = "swarm.copies";

  /** A request is sent again after this, and the time that its bytes take on a slow radio link. */
  private static final Duration TIMEOUT = Duration.ofSeconds(1);

  private static final int USUAL_COPY_BYTES = 64 << 10;
  private static final int BYTES_PER_MILLISECOND = 200;

  /**
   * A copy that its node's owner has not renewed for this many seconds goes to its resting place.
   */
  private static final double AT_REST = 15;

  private final CheckpointReplicas replicas;
  private final KnownNodes nodes;
  private final Predicate<Address> runsHere;
  private final DoubleSupplier clock;
  private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();

  /** For the nodes that run here and whose rows come in elsewhere, that member. */
  private final Map<Address, String> hearers = new ConcurrentHashMap<>();

  private final Set<String> caughtUpWith = ConcurrentHashMap.newKeySet();
  private volatile boolean caughtUp;
  private volatile boolean idle;
  private volatile double lastLoss = Double.NEGATIVE_INFINITY;

  // These belong to the calls of flush.
  private final Map<String, CopyLink> links = new TreeMap<>();
  private CopyHolders holders = new CopyHolders(List.of());
  private String self = "";
  private double sweptAt;

  CopyExchange(
      CheckpointReplicas replicas,
      KnownNodes nodes,
      Predicate<Address> runsHere,
      DoubleSupplier clock) {
    this.replicas = replicas;
    this.nodes = nodes;
    this.runsHere = runsHere;
    this.clock = clock;
  }

  /** Completes when every other member has been asked for a newer copy. */
  CompletionStage<?> fetch(Address entity) {
    return later(() -> addTo(links.keySet(), Kind.FETCH_COPY, entity, true));
  }

  /** Sends the entity's latest checkpoint soon. */
  void send(Address entity) {
    tasks.add(
        () -> {
          var unused = addTo(holdersOf(entity), Kind.SEND_COPY, entity, false);
        });
  }

  /** Sends it at once, and completes when those that keep it have it. */
  CompletionStage<?> handOver(Address entity) {
    return later(
        () -> {
          Collection<String> to = holdersOf(entity);
          hearers.remove(entity);
          return addTo(to, Kind.SEND_COPY, entity, true);
        });
  }

  /** Sends a member that is new, or has been out of touch, all that it may have missed. */
  void catchUp(String member) {
    tasks.add(
        () -> {
          CopyLink link = links.get(member);
          if (link == null) {
            return;
          }
          for (Checkpoint copy : replicas.all()) {
            if (isForAll(copy) || holders.atRest(Address.of(copy)).contains(member)) {
              var unused = link.add(Kind.SEND_COPY, Address.of(copy), false);
            }
          }
          for (String node : nodes.ids()) {
            var unused = link.add(Kind.SEND_STATUS, Address.node(node), nodes.isPresentHere(node));
          }
          var unused = link.add(Kind.END_CATCH_UP, Address.node(""), false);
        });
  }

  /** The member is empty if it is this one. */
  void noteHearer(Address node, String member) {
    if (member.isEmpty()) {
      hearers.remove(node);
    } else {
      hearers.put(node, member);
    }
  }

  /** Answers what the request asks for. Its copies and statuses are the caller's to take. */
  CopyReply answer(String from, CopyRequest request) {
    if (request.getCaughtUp()) {
      caughtUpWith.add(from);
    }
    var reply = CopyReply.newBuilder();
    int bytes = 0;
    for (int i = 0; i < request.getWantedCount() && bytes < CopyLink.PAGE_BYTES; i++) {
      Checkpoint wanted = request.getWanted(i);
      Checkpoint own = replicas.get(Address.of(wanted)).orElse(wanted);
      if (own.getRevision() > wanted.getRevision()) {
        reply.addCopies(own);
        bytes += own.getSerializedSize();
      }
      reply.setAnswered(i + 1);
    }
    return reply.build();
  }

  /** Until then, what this member had in its store may be out of date. */
  boolean hasCaughtUp() {
    return caughtUp;
  }

  boolean isIdle() {
    return idle && tasks.isEmpty();
  }

  /** When a member was last lost. It may have gone on from any checkpoint before then. */
  double lastLoss() {
    return lastLoss;
  }

  /** Does what has been asked for, and sends the requests that are due. */
  void flush(Members members, boolean routineIsDue, CopyReader reader) {
    ClusterView view = members.view();
    self = view.self();
    updateLinks(view);
    // Until it is up, its list of the members is not whole.
    if (view.members().stream()
        .anyMatch(it -> it.address().equals(self) && it.status() == Member.Status.JOINING)) {
      return;
    }
    idle = false;
    changeHolders(CopyHolders.of(view));
    for (Runnable task; (task = tasks.poll()) != null; ) {
      task.run();
    }
    if (Math.abs(clock.getAsDouble() - sweptAt) >= AT_REST) {
      sweep();
    }
    links.forEach(
        (member, link) ->
            link.nextRequest(routineIsDue).ifPresent(it -> ask(members, member, link, it, reader)));
    idle = links.values().stream().allMatch(CopyLink::isIdle);
    if (!caughtUp) {
      caughtUp =
          holders.members().stream().allMatch(it -> it.equals(self) || caughtUpWith.contains(it));
    }
  }

  /** Takes a copy that has been fetched. */
  interface CopyReader {
    void read(String from, Checkpoint copy);
  }

  private static void ask(
      Members members, String member, CopyLink link, CopyRequest request, CopyReader reader) {
    var unused =
        members
            .ask(member, TOPIC, Deflated.of(request), timeoutOf(request))
            .thenApply(
                replies -> {
                  Optional<CopyReply> reply =
                      Optional.ofNullable(replies.answers().get(member))
                          .map(bytes -> Members.parse(CopyReply.parser(), bytes));
                  reply.ifPresent(
                      it -> it.getCopiesList().forEach(copy -> reader.read(member, copy)));
                  return reply;
                })
            .exceptionally(damaged -> Optional.empty())
            .thenAccept(link::finish);
  }

  /** Where copies are wanted, the reply may be long too. */
  private static Duration timeoutOf(CopyRequest request) {
    long expected =
        Math.min(CopyLink.PAGE_BYTES, (long) request.getWantedCount() * USUAL_COPY_BYTES);
    return TIMEOUT.plusMillis((request.getSerializedSize() + expected) / BYTES_PER_MILLISECOND);
  }

  private void updateLinks(ClusterView view) {
    List<String> gone = new ArrayList<>(links.keySet());
    for (Member member : view.members()) {
      if (member.status() == Member.Status.LOST) {
        lastLoss = links.containsKey(member.address()) ? clock.getAsDouble() : lastLoss;
      } else if (!member.address().equals(self)) {
        links.computeIfAbsent(member.address(), name -> new CopyLink(replicas, nodes));
        gone.remove(member.address());
      }
    }
    gone.forEach(member -> Optional.ofNullable(links.remove(member)).ifPresent(CopyLink::abandon));
  }

  /** Where a member that kept a node's copy has gone, the next in rank gets one. */
  private void changeHolders(CopyHolders next) {
    CopyHolders before = holders;
    holders = next;
    if (next.members().containsAll(before.members())) {
      return;
    }
    for (Checkpoint copy : replicas.all()) {
      if (!isForAll(copy)) {
        Address node = Address.of(copy);
        List<String> to = new ArrayList<>(next.atRest(node));
        // The last in rank has none if the owner kept one, and a node that is gone gets no new
        // owner.
        boolean present = KnownNodes.isPresent(copy.getNode().getStatus());
        before.atRest(node).stream()
            .limit(CopyHolders.COPIES - (present ? 0 : 1))
            .forEach(to::remove);
        var unused = addTo(to, Kind.SEND_COPY, node, false);
      }
    }
  }

  /** Gives up the copies that are no longer this member's, once those whose they are have them. */
  private void sweep() {
    sweptAt = clock.getAsDouble();
    if (holders.members().size() <= CopyHolders.COPIES) {
      return;
    }
    for (Checkpoint copy : replicas.all()) {
      Address node = Address.of(copy);
      if (isForAll(copy) || runsHere.test(node) || sweptAt - copy.getTime() < AT_REST) {
        continue;
      }
      List<String> to = holders.atRest(node);
      if (!to.contains(self)) {
        var unused =
            addTo(to, Kind.SEND_COPY, node, false)
                .thenAccept(
                    kept -> {
                      if (kept && !runsHere.test(node)) {
                        replicas.drop(copy);
                      }
                    });
      }
    }
  }

  private Collection<String> holdersOf(Address entity) {
    return replicas
        .get(entity)
        .<Collection<String>>map(
            copy ->
                isForAll(copy)
                    ? links.keySet()
                    : holders.beside(self, entity, hearers.getOrDefault(entity, self)))
        .orElse(List.of());
  }

  private static boolean isForAll(Checkpoint copy) {
    return !copy.hasNode();
  }

  /** Completes with whether all of them have answered. */
  private CompletableFuture<Boolean> addTo(
      Collection<String> members, Kind kind, Address entity, boolean urgent) {
    CompletableFuture<Boolean> all = CompletableFuture.completedFuture(true);
    for (String member : members) {
      CopyLink link = links.get(member);
      if (link != null) {
        all = all.thenCombine(link.add(kind, entity, urgent), Boolean::logicalAnd);
      }
    }
    return all;
  }

  private CompletionStage<?> later(Supplier<CompletionStage<?>> task) {
    var turn = new CompletableFuture<Boolean>();
    CompletionStage<?> done = turn.thenCompose(now -> task.get());
    tasks.add(() -> turn.complete(true));
    return done;
  }
}
