package org.swarmloc.runtime.cluster;

import com.typesafe.config.Config;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.swarmloc.runtime.entity.Swarm;
import org.swarmloc.runtime.wire.Envelope;
import org.swarmloc.runtime.wire.LoadReport;
import org.swarmloc.runtime.wire.MemberMessage;

/**
 * Hosts the actors of a cluster member. Four times a second it looks at the cluster, downs those
 * that it cannot reach, and looks for other sides. To join one, it stops its actor system and
 * starts another.
 */
public final class ClusterMemberHost implements ActorHost {
  private static final Logger LOG = LoggerFactory.getLogger(ClusterMemberHost.class);

  private static final Duration ROUND = Duration.ofMillis(250);
  private static final int ROUNDS_PER_REPORT = 4;

  /** An actor system, and what is decided afresh in each. */
  private record Attempt(
      MemberSystem system, PartitionDiscovery discovery, Downing downing, double began) {}

  private final long born = System.nanoTime();
  private final HostedSwarm hosted;
  private final RemotingSetup transport;
  private final MemberDirectory directory;
  private final MemberRpc rpc;
  private final CompletableFuture<Boolean> up = new CompletableFuture<>();
  private final Runnable stopRounds;
  private volatile Attempt attempt;
  private volatile boolean leaving;
  private volatile boolean closed;

  // These belong to the thread of the rounds.
  private final Map<Long, Boolean> inTouch = new HashMap<>();
  private List<String> remembered;
  private String asked = "";
  private double askedAt;
  private long rounds;

  /**
   * Starts to listen, and to look for a cluster.
   *
   * @throws BadInputException if the port cannot be had, or the credentials cannot be used
   */
  public ClusterMemberHost(HostedSwarm hosted, ClusterSettings settings, Config pekko) {
    this.hosted = hosted;
    transport = RemotingSetup.of(settings, pekko);
    remembered = hosted.knownMembers();
    directory = new MemberDirectory(transport.self(), settings.join(), remembered);
    rpc =
        new MemberRpc(
            directory::view, (to, piece) -> post(to, MemberMessage.newBuilder().setPiece(piece)));
    attempt = begin();
    stopRounds = Daemons.repeat("swarmloc-membership", ROUND, this::round);
  }

  private Attempt begin() {
    var discovery = new PartitionDiscovery(transport.self());
    var system =
        new MemberSystem(
            hosted, transport.config(), transport.setup(), message -> read(message, discovery));
    return new Attempt(system, discovery, new Downing(transport.self()), now());
  }

  private void read(MemberMessage message, PartitionDiscovery discovery) {
    switch (message.getBodyCase()) {
      case PROBE -> discovery.hear(message.getFrom(), message.getProbe(), now());
      case LOAD -> directory.hear(message.getFrom(), message.getLoad());
      case PIECE -> rpc.receive(message.getFrom(), message.getPiece());
      default ->
          LOG.debug("{} sent a kind of message that this release does not know", message.getFrom());
    }
  }

  private void post(String to, MemberMessage.Builder message) {
    attempt.system().send(to, message.setFrom(transport.self()).build());
  }

  private void round() {
    MemberSystem system = attempt.system();
    if (system.isOver()) {
      beginAgain("the others have written this member off");
      return;
    }
    List<MemberSystem.Peer> peers = system.peers();
    directory.update(peers, now());
    attempt.downing().judge(peers).forEach(system::down);
    if (rounds++ % ROUNDS_PER_REPORT == 0) {
      report();
    }
    if (leaving) {
      return;
    }
    if (peers.stream()
        .anyMatch(
            peer -> peer.name().equals(transport.self()) && peer.status() == Member.Status.UP)) {
      settle(peers);
    }
    findSides(system, attempt.discovery(), directory.side());
  }

  private void settle(List<MemberSystem.Peer> peers) {
    if (rounds % ROUNDS_PER_REPORT == 0 || !up.isDone()) {
      attempt.system().swarm().locateShards();
    }
    up.complete(true);
    inTouch.keySet().retainAll(peers.stream().map(MemberSystem.Peer::id).toList());
    for (MemberSystem.Peer peer : peers) {
      boolean touch = peer.status() == Member.Status.UP;
      Boolean before = inTouch.get(peer.id());
      if (touch && !Boolean.TRUE.equals(before) && !peer.name().equals(transport.self())) {
        rpc.met(peer.name(), before != null);
      }
      if (touch || before != null) {
        inTouch.put(peer.id(), touch);
      }
    }
    if (!remembered.equals(directory.others())) {
      remembered = directory.others();
      hosted.remember(remembered);
    }
  }

  private void findSides(MemberSystem system, PartitionDiscovery discovery, List<String> side) {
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
          .ifPresent(it -> join(it, absent));
    } else if (discovery.isOutranked(side, now())) {
      beginAgain("there is a larger side to join");
    }
  }

  private void join(String member, Set<String> absent) {
    if (member.equals(transport.self()) && !absent.isEmpty()) {
      LOG.info("Starting a cluster at {}, and still looking for {}", member, absent);
    }
    asked = member;
    askedAt = now();
    attempt.system().join(member);
  }

  private void beginAgain(String why) {
    if (leaving) {
      return;
    }
    LOG.info("Joining afresh: {}", why);
    end();
    inTouch.clear();
    asked = "";
    directory.update(List.of(), now());
    attempt = begin();
  }

  private void end() {
    Swarm swarm = attempt.system().swarm();
    swarm.close();
    hosted.evicted(!swarm.isRunning());
  }

  private void report() {
    Member.Load load = hosted.load();
    var report =
        LoadReport.newBuilder()
            .setNodes(load.nodes())
            .setRowsPerSecond(load.rowsPerSecond())
            .setRowsInFlight(load.rowsInFlight())
            .setLeaving(leaving)
            .build();
    directory.hear(transport.self(), report);
    company().forEach(to -> post(to, MemberMessage.newBuilder().setLoad(report)));
  }

  private List<String> company() {
    return directory.side().stream().filter(name -> !name.equals(transport.self())).toList();
  }

  /** Whether some other member is staying, and so can take this one's entities. */
  private boolean hasSuccessor() {
    return directory.view().members().stream()
        .anyMatch(
            member ->
                !member.address().equals(transport.self())
                    && (member.status() == Member.Status.UP
                        || member.status() == Member.Status.JOINING));
  }

  /** In seconds, by a clock that is never set. */
  private double now() {
    return (System.nanoTime() - born) / 1e9;
  }

  @Override
  public void send(Envelope mail) {
    attempt.system().swarm().send(mail);
  }

  @Override
  public Members members() {
    return rpc;
  }

  @Override
  public CompletionStage<?> whenUp() {
    return up;
  }

  @Override
  public boolean isRunning() {
    return !closed;
  }

  @Override
  public void close() {
    leaving = true;
    if (!company().isEmpty() && !attempt.system().isOver()) {
      report();
      attempt.system().leave(this::hasSuccessor);
    }
    stopRounds.run();
    closed = true;
    end();
    rpc.close();
  }
}
