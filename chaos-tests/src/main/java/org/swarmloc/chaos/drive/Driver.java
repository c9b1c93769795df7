package org.swarmloc.chaos.drive;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.swarmloc.chaos.history.History;
import org.swarmloc.chaos.history.MemorySample;
import org.swarmloc.chaos.history.Promises;
import org.swarmloc.chaos.plan.FaultKind;
import org.swarmloc.chaos.plan.Plan;
import org.swarmloc.chaos.workload.Workload;
import org.swarmloc.chaos.workload.WornDevice;
import org.swarmloc.runtime.live.LiveSettings;
import org.swarmloc.runtime.node.NodeMachine;

/** Runs a plan against a rig. Everything that it decides follows from its arguments. */
public final class Driver {
  /** Devices send what they have this often. */
  private static final int STEPS_PER_SECOND = 10;

  private static final int STEPS_PER_LOOK = (int) (History.SAMPLE_PERIOD * STEPS_PER_SECOND);
  private static final int STEPS_PER_WEIGHING = 15 * STEPS_PER_SECOND;

  /** Seconds after the last row, for it to be taken and for the last look to be answered. */
  private static final double EPILOGUE = 4;

  /** To a member; the parcel ahead of it and that one's receipt; its own parcel; its status. */
  private static final int HOPS = 5;

  private Driver() {}

  /** Tells the listener of each second as it passes. */
  public static History run(
      Plan plan, Workload workload, Rig rig, Random random, Runnable listener) {
    var balancer = new Balancer(plan.members(), rig);
    double delays =
        plan.faultsOfKind(FaultKind.Delay.class).mapToDouble(FaultKind.Delay::upTo).sum();
    var expected = new ExpectedRows(Promises.FRESH + HOPS * delays);
    var uplink = new Uplink(workload, rig, balancer, expected, random);
    var caller = new SosSender(plan, rig, balancer);
    var injector = new FaultInjector(plan, rig, balancer, uplink, caller);
    var observer = new ClusterSampler(plan, workload, rig, balancer, expected);
    List<MemorySample> weighings = new ArrayList<>();
    for (int step = 0; step <= (plan.duration() + EPILOGUE) * STEPS_PER_SECOND; step++) {
      double time = (double) step / STEPS_PER_SECOND;
      rig.runUntil(time);
      if (time > plan.duration()) {
        uplink.step(time);
        continue;
      }
      injector.step(time);
      uplink.step(time);
      caller.step(time);
      if (step % STEPS_PER_LOOK == 0) {
        observer.look(step / STEPS_PER_LOOK);
      }
      if (step % STEPS_PER_WEIGHING == 0 && hasChurn(plan)) {
        rig.weigh(bytes -> weighings.add(new MemorySample(time, bytes)));
      }
      if (step % STEPS_PER_SECOND == 0 && step > 0) {
        listener.run();
      }
    }
    return new History(
        plan.members(),
        plan.duration(),
        injector.happened(),
        injector.missed(),
        observer.samples(),
        observer.censuses(),
        caller.audit(),
        weighings,
        rowsTaken(workload, rig, balancer),
        rig.failures());
  }

  /**
   * The limit of nodes for the members. A server keeps the nodes that are gone until it needs their
   * room, so under churn it gets just enough for those that it may not forget yet.
   */
  public static int maxNodes(Plan plan, Workload workload) {
    if (!hasChurn(plan)) {
      return LiveSettings.DEFAULTS.maxNodes();
    }
    double kept = NodeMachine.SILENCE + Promises.JOINING;
    List<WornDevice> devices = workload.devices();
    long peak = 0;
    for (WornDevice newest : devices) {
      double time = newest.from();
      peak =
          Math.max(
              peak,
              devices.stream().filter(it -> it.from() <= time && time < it.to() + kept).count());
    }
    long beacons =
        (long) Math.ceil(kept / plan.sosEvery()) + plan.faultsOfKind(FaultKind.Crash.class).count();
    return (int) (peak + beacons + workload.bystanders());
  }

  private static boolean hasChurn(Plan plan) {
    return plan.faultsOfKind(FaultKind.Churn.class).findAny().isPresent();
  }

  private static Map<String, Long> rowsTaken(Workload workload, Rig rig, Balancer balancer) {
    Map<String, Long> taken = new HashMap<>();
    Map<String, Set<String>> steady = workload.steadySources();
    for (WornDevice device : workload.devices()) {
      int member = balancer.forRows(device.slot());
      if (member != 0) {
        Map<String, Long> counts = new HashMap<>(rig.rowsTaken(member, device.id()));
        counts.keySet().retainAll(steady.getOrDefault(device.id(), Set.of()));
        taken.put(device.id(), counts.values().stream().mapToLong(Long::longValue).sum());
      }
    }
    return taken;
  }
}
