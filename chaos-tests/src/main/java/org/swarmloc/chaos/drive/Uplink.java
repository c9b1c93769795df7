package org.swarmloc.chaos.drive;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import org.swarmloc.chaos.plan.FaultKind;
import org.swarmloc.chaos.workload.RecordedSwarm;
import org.swarmloc.chaos.workload.Workload;
import org.swarmloc.protocol.Measurement;

/**
 * The devices' side: it sends their rows through the link faults, and again if they are refused.
 */
final class Uplink {
  /** Seconds for which a device holds refused rows. After that they could not move a position. */
  private static final double PATIENCE = 10;

  /** What one device has for the cluster at one step. Rows between anchors have no device. */
  private record Batch(String device, double arrival, List<Measurement> rows) {}

  private final Workload workload;
  private final Rig rig;
  private final Balancer balancer;
  private final LinkFaults linkFaults;
  private final ExpectedRows expected;
  private final Map<String, Integer> slots = new HashMap<>();
  private final Map<String, Double> skews = new HashMap<>();
  private final List<Batch> waiting = new ArrayList<>();

  /** A request at a time to each member, and of each device, so that rows stay in order. */
  private final Map<Integer, List<Batch>> underWay = new HashMap<>();

  private int next;

  Uplink(Workload workload, Rig rig, Balancer balancer, ExpectedRows expected, Random random) {
    this.workload = workload;
    this.rig = rig;
    this.balancer = balancer;
    this.expected = expected;
    this.linkFaults = new LinkFaults(random);
    workload.devices().forEach(device -> slots.put(device.id(), device.slot()));
  }

  void begin(FaultKind kind) {
    linkFaults.begin(kind);
    if (kind instanceof FaultKind.DeviceSkew skew) {
      skews.merge(skew.node(), skew.by(), Double::sum);
    } else if (kind instanceof FaultKind.Outage outage && !(kind instanceof FaultKind.Stop)) {
      underWay.remove(outage.member());
    }
  }

  void end(FaultKind kind) {
    linkFaults.end(kind);
    if (kind instanceof FaultKind.DeviceSkew skew) {
      skews.merge(skew.node(), -skew.by(), Double::sum);
    }
  }

  void step(double time) {
    measure(time);
    waiting.removeIf(batch -> time - batch.arrival() > PATIENCE);
    waiting.sort(Comparator.comparingDouble(Batch::arrival));
    Set<String> busy = new HashSet<>();
    underWay.values().forEach(request -> request.forEach(batch -> busy.add(batch.device())));
    Map<Integer, List<Batch>> requests = new TreeMap<>();
    List<Batch> held = new ArrayList<>();
    for (Batch batch : waiting) {
      int member = balancer.forRows(slots.getOrDefault(batch.device(), 0));
      boolean free = member != 0 && !underWay.containsKey(member) && !busy.contains(batch.device());
      (free && batch.arrival() <= time
              ? requests.computeIfAbsent(member, it -> new ArrayList<>())
              : held)
          .add(batch);
    }
    waiting.clear();
    waiting.addAll(held);
    requests.forEach(this::send);
  }

  private void measure(double time) {
    Map<String, List<Measurement>> byDevice = new LinkedHashMap<>();
    List<Measurement> rows = workload.rows();
    for (; next < rows.size() && rows.get(next).getTime() <= time; next++) {
      Measurement row = rows.get(next);
      // The run raises calls of its own, under ids that tell them apart.
      if (!row.hasSos()) {
        String device = RecordedSwarm.subject(workload.site(), row).orElse("");
        byDevice.computeIfAbsent(device, it -> new ArrayList<>()).add(row);
      }
    }
    byDevice.forEach(
        (device, own) -> {
          Measurement last = own.get(own.size() - 1);
          if (own.stream().anyMatch(Measurement::hasLeave)) {
            expected.left(device);
          }
          List<Measurement> dated = onItsClock(device, own);
          linkFaults.carry(
              delay -> {
                waiting.add(new Batch(device, time + delay, dated));
                if (!last.hasLeave()) {
                  expected.sent(device, last.getTime());
                }
              });
        });
  }

  private List<Measurement> onItsClock(String device, List<Measurement> rows) {
    double skew = skews.getOrDefault(device, 0.0);
    return skew == 0
        ? rows
        : rows.stream()
            .map(
                it ->
                    it.getNode().equals(device)
                        ? it.toBuilder().setTime(it.getTime() + skew).build()
                        : it)
            .toList();
  }

  @SuppressWarnings("ReferenceEquality") // a request that was given up may equal a later one
  private void send(int member, List<Batch> request) {
    underWay.put(member, request);
    rig.send(
        member,
        request.stream().flatMap(batch -> batch.rows().stream()).toList(),
        accepted -> {
          if (underWay.get(member) == request) {
            underWay.remove(member);
            if (!accepted) {
              waiting.addAll(0, request);
            }
          }
        });
  }
}
