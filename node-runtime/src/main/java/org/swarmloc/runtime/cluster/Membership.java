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
import org.swarmloc.runtime.wire.Letter;
import org.swarmloc.runtime.wire.Pulse;

/**
 * The seat of a member. Four times a second it looks at the cluster, downs those that it cannot
 * reach, and looks for other sides. To join one, it stops its actor system and starts another.
 */
public final class Membership implements Seat {
  private static final Logger LOG = LoggerFactory.getLogger(Membership.class);

  private static final Duration ROUND = Duration.ofMillis(250);
  private static final int ROUNDS_PER_PULSE = 4;

  /** A term, and what is decided afresh in each. */
  private record Sitting(Term term, Scout scout, Downing downing, double began) {}

  private final long born = System.nanoTime();
  private final Tenant tenant;
  private final Transport transport;
  private final Register register;
  private final Switchboard switchboard;
  private final CompletableFuture<Boolean> up = new CompletableFuture<>();
  private final Runnable stopRounds;
  private volatile Sitting sitting;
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
  public Membership(Tenant tenant, ClusterSettings settings, Config pekko) {
    this.tenant = tenant;
    transport = Transport.of(settings, pekko);
    remembered = tenant.acquaintances();
    register = new Register(transport.self(), settings.join(), remembered);
    switchboard =
        new Switchboard(
            register::view, (to, piece) -> post(to, Letter.newBuilder().setPiece(piece)));
    sitting = begin();
    stopRounds = Daemons.repeat("swarmloc-membership", ROUND, this::round);
  }

  private Sitting begin() {
    var scout = new Scout(transport.self());
    var term =
        new Term(tenant, transport.config(), transport.setup(), letter -> read(letter, scout));
    return new Sitting(term, scout, new Downing(transport.self()), now());
  }

  private void read(Letter letter, Scout scout) {
    switch (letter.getBodyCase()) {
      case HAIL -> scout.hear(letter.getFrom(), letter.getHail(), now());
      case PULSE -> register.hear(letter.getFrom(), letter.getPulse());
      case PIECE -> switchboard.receive(letter.getFrom(), letter.getPiece());
      default ->
          LOG.debug("{} sent a kind of letter that this release does not know", letter.getFrom());
    }
  }

  private void post(String to, Letter.Builder letter) {
    sitting.term().send(to, letter.setFrom(transport.self()).build());
  }

  private void round() {
    Term term = sitting.term();
    if (term.isOver()) {
      beginAgain("the others have written this member off");
      return;
    }
    List<Term.Peer> peers = term.peers();
    register.update(peers, now());
    sitting.downing().judge(peers).forEach(term::down);
    if (rounds++ % ROUNDS_PER_PULSE == 0) {
      pulse();
    }
    if (leaving) {
      return;
    }
    if (peers.stream()
        .anyMatch(
            peer -> peer.name().equals(transport.self()) && peer.status() == Member.Status.UP)) {
      settle(peers);
    }
    scout(term, sitting.scout(), register.side());
  }

  private void settle(List<Term.Peer> peers) {
    if (rounds % ROUNDS_PER_PULSE == 0 || !up.isDone()) {
      sitting.term().swarm().locateShards();
    }
    up.complete(true);
    inTouch.keySet().retainAll(peers.stream().map(Term.Peer::id).toList());
    for (Term.Peer peer : peers) {
      boolean touch = peer.status() == Member.Status.UP;
      Boolean before = inTouch.get(peer.id());
      if (touch && !Boolean.TRUE.equals(before) && !peer.name().equals(transport.self())) {
        switchboard.met(peer.name(), before != null);
      }
      if (touch || before != null) {
        inTouch.put(peer.id(), touch);
      }
    }
    if (!remembered.equals(register.others())) {
      remembered = register.others();
      tenant.remember(remembered);
    }
  }

  private void scout(Term term, Scout scout, List<String> side) {
    Set<String> absent = register.absent();
    scout
        .hails(side, absent, now())
        .forEach((to, hail) -> post(to, Letter.newBuilder().setHail(hail)));
    term.takeRebuffs().stream().filter(side::contains).forEach(term::down);
    scout.deserters(side, now()).forEach(term::down);
    if (side.isEmpty()) {
      scout
          .choose(absent, now() - Math.max(sitting.began(), askedAt))
          .filter(it -> !it.equals(asked))
          .ifPresent(it -> join(it, absent));
    } else if (scout.isOutranked(side, now())) {
      beginAgain("there is a larger side to join");
    }
  }

  private void join(String member, Set<String> absent) {
    if (member.equals(transport.self()) && !absent.isEmpty()) {
      LOG.info("Starting a cluster at {}, and still looking for {}", member, absent);
    }
    asked = member;
    askedAt = now();
    sitting.term().join(member);
  }

  private void beginAgain(String why) {
    if (leaving) {
      return;
    }
    LOG.info("Joining afresh: {}", why);
    end();
    inTouch.clear();
    asked = "";
    register.update(List.of(), now());
    sitting = begin();
  }

  private void end() {
    Swarm swarm = sitting.term().swarm();
    swarm.close();
    tenant.evicted(!swarm.isRunning());
  }

  private void pulse() {
    Member.Load load = tenant.load();
    var pulse =
        Pulse.newBuilder()
            .setNodes(load.nodes())
            .setRowsPerSecond(load.rowsPerSecond())
            .setRowsInFlight(load.rowsInFlight())
            .setLeaving(leaving)
            .build();
    register.hear(transport.self(), pulse);
    company().forEach(to -> post(to, Letter.newBuilder().setPulse(pulse)));
  }

  private List<String> company() {
    return register.side().stream().filter(name -> !name.equals(transport.self())).toList();
  }

  /** Whether some other member is staying, and so can take this one's entities. */
  private boolean hasHeir() {
    return register.view().members().stream()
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
    sitting.term().swarm().send(mail);
  }

  @Override
  public Members members() {
    return switchboard;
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
    if (!company().isEmpty() && !sitting.term().isOver()) {
      pulse();
      sitting.term().leave(this::hasHeir);
    }
    stopRounds.run();
    closed = true;
    end();
    switchboard.close();
  }
}
