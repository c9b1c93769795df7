package org.swarmloc.chaos;

import java.io.IOException;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import java.util.function.Predicate;
import org.swarmloc.chaos.checks.Checks;
import org.swarmloc.chaos.drive.Driver;
import org.swarmloc.chaos.history.History;
import org.swarmloc.chaos.plan.Fault;
import org.swarmloc.chaos.plan.FaultKind;
import org.swarmloc.chaos.plan.InputSource;
import org.swarmloc.chaos.plan.Plan;
import org.swarmloc.chaos.real.Launch;
import org.swarmloc.chaos.real.RealRig;
import org.swarmloc.chaos.real.Wiring;
import org.swarmloc.chaos.virtual.MemberSettings;
import org.swarmloc.chaos.virtual.VirtualRig;
import org.swarmloc.chaos.workload.RecordedSwarm;
import org.swarmloc.chaos.workload.Workload;
import org.swarmloc.estimators.FilterFactory;
import org.swarmloc.estimators.particles.SplitMix;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.SkippedRow;

/** Runs one scenario, with any seed. Thread-safe. */
public final class Chaos {
  private final Plan plan;
  private final FilterFactory filter;
  private final LongFunction<RecordedSwarm> recording;

  /**
   * Reads the scenario's recording, if it has one.
   *
   * @throws BadInputException if that cannot be used
   */
  public Chaos(Plan plan, FilterFactory filter, Consumer<SkippedRow> skipped) {
    this.plan = plan;
    this.filter = filter;
    if (plan.cast() instanceof InputSource.Recorded cast) {
      RecordedSwarm recorded =
          RecordedSwarm.recorded(cast, plan.duration(), filter.rowTypes(), skipped);
      recording = seed -> recorded;
    } else {
      recording =
          seed ->
              RecordedSwarm.simulated((InputSource.Simulated) plan.cast(), plan.duration(), seed);
    }
  }

  /** In virtual time. The same seed gives the same history. */
  public Trial simulate(long seed) {
    return simulate(seed, message -> false);
  }

  /** The same, in a cluster that is broken: it never delivers the messages that match. */
  Trial simulate(long seed, Predicate<Object> neverDelivered) {
    RecordedSwarm recorded = recording.apply(seed);
    History run = inVirtualTime(plan, recorded, seed, neverDelivered);
    return judge(seed, false, run, recorded);
  }

  /**
   * With server processes, on the wall clock. The listener hears of each second of the run.
   *
   * @throws BadInputException if the scenario has a fault that only a simulation can make
   * @throws IOException if the members cannot be started
   */
  public Trial real(long seed, Wiring wiring, Launch launch, Runnable listener) throws IOException {
    for (Fault fault : plan.faults()) {
      if (fault.kind() instanceof FaultKind.MemberSkew) {
        throw new BadInputException(
            fault.place(), "real members share this machine's clock; skew a node, or drop --real");
      }
    }
    RecordedSwarm recorded = recording.apply(seed);
    Workload workload = Workload.of(recorded, plan, Dice.WORKLOAD.of(seed));
    int maxNodes = Driver.maxNodes(plan, workload);
    History run;
    try (var rig = RealRig.start(plan.members(), workload.site(), maxNodes, wiring, launch)) {
      run = Driver.run(plan, workload, rig, Dice.UPLINK.of(seed), listener);
    }
    return judge(seed, true, run, recorded);
  }

  private Trial judge(long seed, boolean real, History run, RecordedSwarm recorded) {
    History calm = inVirtualTime(plan.calm(), recorded, seed, message -> false);
    return new Trial(plan, seed, real, run, calm, Checks.judge(run, calm));
  }

  private History inVirtualTime(
      Plan what, RecordedSwarm recorded, long seed, Predicate<Object> neverDelivered) {
    Workload workload = Workload.of(recorded, what, Dice.WORKLOAD.of(seed));
    var memberSettings =
        new MemberSettings(
            what.members(), workload.site(), filter, Driver.maxNodes(what, workload));
    var rig = new VirtualRig(memberSettings, Dice.CLUSTER.of(seed), neverDelivered);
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
