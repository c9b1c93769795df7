package org.swarmloc.runtime.cluster;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.swarmloc.runtime.wire.Envelope;
import org.swarmloc.runtime.wire.LoadReport;
import org.swarmloc.runtime.wire.MemberMessage;

/**
 * All that a member decides about its cluster. In each round it downs those that it cannot reach,
 * and looks for other sides. To join one, it stops its actor system and starts another. It has no
 * thread or socket of its own, so a simulation runs it too. Thread-safe, but rounds must not
 * overlap.
 */
public final class Membership {
  public static final Duration ROUND = Duration.ofMillis(250);

  /** Of all that members say to each other. Release 1's, which it does not state, is 1. */
  static final int FORMAT = 2;

  private static final String LOAD_TOPIC = "swarm.load";
  private static final int ROUNDS_PER_REPORT = 4;

  /** Catching up is work too, so a member that is too busy for its messages does it seldom. */
  private static final int ROUNDS_PER_CATCH_UP = 20;

  /** Seconds for which a member that stops waits for its shards to move, and then for its leave. */
  static final double DRAIN_SECONDS = 20;

  static final double LEAVE_SECONDS = 10;

  /** The clock, the timer and the thread of the handlers, which takes its work in order. */
  public interface Timing extends Executor {
    /** In seconds, by a clock that is never set. */
    double now();

    <T> void completeAfter(Duration delay, CompletableFuture<T> future, T value);
  }

  /** Starts actor systems. */
  @FunctionalInterface
  public interface Systems {
    ClusterSystem start(ShardPlacement placement, Consumer<MemberMessage> reader);
  }

  /** An actor system, and what is decided afresh in each. */
  private record Attempt(
      ClusterSystem system, PartitionDiscovery discovery, Downing downing, double began) {}

  private final String self;
  private final Logger log;
  private final HostedSwarm hosted;
  private final Systems systems;
  private final Timing timing;
  private final boolean discovers;
  private final MemberDirectory directory;
  private final MemberRpc rpc;
  private final HeardRows heardRows;
  private final ShardPlacement placement;
  private final Set<String> ofOtherReleases = ConcurrentHashMap.newKeySet();
  private final CompletableFuture<Boolean> up = new CompletableFuture<>();
  private final CompletableFuture<Boolean> left = new CompletableFuture<>();
  private volatile Attempt attempt;
  private volatile double leaveBy = Double.POSITIVE_INFINITY;

  // These belong to the rounds.
  private final Map<Long, Boolean> inTouch = new HashMap<>();
  private List<String> remembered;
  private String asked = "";
  private double askedAt;
  private long rounds;
  private @Nullable CompletableFuture<?> departure;

  /**
   * Starts the first actor system.
   *
   * @param seed must differ for every process
   * @param log hears of members that come and go
   */
  public Membership(
      String self,
      ClusterSettings settings,
      HostedSwarm hosted,
      Systems systems,
      Timing timing,
      long seed,
      Logger log) {
    this.self = self;
    this.log = log;
    this.hosted = hosted;
    this.systems = systems;
    this.timing = timing;
    remembered = hosted.knownMembers();
    directory = new MemberDirectory(self, settings.join(), remembered, log);
    discovers = settings.discover().isPresent();
    heardRows = new HeardRows(timing.now());
    placement = new ShardPlacement(directory::view, timing::now);
    rpc =
        new MemberRpc(
            directory::view,
            (to, piece) -> post(to, MemberMessage.newBuilder().setPiece(piece)),
            timing,
            seed,
            Runtime.getRuntime().maxMemory() / 8);
    rpc.serve(LOAD_TOPIC, Members.reading(LoadReport.parser(), this::hear));
    attempt = begin();
  }

  private Attempt begin() {
    var discovery = new PartitionDiscovery(self);
    ClusterSystem system = systems.start(placement, message -> read(message, discovery));
    return new Attempt(system, discovery, new Downing(self), now());
  }

  private void read(MemberMessage message, PartitionDiscovery discovery) {
    String from = message.getFrom();
    if (message.getFormat() != FORMAT) {
      if (ofOtherReleases.add(from)) {
        log.error(
            "Refusing to form a cluster with {}: it speaks format {}, and this release format {}."
                + " Releases cannot be mixed: stop every member, upgrade all, and start them again",
            from,
            Math.max(1, message.getFormat()),
            FORMAT);
      }
    } else if (message.hasProbe()) {
      discovery.hear(from, message.getProbe(), now());
    } else if (message.hasPiece()) {
      rpc.receive(from, message.getPiece());
    }
  }

  private void hear(String from, LoadReport report) {
    directory.hear(from, report);
    placement.hear(from, report);
  }

  private void post(String to, MemberMessage.Builder message) {
    attempt.system().send(to, message.setFrom(self).setFormat(FORMAT).build());
  }

