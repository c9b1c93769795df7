package org.swarmloc.gateway.sharing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.swarmloc.gateway.Client.patiently;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.swarmloc.gateway.outputs.Destination;
import org.swarmloc.gateway.outputs.OutputChannel;
import org.swarmloc.gateway.outputs.Outputs;
import org.swarmloc.gateway.situation.NodeView;
import org.swarmloc.gateway.stream.Subscription;
import org.swarmloc.protocol.Event;
import org.swarmloc.runtime.wire.NodeStatus;

class OutputsInAClusterTest extends TwoMembers {
  /** What the one destination has had, from whichever member. */
  private final Queue<String> received = new ConcurrentLinkedQueue<>();

  private final List<Link> links = new ArrayList<>();

  /** One member's way to it. */
  private final class Link implements Destination, OutputChannel.Live {
    final SimpleMeterRegistry meters = new SimpleMeterRegistry();
    final AtomicInteger failures = new AtomicInteger();
    final AtomicInteger rounds = new AtomicInteger();
    final List<String> shown = new CopyOnWriteArrayList<>();
    final Outputs outputs;
    volatile boolean up;

    Link(SharingMember member, boolean up) {
      this.up = up;
      var sources = new Subscription.Sources(member.situation, member.log, null, null);
      outputs = new Outputs(sources, member.store, member.sharing.peers(), meters);
      outputs.open(List.of(this), network.now);
      outputs.begin();
      links.add(this);
    }

    void awaitNoBacklog() {
      patiently().until(() -> meters.get("swarmloc.output.backlog").gauge().value() == 0);
    }

    void awaitRounds() {
      int before = rounds.get();
      patiently().until(() -> rounds.get() > before + 2);
    }

    @Override
    public String kind() {
      return "test";
    }

    @Override
    public String identity() {
      return "the one";
    }

    @Override
    public OutputChannel open(Subscription.Sources sources) {
      return this;
    }

    @Override
    public int batch() {
      return 7;
    }

    @Override
    public void deliver(List<Event> events) throws IOException {
      if (!up) {
        failures.incrementAndGet();
        throw new IOException("down");
      }
      events.forEach(
          it -> received.add(it.getNode() + (it.hasAcknowledgement() ? " acknowledged" : "")));
    }

    @Override
    public Duration period() {
      return Duration.ofMillis(10);
    }

    @Override
    public long connect() throws IOException {
      if (!up) {
        throw new IOException("down");
      }
      rounds.incrementAndGet();
      return 1;
    }

    @Override
    public void show(List<NodeView> nodes, List<String> removed) {
      nodes.forEach(node -> shown.add(node.id() + " " + node.presence().word()));
    }
  }

  @AfterEach
  void stopOutputs() {
    links.forEach(link -> link.outputs.close());
  }

  private void raise(SharingMember member, String node) {
    var draft = Event.newBuilder().setNode(node).setType(Event.Type.LOST).setAlert(true);
    member.log.post(draft.setTime(network.now).build());
  }

  private void settle(Link... running) {
    network.rounds();
    List.of(running).forEach(Link::awaitNoBacklog);
  }

  @Test
  void membersThatRaceForEventsSendEachOnce() {
    SharingMember c = network.start("c");
    List<SharingMember> members = List.of(a, b, c);
    Link[] all = members.stream().map(it -> new Link(it, true)).toArray(Link[]::new);
    List<String> nodes = IntStream.range(0, 300).mapToObj(i -> "n" + i).toList();
    IntStream.range(0, 300).parallel().forEach(i -> raise(members.get(i % 3), nodes.get(i)));
    settle(all);
    assertThat(received).containsExactlyInAnyOrderElementsOf(nodes);
  }

  @Test
  void aMemberThatReachesTheDestinationSendsForOneThatDoesNot() {
    var failing = new Link(a, false);
    raise(a, "n");
    patiently().until(() -> failing.failures.get() > 0);
    var working = new Link(b, true);
    settle(failing, working);
    a.log.acknowledge(a.events().get(0).getId(), "me", network.now).orElseThrow().join();
    settle(failing, working);
    assertThat(received).containsExactly("n", "n acknowledged");
    assertThat(a.situation.faults().current().get(0).detail()).endsWith("tried again: down");
  }

