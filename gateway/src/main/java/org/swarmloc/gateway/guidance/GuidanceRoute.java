package org.swarmloc.gateway.guidance;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.swarmloc.estimators.site.NodeKind;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.gateway.access.Role;
import org.swarmloc.gateway.documents.Lists;
import org.swarmloc.gateway.documents.Numbers;
import org.swarmloc.gateway.http.Call;
import org.swarmloc.gateway.http.Endpoint;
import org.swarmloc.gateway.http.Problem;
import org.swarmloc.gateway.http.Replies;
import org.swarmloc.gateway.rules.Heights;
import org.swarmloc.gateway.sharing.ClusterRead;
import org.swarmloc.gateway.sharing.ClusterStores;
import org.swarmloc.gateway.situation.NodeView;
import org.swarmloc.gateway.situation.Situation;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.text.Ids;
import org.swarmloc.runtime.wire.NodeStatus;

/** {@code GET /nodes/{id}/guidance}: from one node's measured place to another's. */
public final class GuidanceRoute {
  /** Seconds of tracks that show where one can walk. */
  private static final double MEMORY = 2 * 3600;

  /** Seconds after which the ways are read anew, to drop old tracks and take in late ones. */
  private static final double REREAD = 120;

  /** Seconds by which a stored track may lag. */
  private static final double LAG = 15;

  /** The tracks to read: those of the nodes nearest to the goal. */
  private static final int MAX_WALKERS = 100;

  private final Situation situation;
  private final ClusterStores clusterStores;
  private final Map<String, Double> readUpTo = new HashMap<>();
  private WalkedWays ways = new WalkedWays();
  private String frame = "";
  private double begun = Double.NEGATIVE_INFINITY;

  public GuidanceRoute(Situation situation, ClusterStores clusterStores) {
    this.situation = situation;
    this.clusterStores = clusterStores;
  }

  public List<Endpoint> endpoints() {
    return List.of(
        Endpoint.api("GET /nodes/{id}/guidance", Role.VIEW, this::guide)
            .withQuery("from")
            .in(Endpoint.Pool.STORAGE));
  }

  private HttpResponse guide(Call call) {
    Estimate to = placeOf(call.variable());
    Estimate from =
        placeOf(
            call.query()
                .text("from")
                .orElseThrow(
                    () -> new Problem(400, "from must name the node that is to go there")));
    if (!from.getFrame().equals(to.getFrame())) {
      throw new Problem(409, "the two are in different frames: no measurement links them yet");
    }
    Site site = situation.site().site();
    List<Waypoint> planned =
        to.getFrame().isEmpty()
            ? PlanRoutes.find(site, Waypoint.of(from), Waypoint.of(to))
            : List.of();
    List<Waypoint> route = planned.isEmpty() ? walked(from, to) : planned;
    double east = to.getX() - from.getX();
    double north = to.getY() - from.getY();
    ObjectNode json = Replies.object();
    json.set("distance", Numbers.metres(Math.hypot(east, north)));
    json.put("bearing", Math.round(1e4 * Math.atan2(north, east)) / 1e4);
    json.set("rise", Numbers.metres(Heights.rise(site, from, to)));
    json.put("floors", to.getFloor() - from.getFloor());
    json.set(
        "sigma", Numbers.metres(Math.hypot(Numbers.widestSigma(from), Numbers.widestSigma(to))));
    json.set("measured_at", Numbers.seconds(to.getTime()));
    json.put("along", route.isEmpty() ? "none" : planned.isEmpty() ? "tracks" : "plan");
    return Replies.json(json.set("route", Lists.of(route, GuidanceRoute::document)));
  }

  private static JsonNode document(Waypoint place) {
    ObjectNode json = Replies.object().set("x", Numbers.metres(place.x()));
    return json.<ObjectNode>set("y", Numbers.metres(place.y())).put("floor", place.floor());
  }

  private Estimate placeOf(String node) {
    if (!situation.knows(node)) {
      throw Problem.unknownNode(node);
    }
    return situation
        .nodes()
        .get(node)
        .map(NodeView::status)
        .filter(NodeStatus::hasMeasured)
        .map(NodeStatus::getMeasured)
        .orElseThrow(
            () -> new Problem(409, "the node " + Ids.quote(node) + " has no position yet"));
  }

  /** A page asks every few seconds, so only the new ends of the tracks are read. */
  private synchronized List<Waypoint> walked(Estimate from, Estimate to) {
    double now = situation.now();
    if (!frame.equals(to.getFrame()) || Math.abs(now - begun) > REREAD) {
      ways = new WalkedWays();
      readUpTo.clear();
      frame = to.getFrame();
      begun = now;
    }
    ClusterRead stores = clusterStores.gather();
    for (String node : walkersNear(Waypoint.of(to))) {
      stores
          .track(node, readUpTo.getOrDefault(node, now - MEMORY) - LAG, now)
          .forEachRemaining(
              point -> {
                if (!point.getPredicted() && point.getFrame().equals(frame)) {
                  ways.add(point);
                }
              });
      readUpTo.put(node, now);
    }
    return ways.find(Waypoint.of(from), Waypoint.of(to));
  }

  /** An asset may have been lifted or thrown. */
  private List<String> walkersNear(Waypoint goal) {
    Site site = situation.site().site();
    return situation.nodes().all().nodes().stream()
        .map(NodeView::status)
        .filter(it -> it.hasMeasured() && site.profile(it.getId()).kind() != NodeKind.ASSET)
        .sorted(Comparator.comparingDouble(it -> goal.walkTo(Waypoint.of(it.getMeasured()))))
        .limit(MAX_WALKERS)
        .map(NodeStatus::getId)
        .toList();
  }
}