  /** To be called every {@link #ROUND}. */
  public void round() {
    ClusterSystem system = attempt.system();
    if (system.isOver()) {
      if (isLeaving()) {
        left.complete(true);
      } else {
        beginAgain("the others have written this member off");
      }
      return;
    }
    List<ClusterSystem.Peer> peers = system.peers();
    directory.update(peers, now());
    attempt.downing().judge(peers).forEach(system::down);
    if (rounds++ % ROUNDS_PER_REPORT == 0) {
      report();
    }
    if (isLeaving()) {
      depart(system);
      return;
    }
    if (peers.stream()
        .anyMatch(peer -> peer.name().equals(self) && peer.status() == Member.Status.UP)) {
      settle(peers);
    }
    findSides(system, attempt.discovery(), directory.side());
  }

  private void depart(ClusterSystem system) {
    boolean late = now() > leaveBy;
    if (departure == null && (late || hosted.isDrained() || !hasSuccessor())) {
      departure = system.leave();
      leaveBy = now() + LEAVE_SECONDS;
      late = false;
    }
    if (departure != null && (late || departure.isDone() || !hasSuccessor())) {
      left.complete(true);
    }
  }

  private void settle(List<ClusterSystem.Peer> peers) {
    up.complete(true);
    inTouch.keySet().retainAll(peers.stream().map(ClusterSystem.Peer::id).toList());
    for (ClusterSystem.Peer peer : peers) {
      boolean touch = peer.status() == Member.Status.UP;
      Boolean before = inTouch.get(peer.id());
      if (touch && !Boolean.TRUE.equals(before) && !peer.name().equals(self)) {
        rpc.met(peer.name(), before != null);
      }
      if (touch || before != null) {
        inTouch.put(peer.id(), touch);
      }
    }
    if (rounds % ROUNDS_PER_CATCH_UP == 0) {
      rpc.takeMissed().stream().filter(company()::contains).forEach(it -> rpc.met(it, true));
    }
    if (!remembered.equals(directory.others())) {
      remembered = directory.others();
      hosted.remember(remembered);
    }
  }

  private void findSides(ClusterSystem system, PartitionDiscovery discovery, List<String> side) {
    Set<String> absent = directory.absent();
    discovery
        .probes(side, absent, now())
        .forEach((to, probe) -> post(to, MemberMessage.newBuilder().setProbe(probe)));
    system.takeQuarantines().stream().filter(side::contains).forEach(system::down);
    discovery.inOtherClusters(side, now()).forEach(system::down);
    if (side.isEmpty()) {
      discovery
          .choose(absent, now() - Math.max(attempt.began(), askedAt))
          .filter(it -> !it.equals(asked))
          .filter(
              it ->
                  !it.equals(self)
                      || !discovers
                      || now() - attempt.began() >= PartitionDiscovery.SEARCH)
          .ifPresent(it -> join(it, absent));
    } else if (discovery.isOutranked(side, now())) {
      beginAgain("there is a larger side to join");
    }
  }

  private void join(String member, Set<String> absent) {
    if (member.equals(self) && !absent.isEmpty()) {
      log.info("Starting a cluster at {}, and still looking for {}", member, absent);
    }
    asked = member;
    askedAt = now();
    attempt.system().join(member);
  }

  private void beginAgain(String why) {
    if (isLeaving()) {
      return;
    }
    log.info("Joining afresh: {}", why);
    stop();
    inTouch.clear();
    asked = "";
    directory.update(List.of(), now());
    attempt = begin();
  }

  /** Stops the actor system, with whatever it still runs. */
  public void stop() {
    hosted.evicted(attempt.system().stop());
  }

  private void report() {
    Member.Load load = hosted.load();
    var report =
        LoadReport.newBuilder()
            .setNodes(load.nodes())
            .setRowsPerSecond(load.rowsPerSecond())
            .setRowsInFlight(load.rowsInFlight())
            .setLeaving(isLeaving());
    heardRows.report(report, now());
    hear(self, report.build());
    rpc.tellAll(LOAD_TOPIC, report.build().toByteString());
  }

  private List<String> company() {
    return directory.side().stream().filter(name -> !name.equals(self)).toList();
  }

  /** Whether some other member is staying, and so can take this one's entities. */
  private boolean hasSuccessor() {
    return directory.view().members().stream()
        .anyMatch(
            member ->
                !member.address().equals(self)
                    && (member.status() == Member.Status.UP
                        || member.status() == Member.Status.JOINING));
  }

  private boolean isLeaving() {
    return leaveBy < Double.POSITIVE_INFINITY;
  }

  private double now() {
    return timing.now();
  }

  /** Delivers at most once, to whichever member has the entity. */
  public void send(Envelope mail) {
    attempt.system().post(mail);
  }

  /** Counts rows that this member has taken in, which draw their entity to it. */
  public void countHeard(Envelope rows) {
    heardRows.count(rows);
  }

  /** Looks for a server that has announced itself on the local network. */
  void discover(HostPort address) {
    directory.discover(address.toString());
  }

  public Members members() {
    return rpc;
  }

  /** Completes when this member is first up. */
  public CompletionStage<?> whenUp() {
    return up;
  }

  /**
   * Has the shards moved away a few at a time, and then leaves. The rounds must go on meanwhile.
   */
  public CompletableFuture<?> leave() {
    leaveBy = now() + DRAIN_SECONDS;
    if (company().isEmpty()) {
      left.complete(true);
    } else {
      report();
    }
    return left;
  }
}