  @Test
  void aMemberThatHasFailedLeavesTheNextEventToTheOthersForASecond() {
    var failing = new Link(a, false);
    raise(a, "first");
    patiently().until(() -> failing.failures.get() > 0);
    var working = new Link(b, true);
    settle(failing, working);
    working.outputs.close();
    failing.up = true;
    long start = System.nanoTime();
    raise(a, "second");
    failing.awaitNoBacklog();
    assertThat(Duration.ofNanos(System.nanoTime() - start)).isGreaterThan(Duration.ofMillis(900));
    assertThat(received).containsExactly("first", "second");
  }

  @Test
  void aNewcomerSendsWhatIsOwedAndNoHistory() {
    double start = network.now;
    raise(a, "before it was named");
    network.now = start + 60;
    var first = new Link(a, true);
    raise(a, "delivered");
    settle(first);
    first.up = false;
    raise(a, "owed");
    network.now = start + 120;
    SharingMember c = network.start("c");
    network.rounds();
    settle(new Link(c, true), first);
    assertThat(received).containsExactly("delivered", "owed");
  }

  @Test
  void aRestartGoesOnFromStorageAndAnSosGoesFirst() {
    double start = network.now;
    network.stop("b");
    var link = new Link(a, true);
    raise(a, "delivered");
    settle(link);
    link.up = false;
    List<String> owed = IntStream.range(0, 250).mapToObj(i -> "n" + i).toList();
    owed.forEach(node -> raise(a, node));
    a.sos("caller").join();
    link.outputs.close();
    network.stop("a");
    network.now = start + 3600;
    settle(new Link(network.start("a"), true));
    List<String> all = List.copyOf(received);
    assertThat(all).startsWith("delivered", "caller");
    assertThat(all.subList(2, all.size())).isEqualTo(owed);
  }

  @Test
  void aStopRepeatsNoEventThatWasSentBeforeItReachedTheDisk() throws SQLException {
    network.stop("b");
    var link = new Link(a, true);
    try (var other =
            DriverManager.getConnection("jdbc:sqlite:" + a.directory.resolve("swarmloc.db"));
        var statement = other.createStatement()) {
      statement.execute("BEGIN IMMEDIATE");
      raise(a, "once");
      link.awaitNoBacklog();
      assertThat(a.log.written()).isZero();
    }
    link.outputs.close();
    network.stop("a");
    settle(new Link(network.start("a"), true));
    assertThat(received).containsExactly("once");
  }

  @Test
  void eachSideOfACutSendsItsOwnAndHealingRepeatsNothing() {
    Link[] both = {new Link(a, true), new Link(b, true)};
    network.cut.add("b");
    raise(a, "outside");
    raise(b, "inside");
    settle(both);
    assertThat(received).hasSize(2);
    network.cut.clear();
    settle(both);
    assertThat(a.events()).hasSize(2);
    assertThat(received).containsExactlyInAnyOrder("outside", "inside");
  }

  @Test
  void oneMemberSpeaksOfPositionsAndAnotherTakesOver() {
    var first = new Link(a, true);
    first.awaitRounds();
    var second = new Link(b, true);
    var status = NodeStatus.newBuilder().setId("n").setLastHeard(network.now).build();
    a.situation.nodes().put(status, network.now);
    b.situation.nodes().put(status, network.now);
    for (int prediction = 0; prediction < 3; prediction++) {
      first.awaitRounds();
      a.situation.nodes().put(status, network.now + 20 + prediction);
    }
    first.awaitRounds();
    second.awaitRounds();
    assertThat(first.shown).containsExactly("n live", "n stale");
    assertThat(second.shown).isEmpty();
    first.up = false;
    patiently().until(() -> second.shown.equals(List.of("n live")));
  }
}
