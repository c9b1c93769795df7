package org.swarmloc.chaos.virtual;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.function.Predicate;
import org.swarmloc.chaos.drive.Rig;
import org.swarmloc.chaos.drive.View;
import org.swarmloc.chaos.plan.Trouble;
import org.swarmloc.protocol.Measurement;

/** Members in virtual time. Given its seed and its calls, it always does the same. */
public final class VirtualRig implements Rig {
  /** Seconds that a server takes to start, at the least and at the most. */
  private static final double QUICKEST_START = 3;

  private static final double SLOWEST_START = 8;

  private final Makeup makeup;
  private final Network network;
  private final Forger forger;
  private final Sides sides;
  private final List<Machine> machines = new ArrayList<>();

  /** The members are one cluster at time 0. Messages that match are never delivered. */
  public VirtualRig(Makeup makeup, Random random, Predicate<Object> neverDelivered) {
    this.makeup = makeup;
    network = new Network(random, neverDelivered);
    forger = new Forger(makeup, network);
    for (int number = 1; number <= makeup.members(); number++) {
      machines.add(new Machine(number));
    }
    machines.forEach(machine -> machine.run(new Incarnation(machine, makeup, network, forger)));
    sides = new Sides(network, this::running);
  }

  private List<Incarnation> running() {
    return machines.stream().flatMap(machine -> machine.process().stream()).toList();
  }

  @Override
  public double now() {
    return network.agenda().now();
  }

  @Override
  public void runUntil(double time) {
    network.agenda().runUntil(time);
  }

  @Override
  public void begin(Trouble trouble) {
    network.begin(trouble);
    forger.begin(trouble);
    if (trouble instanceof Trouble.MemberSkew skew) {
      machine(skew.member()).skew(skew.by());
    } else if (trouble instanceof Trouble.Outage outage) {
      Machine machine = machine(outage.member());
      machine.setWanted(trouble instanceof Trouble.Pause);
      if (trouble instanceof Trouble.Crash crash) {
        machine.process().ifPresent(Incarnation::die);
        if (crash.diskLost()) {
          machine.loseDisk();
        }
      } else if (trouble instanceof Trouble.Stop) {
        machine.process().ifPresent(Incarnation::stop);
      } else {
        machine.pause();
      }
    }
  }

  @Override
  public void end(Trouble trouble) {
    network.end(trouble);
    forger.end(trouble);
    if (trouble instanceof Trouble.MemberSkew skew) {
      machine(skew.member()).skew(-skew.by());
    } else if (trouble instanceof Trouble.Pause pause) {
      machine(pause.member()).resume();
    } else if (trouble instanceof Trouble.Outage outage) {
      machine(outage.member()).setWanted(true);
      boot(machine(outage.member()));
    }
  }

  private void boot(Machine machine) {
    network
        .agenda()
        .after(
            network.between(QUICKEST_START, SLOWEST_START),
            () -> {
              if (machine.isWanted() && machine.process().isEmpty()) {
                machine.run(new Incarnation(machine, makeup, network, forger));
              } else if (machine.isWanted() && machine.process().orElseThrow().isStopping()) {
                boot(machine);
              }
            });
  }

  @Override
  public boolean isReady(int member) {
    return serving(member).filter(Incarnation::isReady).isPresent();
  }

  @Override
  public void send(int member, List<Measurement> rows, Consumer<Boolean> answer) {
    Consumer<Boolean> later = taken -> network.agenda().after(0, () -> answer.accept(taken));
    serving(member).ifPresentOrElse(it -> it.submit(rows, later), () -> later.accept(false));
  }

  @Override
  public void look(int member, Consumer<Optional<View>> answer) {
    answer.accept(serving(member).map(it -> it.screen().view(sides.up(it), sides.isIsland(it))));
  }

  @Override
  public void acknowledge(int member, String node, Runnable confirmed) {
    serving(member).ifPresent(it -> it.calls().acknowledge(node, confirmed));
  }

  @Override
  public void weigh(LongConsumer answer) {
    List<Object> held = running().stream().flatMap(Incarnation::memory).toList();
    List<Object> shared = new ArrayList<>(List.of(makeup.site(), makeup.filter(), network));
    shared.addAll(machines);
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

  private Optional<Incarnation> serving(int member) {
    return machine(member).process().filter(Incarnation::isAwake);
  }

  private Machine machine(int number) {
    return machines.get(number - 1);
  }
}
