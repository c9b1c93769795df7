package org.swarmloc.chaos.drive;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.swarmloc.analysis.evaluation.Answer;
import org.swarmloc.chaos.history.Census;
import org.swarmloc.chaos.history.History;
import org.swarmloc.chaos.history.Sample;
import org.swarmloc.chaos.plan.Fault;
import org.swarmloc.chaos.plan.Plan;
import org.swarmloc.chaos.plan.Trouble;
import org.swarmloc.chaos.workload.Device;
import org.swarmloc.chaos.workload.Workload;
import org.swarmloc.estimators.site.Position;
import org.swarmloc.protocol.Estimate;

/** Looks at every member twice a second, and holds what it shows against the truth. */
final class Observer {
  /** Seconds by which two clocks that are both right may differ after rounding and in transit. */
  private static final double SAME_TIME = 0.05;

  /** Seconds by which a device's clock may be behind and yet be left uncorrected. */
  private static final double TOLERATED_SKEW = 2;

  private final Plan plan;
  private final Workload workload;
  private final Rig rig;
  private final Balancer balancer;
  private final Dues dues;
  private final List<Sample> samples = new ArrayList<>();
  private final List<Census> censuses = new ArrayList<>();
  private final Map<String, Integer> owners = new HashMap<>();

  Observer(Plan plan, Workload workload, Rig rig, Balancer balancer, Dues dues) {
    this.plan = plan;
    this.workload = workload;
    this.rig = rig;
    this.balancer = balancer;
    this.dues = dues;
  }

  private record Owed(Device device, int member, double due) {}

  void look(int number) {
    double time = number * History.SAMPLE_PERIOD;
    List<Integer> running = balancer.inService();
    List<Owed> owed = new ArrayList<>();
    for (Device device : workload.devices()) {
      if (time >= device.from() && time < device.to()) {
        int member = balancer.choose(device.seat(), it -> running.contains(it) && rig.isReady(it));
        dues.at(device.id(), time).ifPresent(due -> owed.add(new Owed(device, member, due)));
      }
    }
    Map<Integer, Optional<View>> views = new TreeMap<>();
    for (int member : running) {
      rig.look(
          member,
          view -> {
            views.put(member, view);
            if (views.size() == running.size()) {
              record(number, owed, views);
            }
          });
    }
    if (running.isEmpty()) {
      record(number, owed, views);
    }
  }

  private void record(int number, List<Owed> owed, Map<Integer, Optional<View>> views) {
    censuses.add(census(number * History.SAMPLE_PERIOD, views));
    for (Owed one : owed) {
      // A member that was taken out while it was being asked leaves the answer to the next.
      int member =
          one.member() != 0 && balancer.isOut(one.member())
              ? balancer.choose(
                  one.device().seat(), it -> views.containsKey(it) && !balancer.isOut(it))
              : one.member();
      Optional<View.Shown> shown =
          views.getOrDefault(member, Optional.empty()).map(it -> it.nodes().get(one.device().id()));
      samples.add(sample(number, one, shown));
    }
  }

  private Census census(double time, Map<Integer, Optional<View>> views) {
    boolean united = true;
    List<Integer> islands = new ArrayList<>();
    Set<String> hosted = new HashSet<>();
    Set<String> contested = new TreeSet<>();
    for (var entry : views.entrySet()) {
      View view = entry.getValue().orElse(new View(Map.of(), false, 0, Set.of()));
      // While members are away, those that are left cannot know that they are no island.
      united &= view.up() == views.size() && !(view.island() && views.size() == plan.members());
      if (view.island()) {
        islands.add(entry.getKey());
      }
      for (String node : view.hosted()) {
        owners.put(node, entry.getKey());
        if (!hosted.add(node)) {
          contested.add(node);
        }
      }
    }
    return new Census(time, united, islands, List.copyOf(contested));
  }

  private Sample sample(int number, Owed owed, Optional<View.Shown> shown) {
    Device device = owed.device();
    boolean fresh = shown.isPresent() && shown.get().lastHeard() >= owed.due() - skew(device);
    Optional<Estimate> estimate = shown.flatMap(View.Shown::estimate);
    Optional<Position> truth =
        estimate.flatMap(
            at ->
                Optional.ofNullable(workload.tracks().get(device.body()))
                    .flatMap(it -> it.at(at.getTime())));
    double error = Double.NaN;
    double mahalanobis2 = Double.NaN;
    if (truth.isPresent()) {
      Estimate at = estimate.orElseThrow();
      double dx = at.getX() - truth.get().x();
      double dy = at.getY() - truth.get().y();
      error = Math.sqrt(dx * dx + dy * dy);
      mahalanobis2 = Answer.mahalanobis2(dx, dy, at.getCovXx(), at.getCovXy(), at.getCovYy());
    }
    return new Sample(
        number,
        device,
        owed.member(),
        owners.getOrDefault(device.id(), 0),
        owed.due(),
        fresh,
        estimate.isPresent(),
        error,
        mahalanobis2);
  }

  /** By how much the time that is shown for one of the device's rows may be early. */
  private double skew(Device device) {
    double skew = SAME_TIME;
    for (Fault fault : plan.faults()) {
      if (fault.trouble() instanceof Trouble.MemberSkew member) {
        skew += Math.abs(member.by());
      } else if (fault.trouble() instanceof Trouble.DeviceSkew own
          && own.node().equals(device.id())) {
        skew += Math.min(Math.abs(own.by()), TOLERATED_SKEW);
      }
    }
    return skew;
  }

  List<Sample> samples() {
    return samples.stream().sorted(Comparator.comparingInt(Sample::look)).toList();
  }

  List<Census> censuses() {
    return censuses.stream().sorted(Comparator.comparingDouble(Census::time)).toList();
  }
}
