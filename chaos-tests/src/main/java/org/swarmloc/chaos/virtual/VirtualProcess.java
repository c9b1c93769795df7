package org.swarmloc.chaos.virtual;

import com.google.protobuf.ByteString;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.swarmloc.estimators.particles.SplitMix;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.runtime.cluster.ClusterSettings;
import org.swarmloc.runtime.live.LiveSettings;
import org.swarmloc.runtime.live.MemberCore;
import org.swarmloc.runtime.live.Verdict;
import org.swarmloc.runtime.wire.Envelope;

/** One run of a member's process, from its start to its end. */
final class VirtualProcess {
  /** Seconds for which a stopping member waits for its rows' receipts, and again for its shards. */
  private static final double STOP_PATIENCE = 10;

  /** Seconds between its looks at whether they have come. */
  private static final double STOP_POLL = 0.05;

  /** Stands for the comparison of sites that a server begins with. */
  private static final String GREETING = "greeting";

  private static final Duration GREETING_PATIENCE = Duration.ofSeconds(5);

  private final VirtualMachine machine;
  private final VirtualNetwork network;
  private final VirtualRpc members;
  private final StatusTable screen;
  private final MemberCore core;
  private final VirtualEntities entities;
  private final SosModel calls;
  private Optional<Side> side = Optional.empty();
  private boolean alive = true;
  private boolean ready;
  private boolean stopping;

  VirtualProcess(
      VirtualMachine machine,
      MemberSettings memberSettings,
      VirtualNetwork network,
      SummaryForger forger) {
    this.machine = machine;
    this.network = network;
    members = new VirtualRpc(this, network);
    members.serve(GREETING, (from, message) -> CompletableFuture.completedFuture(message));
    screen = new StatusTable(machine, node -> entities().runs(node));
    LiveSettings settings =
        LiveSettings.DEFAULTS
            .withMaxNodes(memberSettings.maxNodes())
            .withClock(machine.clock(network.events()))
            .withCheckpoints(machine)
            .withCluster(ClusterSettings.onLoopback(0, List.of()));
    var seeds = new SplitMix(network.seed());
    core =
        new MemberCore(
            memberSettings.site(),
            memberSettings.filter(),
            settings,
            screen,
            seeds::nextLong,
            network.events()::now,
            this::post);
    entities = new VirtualEntities(this, core.hosted(), network.events(), forger);
    calls = new SosModel(this, machine.calls(), network);
    core.attend(members, this::isReady, (period, chore) -> repeat(period.toMillis() / 1e3, chore));
  }

  /** Does something later, unless the process has ended by then. */
  void after(double seconds, Runnable action) {
    Runnable ifAlive =
        () -> {
          if (alive) {
            action.run();
          }
        };
    network.events().after(seconds, () -> machine.whenAwake(ifAlive));
  }

  private void repeat(double period, Runnable chore) {
    after(
        period,
        () -> {
          chore.run();
          repeat(period, chore);
        });
  }

  void submit(List<Measurement> rows, Consumer<Boolean> answer) {
    List<Verdict> verdicts =
        core.submit(
            rows.stream()
                .map(it -> it.toBuilder().setTime(VirtualMachine.EPOCH + it.getTime()).build())
                .toList(),
            stopping);
    if (rows.size() == 1 && rows.get(0).hasSos()) {
      calls.raise(rows.get(0).getNode(), () -> answer.accept(true));
    } else {
      answer.accept(verdicts.stream().noneMatch(Verdict.Overloaded.class::isInstance));
    }
  }

  /** Mail that is sent between two actor systems is lost. */
  void post(Envelope mail) {
    side.ifPresent(it -> it.send(this, mail, network));
  }

  void enter(Side joined) {
    side = Optional.of(joined);
  }

  /** A member takes rows once it has first heard back from the others, or has given up on them. */
  void greet() {
    var unused = members.askAll(GREETING, ByteString.EMPTY, GREETING_PATIENCE).thenRun(this::open);
  }

  void open() {
    ready = true;
  }

  void meet(VirtualProcess other) {
    members.meet(other);
    calls.meet(other);
  }

  /** Stops its actor system, to join another side with a new one. */
  void beginAgain() {
    side = Optional.empty();
    entities.clear();
    core.hosted().evicted(true);
  }

  void stop() {
    stopping = true;
    await(
        () -> core.rowsInFlight() == 0,
        STOP_PATIENCE,
        () ->
            await(() -> side.map(it -> it.vacate(this)).orElse(true), STOP_PATIENCE, this::leave));
  }

  private void await(BooleanSupplier done, double patience, Runnable then) {
    if (done.getAsBoolean() || patience <= 0) {
      then.run();
    } else {
      after(STOP_POLL, () -> await(done, patience - STOP_POLL, then));
    }
  }

  private void leave() {
    side.ifPresent(it -> it.remove(this));
    beginAgain();
    die();
  }

  void die() {
    alive = false;
  }

  /** The other members of its side, whether or not they still answer. */
  List<VirtualProcess> company() {
    return side.stream().flatMap(it -> it.members().stream()).filter(it -> it != this).toList();
  }

  /** What it holds for nodes and anchors. Their stages are reached through its core. */
  Stream<Object> memory() {
    return Stream.of(core, screen);
  }

  int number() {
    return machine.number();
  }

  Optional<Side> side() {
    return side;
  }

  VirtualRpc members() {
    return members;
  }

  StatusTable screen() {
    return screen;
  }

  VirtualEntities entities() {
    return entities;
  }

  SosModel calls() {
    return calls;
  }

  boolean isAlive() {
    return alive;
  }

  boolean isAwake() {
    return alive && !machine.isPaused();
  }

  boolean isReady() {
    return ready && !stopping;
  }

  boolean isStopping() {
    return stopping;
  }
}
