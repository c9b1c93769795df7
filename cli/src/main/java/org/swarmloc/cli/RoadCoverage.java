package org.swarmloc.cli;

import java.io.PrintWriter;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.swarmloc.estimators.RoadMap;
import org.swarmloc.estimators.maps.roads.RoadNetwork;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.text.Ids;

/** Watches a replay's estimates, and names the nodes that were never on the road map. */
final class RoadCoverage implements Consumer<Estimate> {
  private static final int NODES_SHOWN = 10;

  private final Optional<RoadNetwork> roads;
  private final Set<String> covered = new HashSet<>();
  private final Map<String, Estimate> outside = new TreeMap<>();

  RoadCoverage(Optional<RoadMap> map, Site site) {
    roads = map.flatMap(it -> RoadNetwork.of(it, site));
  }

  @Override
  public void accept(Estimate estimate) {
    if (roads.isPresent() && !covered.contains(estimate.getNode())) {
      if (roads.get().covers(estimate.getX(), estimate.getY())) {
        covered.add(estimate.getNode());
        outside.remove(estimate.getNode());
      } else {
        outside.putIfAbsent(estimate.getNode(), estimate);
      }
    }
  }

  void print(PrintWriter err) {
    for (Estimate first : outside.values().stream().limit(NODES_SHOWN).toList()) {
      err.println(
          Ids.quote(first.getNode())
              + " "
              + roads.orElseThrow().outside(first.getLat(), first.getLon()));
    }
    if (outside.size() > NODES_SHOWN) {
      err.println(outside.size() + " nodes in all lie outside the map");
    }
  }
}
