package org.swarmloc.chaos.workload;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import org.swarmloc.chaos.plan.Fault;
import org.swarmloc.chaos.plan.FaultKind;
import org.swarmloc.chaos.plan.Plan;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.text.Ids;
import org.swarmloc.runtime.node.RowRouter;

/**
 * The recording after the faults that lie in the devices themselves: churn and lies.
 *
 * @param rows in time order, with true times
 * @param tracks by body
 */
public record Workload(
    Site site, List<Measurement> rows, List<WornDevice> devices, Map<String, TrueTrack> tracks) {
  private static final int IDS_SHOWN = 12;

  /** Seconds, well within the minute after which a node may drop its counts for a source. */
  private static final double STEADY = 50;

  /**
   * The same arguments give the same workload.
   *
   * @throws BadInputException if a fault names a node that the recording does not have
   */
  public static Workload of(RecordedSwarm recorded, Plan plan, Random random) {
    List<String> bodies = recorded.nodes();
    List<Measurement> rows = new ArrayList<>(recorded.rows());
    for (Fault fault : plan.faults()) {
      if (fault.kind() instanceof FaultKind.Liar liar) {
        requireKnown(liar.node(), bodies, fault);
        Lies.tell(fault, liar, recorded, rows, random);
      } else if (fault.kind() instanceof FaultKind.DeviceSkew skew) {
        requireKnown(skew.node(), bodies, fault);
      }
    }
    var replacements = new Replacements(bodies, plan, random);
    rows.replaceAll(replacements::renamed);
    Site site = replacements.listedIn(recorded.site());
    rows.addAll(replacements.farewells(site));
    rows.sort(Comparator.comparingDouble(Measurement::getTime));
    return new Workload(site, rows, replacements.devices(), recorded.tracks());
  }

  /** How many nodes have no rows of their own, and are only ever named as a peer. */
  public long bystanders() {
    Set<String> own = devices.stream().map(WornDevice::id).collect(Collectors.toSet());
    return rows.stream()
        .filter(Measurement::hasRange)
        .map(RecordedSwarm::peer)
        .distinct()
        .filter(peer -> !own.contains(peer) && !RowRouter.isAnchor(site, peer))
        .count();
  }

  /** For each node, the anchors and sensors that it never goes without for long. */
  public Map<String, Set<String>> steadySources() {
    Map<String, Map<String, Double>> lastHeard = new HashMap<>();
    for (Measurement row : rows) {
      Optional<String> node = RecordedSwarm.subject(site, row);
      if (node.isPresent()) {
        String other = row.getNode().equals(node.get()) ? RecordedSwarm.peer(row) : row.getNode();
        String source = row.hasRange() ? other : row.getTypeCase().name().toLowerCase(Locale.ROOT);
        // After one long gap it stays NaN.
        lastHeard
            .computeIfAbsent(node.get(), it -> new HashMap<>())
            .merge(source, row.getTime(), (last, now) -> now - last <= STEADY ? now : Double.NaN);
      }
    }
    Map<String, Set<String>> steady = new HashMap<>();
    lastHeard.forEach(
        (node, sources) -> {
          sources.values().removeIf(time -> time.isNaN());
          steady.put(node, sources.keySet());
        });
    return steady;
  }

  private static void requireKnown(String node, List<String> bodies, Fault fault) {
    if (!bodies.contains(node)) {
      throw new BadInputException(
          fault.place(),
          "the swarm has no node "
              + Ids.quote(node)
              + "; it has "
              + String.join(", ", bodies.subList(0, Math.min(bodies.size(), IDS_SHOWN)))
              + (bodies.size() > IDS_SHOWN ? " and more" : ""));
    }
  }
}
