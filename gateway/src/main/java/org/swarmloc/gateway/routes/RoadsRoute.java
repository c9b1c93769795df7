package org.swarmloc.gateway.routes;

import static org.swarmloc.gateway.access.Role.VIEW;
import static org.swarmloc.gateway.http.Endpoint.api;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.locationtech.jts.geom.Envelope;
import org.swarmloc.estimators.RoadMap;
import org.swarmloc.estimators.maps.roads.RoadNetwork;
import org.swarmloc.estimators.site.Position;
import org.swarmloc.gateway.http.Call;
import org.swarmloc.gateway.http.Endpoint;
import org.swarmloc.gateway.http.Replies;
import org.swarmloc.gateway.situation.Situation;

/** The roads in a box of the site's metres, for the map. */
public record RoadsRoute(Optional<RoadMap> roads, Situation situation) {
  /** About 3 MB of JSON, and as many lines as a screen can tell apart. */
  private static final int MOST_LINES = 30_000;

  /** In metres: half the globe's circumference, and a little more. */
  private static final double FARTHEST = 1e8;

  public List<Endpoint> endpoints() {
    return List.of(
        api("GET /roads", VIEW, this::inBox)
            .withQuery("west", "south", "east", "north")
            .in(Endpoint.Pool.STORAGE));
  }

  private HttpResponse inBox(Call call) {
    var box =
        new Envelope(
            side(call, "west", -FARTHEST),
            side(call, "east", FARTHEST),
            side(call, "south", -FARTHEST),
            side(call, "north", FARTHEST));
    ObjectNode json = Replies.object().put("complete", true);
    ArrayNode lines = json.putArray("roads");
    roads
        .flatMap(map -> RoadNetwork.of(map, situation.site().site()))
        .ifPresent(
            network -> {
              Envelope all = network.extent();
              DoubleStream.of(all.getMinX(), all.getMinY(), all.getMaxX(), all.getMaxY())
                  .mapToLong(Math::round)
                  .forEach(json.putArray("bounds")::add);
              List<Integer> arcs = network.greatestIn(box, MOST_LINES);
              json.put("complete", arcs.size() < MOST_LINES);
              arcs.forEach(arc -> describe(network, arc, lines.addObject()));
            });
    return Replies.json(json);
  }

  private static double side(Call call, String name, double absent) {
    return call.query().number(name, -FARTHEST, FARTHEST).orElse(absent);
  }

  private static void describe(RoadNetwork network, int arc, ObjectNode json) {
    json.put("class", network.road(arc).kind().name().toLowerCase(Locale.ROOT));
    ArrayNode line = json.putArray("line");
    for (Position at : network.line(arc, 0, network.length(arc))) {
      line.add(Math.round(10 * at.x()) / 10.0).add(Math.round(10 * at.y()) / 10.0);
    }
  }
}
