package org.swarmloc.chaos;

import java.io.IOException;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import java.util.function.Predicate;
import org.swarmloc.chaos.checks.Checks;
import org.swarmloc.chaos.drive.Driver;
import org.swarmloc.chaos.history.History;
import org.swarmloc.chaos.plan.Cast;
import org.swarmloc.chaos.plan.Fault;
import org.swarmloc.chaos.plan.Plan;
import org.swarmloc.chaos.plan.Trouble;
import org.swarmloc.chaos.real.Launch;
import org.swarmloc.chaos.real.RealRig;
import org.swarmloc.chaos.real.Wiring;
import org.swarmloc.chaos.virtual.Makeup;
import org.swarmloc.chaos.virtual.VirtualRig;
import org.swarmloc.chaos.workload.Footage;
import org.swarmloc.chaos.workload.Workload;
import org.swarmloc.estimators.FilterFactory;
import org.swarmloc.estimators.particles.SplitMix;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.SkippedRow;

/** Runs one scenario, with any seed. Thread-safe. */
public final class Chaos {
  private final Plan plan;
  private final FilterFactory filter;
  private final LongFunction<Footage> footage;

  /**
   * Reads the scenario's recording, if it has one.
   *
   * @throws BadInputException if that cannot be used
   */
  public Chaos(Plan plan, FilterFactory filter, Consumer<SkippedRow> skipped) {
    this.plan = plan;
    this.filter = filter;
    if (plan.cast() instanceof Cast.Recorded cast) {
      Footage recorded = Footage.recorded(cast, plan.duration(), skipped);
      footage = seed -> recorded;
    } else {
      footage = seed -> Footage.simulated((Cast.Simulated) plan.cast(), plan.duration(), seed);
    }
  }

  /** In virtual time. The same seed gives the same history. */
  public Trial simulate(long seed) {
    return simulate(seed, message -> false);
  }

  /** The same, in a cluster that is broken: it never delivers the messages that match. */
  Trial simulate(long seed, Predicate<Object> neverDelivered) {
    Footage filmed = footage.apply(seed);
    History run = inVirtualTime(plan, filmed, seed, neverDelivered);
    return judge(seed, false, run, filmed);
  }

  /**
   * With server processes, on the wall clock. The listener hears of each second of the run.
   *
   * @throws BadInputException if the scenario has a fault that only a simulation can make
   * @throws IOException if the members cannot be started
   */
  public Trial real(long seed, Wiring wiring, Launch launch, Runnable listener) throws IOException {
    for (Fault fault : plan.faults()) {
      if (fault.trouble() instanceof Trouble.MemberSkew) {
        throw new BadInputException(
            fault.place(), "real members share this machine's clock; skew a node, or drop --real");
      }
    }
    Footage filmed = footage.apply(seed);
    Workload workload = Workload.of(filmed, plan, Dice.WORKLOAD.of(seed));
    int maxNodes = Driver.maxNodes(plan, workload);
    History run;
    try (var rig = RealRig.start(plan.members(), workload.site(), maxNodes, wiring, launch)) {
      run = Driver.run(plan, workload, rig, Dice.UPLINK.of(seed), listener);
    }
    return judge(seed, true, run, filmed);
  }

  private Trial judge(long seed, boolean real, History run, Footage filmed) {
    History calm = inVirtualTime(plan.calm(), filmed, seed, message -> false);
    return new Trial(plan, seed, real, run, calm, Checks.judge(run, calm));
  }

  private History inVirtualTime(
      Plan what, Footage filmed, long seed, Predicate<Object> neverDelivered) {
    Workload workload = Workload.of(filmed, what, Dice.WORKLOAD.of(seed));
    var makeup =
        new Makeup(what.members(), workload.site(), filter, Driver.maxNodes(what, workload));
    var rig = new VirtualRig(makeup, Dice.CLUSTER.of(seed), neverDelivered);
    return Driver.run(what, workload, rig, Dice.UPLINK.of(seed), () -> {});
  }

  /** Separate streams of chance, so that a change in one part leaves the others as they were. */
  private enum Dice {
    WORKLOAD,
    UPLINK,
    CLUSTER;

    Random of(long seed) {
      return new Random(new SplitMix(new SplitMix(seed).nextLong() ^ name().hashCode()).nextLong());
    }
  }
}
