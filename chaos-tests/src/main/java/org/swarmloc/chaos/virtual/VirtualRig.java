package org.swarmloc.chaos.virtual;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.function.Predicate;
import org.swarmloc.chaos.drive.MemberView;
import org.swarmloc.chaos.drive.Rig;
import org.swarmloc.chaos.plan.FaultKind;
import org.swarmloc.protocol.Measurement;

/** Members in virtual time. Given its seed and its calls, it always does the same. */
public final class VirtualRig implements Rig {
  /** Seconds that a server takes to start, at the least and at the most. */
  private static final double QUICKEST_START = 3;

  private static final double SLOWEST_START = 8;

  /** Seconds before the run in which the members find each other. */
  static final double FORMING = 5;

  private final MemberSettings memberSettings;
  private final VirtualNetwork network;
  private final SummaryForger forger;
  private final List<VirtualMachine> machines = new ArrayList<>();

  /** The members are one cluster at time 0. Messages that match are never delivered. */
  public VirtualRig(
      MemberSettings memberSettings, Random random, Predicate<Object> neverDelivered) {
    this(memberSettings, random, neverDelivered, machine -> {});
  }

  /** Each machine is prepared before its first process starts. */
  VirtualRig(
      MemberSettings memberSettings,
      Random random,
      Predicate<Object> neverDelivered,
      Consumer<VirtualMachine> prepare) {
    this.memberSettings = memberSettings;
    network = new VirtualNetwork(random, neverDelivered);
    forger = new SummaryForger(memberSettings, network);
    for (int number = 1; number <= memberSettings.members(); number++) {
      machines.add(new VirtualMachine(number));
    }
    machines.forEach(prepare);
    machines.forEach(
        machine -> machine.run(new VirtualProcess(machine, memberSettings, network, forger)));
    network.events().runUntil(0);
  }

  private List<VirtualProcess> running() {
    return machines.stream().flatMap(machine -> machine.process().stream()).toList();
  }

  @Override
  public double now() {
    return network.events().now();
  }

  @Override
  public void runUntil(double time) {
    network.events().runUntil(time);
  }

  @Override
  public void begin(FaultKind kind) {
    network.begin(kind);
    forger.begin(kind);
    if (kind instanceof FaultKind.MemberSkew skew) {
      machine(skew.member()).skew(skew.by());
    } else if (kind instanceof FaultKind.Outage outage) {
      VirtualMachine machine = machine(outage.member());
      machine.setWanted(kind instanceof FaultKind.Pause);
      if (kind instanceof FaultKind.Crash crash) {
        machine.process().ifPresent(VirtualProcess::die);
        if (crash.diskLost()) {
          machine.loseDisk();
        }
      } else if (kind instanceof FaultKind.Stop) {
        machine.process().ifPresent(VirtualProcess::stop);
      } else {
        machine.pause();
      }
    }
  }

  @Override
  public void end(FaultKind kind) {
    network.end(kind);
    forger.end(kind);
    if (kind instanceof FaultKind.MemberSkew skew) {
      machine(skew.member()).skew(-skew.by());
    } else if (kind instanceof FaultKind.Pause pause) {
      machine(pause.member()).resume();
    } else if (kind instanceof FaultKind.Outage outage) {
      machine(outage.member()).setWanted(true);
      boot(machine(outage.member()));
    }
  }

  private void boot(VirtualMachine machine) {
    network
        .events()
        .after(
            network.between(QUICKEST_START, SLOWEST_START),
            () -> {
              if (machine.isWanted() && machine.process().isEmpty()) {
                machine.run(new VirtualProcess(machine, memberSettings, network, forger));
              } else if (machine.isWanted() && machine.process().orElseThrow().isStopping()) {
                boot(machine);
              }
            });
  }

  @Override
  public boolean isReady(int member) {
    return serving(member).filter(VirtualProcess::isReady).isPresent();
  }

  @Override
  public void send(int member, List<Measurement> rows, Consumer<Boolean> answer) {
    Consumer<Boolean> later = taken -> network.events().after(0, () -> answer.accept(taken));
    serving(member).ifPresentOrElse(it -> it.submit(rows, later), () -> later.accept(false));
  }

  @Override
  public void look(int member, Consumer<Optional<MemberView>> answer) {
    answer.accept(serving(member).map(VirtualProcess::view));
  }

  @Override
  public void acknowledge(int member, String node, Runnable confirmed) {
    serving(member).ifPresent(it -> it.calls().acknowledge(node, confirmed));
  }

  @Override
  public void weigh(LongConsumer answer) {
    List<Object> held = running().stream().flatMap(VirtualProcess::memory).toList();
    List<Object> shared =
        new ArrayList<>(List.of(memberSettings.site(), memberSettings.filter(), network));
    shared.add(network.events());
    shared.add(forger);
    shared.addAll(machines);
    running().forEach(it -> shared.addAll(List.of(it, it.system())));
    answer.accept(Footprint.of(held, shared));
  }

  @Override
  public Map<String, Boolean> calls(int member) {
    return Map.copyOf(machine(member).calls());
  }

  @Override
  public Map<String, Long> rowsTaken(int member, String node) {
    return serving(member).map(it -> it.screen().rowsTaken(node)).orElse(Map.of());
  }

  @Override
  public List<String> failures() {
    return machines.stream().flatMap(machine -> machine.failure().stream()).toList();
  }

  private Optional<VirtualProcess> serving(int member) {
    return machine(member).process().filter(VirtualProcess::isAwake);
  }

  VirtualMachine machine(int number) {
    return machines.get(number - 1);
  }
}
