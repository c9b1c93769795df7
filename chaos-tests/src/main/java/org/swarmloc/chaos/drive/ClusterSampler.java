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
import org.swarmloc.chaos.history.ClusterSample;
import org.swarmloc.chaos.history.History;
import org.swarmloc.chaos.history.Sample;
import org.swarmloc.chaos.plan.Fault;
import org.swarmloc.chaos.plan.FaultKind;
import org.swarmloc.chaos.plan.Plan;
import org.swarmloc.chaos.workload.Workload;
import org.swarmloc.chaos.workload.WornDevice;
import org.swarmloc.estimators.site.Position;
import org.swarmloc.protocol.Estimate;

/** Looks at every member twice a second, and holds what it shows against the truth. */
final class ClusterSampler {
  /** Seconds by which two clocks that are both right may differ after rounding and in transit. */
  private static final double SAME_TIME = 0.05;

  /** Seconds by which a device's clock may be behind and yet be left uncorrected. */
  private static final double TOLERATED_SKEW = 2;

  private final Plan plan;
  private final Workload workload;
  private final Rig rig;
  private final Balancer balancer;
  private final ExpectedRows expected;
  private final List<Sample> samples = new ArrayList<>();
  private final List<ClusterSample> censuses = new ArrayList<>();
  private final Map<String, Integer> owners = new HashMap<>();

  ClusterSampler(Plan plan, Workload workload, Rig rig, Balancer balancer, ExpectedRows expected) {
    this.plan = plan;
    this.workload = workload;
    this.rig = rig;
    this.balancer = balancer;
    this.expected = expected;
  }

  private record Owed(WornDevice device, int member, double due) {}

  void look(int number) {
    double time = number * History.SAMPLE_PERIOD;
    List<Integer> running = balancer.inService();
    List<Owed> owed = new ArrayList<>();
    for (WornDevice device : workload.devices()) {
      if (time >= device.from() && time < device.to()) {
        int member = balancer.choose(device.slot(), it -> running.contains(it) && rig.isReady(it));
        expected.at(device.id(), time).ifPresent(due -> owed.add(new Owed(device, member, due)));
      }
    }
    Map<Integer, Optional<MemberView>> views = new TreeMap<>();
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

  private void record(int number, List<Owed> owed, Map<Integer, Optional<MemberView>> views) {
    censuses.add(census(number * History.SAMPLE_PERIOD, views));
    for (Owed one : owed) {
      // A member that was taken out while it was being asked leaves the answer to the next.
      int member =
          one.member() != 0 && balancer.isOut(one.member())
              ? balancer.choose(
                  one.device().slot(), it -> views.containsKey(it) && !balancer.isOut(it))
              : one.member();
      Optional<MemberView.Shown> shown =
          views.getOrDefault(member, Optional.empty()).map(it -> it.nodes().get(one.device().id()));
      samples.add(sample(number, one, shown));
    }
  }

  private ClusterSample census(double time, Map<Integer, Optional<MemberView>> views) {
    boolean united = true;
    List<Integer> islands = new ArrayList<>();
    Set<String> hosted = new HashSet<>();
    Set<String> contested = new TreeSet<>();
    for (var entry : views.entrySet()) {
      MemberView view = entry.getValue().orElse(new MemberView(Map.of(), false, 0, Set.of()));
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
    return new ClusterSample(time, united, islands, List.copyOf(contested));
  }

  private Sample sample(int number, Owed owed, Optional<MemberView.Shown> shown) {
    WornDevice device = owed.device();
    boolean fresh = shown.isPresent() && shown.get().lastHeard() >= owed.due() - skew(device);
    Optional<Estimate> estimate = shown.flatMap(MemberView.Shown::estimate);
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
  private double skew(WornDevice device) {
    double skew = SAME_TIME;
    for (Fault fault : plan.faults()) {
      if (fault.kind() instanceof FaultKind.MemberSkew member) {
        skew += Math.abs(member.by());
      } else if (fault.kind() instanceof FaultKind.DeviceSkew own
          && own.node().equals(device.id())) {
        skew += Math.min(Math.abs(own.by()), TOLERATED_SKEW);
      }
    }
    return skew;
  }

  List<Sample> samples() {
    return samples.stream().sorted(Comparator.comparingInt(Sample::look)).toList();
  }

  List<ClusterSample> censuses() {
    return censuses.stream().sorted(Comparator.comparingDouble(ClusterSample::time)).toList();
  }
}
