package org.swarmloc.chaos.virtual;

import com.google.protobuf.ByteString;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.swarmloc.chaos.drive.MemberView;
import org.swarmloc.estimators.particles.SplitMix;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.runtime.cluster.ClusterSettings;
import org.swarmloc.runtime.cluster.ClusterView;
import org.swarmloc.runtime.cluster.HostPort;
import org.swarmloc.runtime.cluster.Member;
import org.swarmloc.runtime.cluster.Members;
import org.swarmloc.runtime.cluster.Membership;
import org.swarmloc.runtime.live.LiveSettings;
import org.swarmloc.runtime.live.MemberCore;
import org.swarmloc.runtime.live.Verdict;

/** One run of a member's process, from its start to its end. */
final class VirtualProcess {
  /** Seconds for which a stopping member waits for its rows' receipts. */
  private static final double STOP_PATIENCE = 10;

  /** Seconds between its looks at whether they have come. */
  private static final double STOP_POLL = 0.05;

  /** Stands for the comparison of sites that a server begins with. */
  private static final String GREETING = "greeting";

  private static final Duration GREETING_PATIENCE = Duration.ofSeconds(5);

  private final VirtualMachine machine;
  private final VirtualNetwork network;
  private final StatusTable screen;
  private final MemberCore core;
  private final SosModel calls;
  private Optional<VirtualSystem> system = Optional.empty();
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
    screen = new StatusTable(machine, node -> system().sharding().entities().runs(node));
    List<HostPort> all =
        IntStream.rangeClosed(1, memberSettings.members())
            .mapToObj(VirtualProcess::addressOf)
            .toList();
    LiveSettings settings =
        LiveSettings.DEFAULTS
            .withMaxNodes(memberSettings.maxNodes())
            .withClock(machine.clock(network.events()))
            .withCheckpoints(machine)
            .withCluster(ClusterSettings.onLoopback(addressOf(number()).port(), all));
    var seeds = new SplitMix(network.seed());
    core =
        new MemberCore(
            memberSettings.site(),
            memberSettings.filter(),
            settings,
            screen,
            seeds::nextLong,
            new VirtualTiming(),
            host ->
                (placement, reader) -> {
                  system =
                      Optional.of(
                          new VirtualSystem(this, network, host, forger, placement, reader));
                  network.listen(system());
                  return system();
                });
    calls = new SosModel(this, members(), machine.calls(), network);
    core.attend(this::isReady, (period, chore) -> repeat(period.toMillis() / 1e3, chore));
    members().serve(GREETING, (from, message) -> CompletableFuture.completedFuture(message));
    // A member takes rows once it has first heard back from the others, or has given up on them.
    var unused =
        core.membership()
            .whenUp()
            .thenCompose(up -> members().askAll(GREETING, ByteString.EMPTY, GREETING_PATIENCE))
            .thenRun(() -> ready = true);
  }

  /** Nothing listens there: it is only a name. */
  private static HostPort addressOf(int member) {
    return new HostPort(HostPort.LOOPBACK, 27_350 + member);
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

  void stop() {
    stopping = true;
    await(
        () -> core.rowsInFlight() == 0,
        STOP_PATIENCE,
        () -> {
          var unused = core.membership().leave().thenRun(() -> after(0, this::end));
        });
  }

  private void await(BooleanSupplier done, double patience, Runnable then) {
    if (done.getAsBoolean() || patience <= 0) {
      then.run();
    } else {
      after(STOP_POLL, () -> await(done, patience - STOP_POLL, then));
    }
  }

  private void end() {
    core.membership().stop();
    die();
  }

  void die() {
    alive = false;
  }

  /** What it holds for nodes and anchors. Their stages are reached through its core. */
  Stream<Object> memory() {
    return Stream.of(core, screen, system().sharding().entities());
  }

  int number() {
    return machine.number();
  }

  String name() {
    return addressOf(number()).toString();
  }

  VirtualSystem system() {
    return system.orElseThrow();
  }

  Members members() {
    return core.membership().members();
  }

  MemberView view() {
    ClusterView view = members().view();
    long up = view.members().stream().filter(it -> it.status() == Member.Status.UP).count();
    return screen.view((int) up, view.island());
  }

  StatusTable screen() {
    return screen;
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

  private final class VirtualTiming implements Membership.Timing {
    @Override
    public double now() {
      return network.events().now();
    }

    @Override
    public <T> void completeAfter(Duration delay, CompletableFuture<T> future, T value) {
      after(delay.toMillis() / 1e3, () -> future.complete(value));
    }

    @Override
    public void execute(Runnable work) {
      after(0, work);
    }
  }
}
