package org.swarmloc.gateway.documents;

import static org.swarmloc.gateway.documents.Numbers.covariance;
import static org.swarmloc.gateway.documents.Numbers.metres;
import static org.swarmloc.gateway.documents.Numbers.probability;
import static org.swarmloc.gateway.documents.Numbers.seconds;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.swarmloc.gateway.http.Replies;
import org.swarmloc.protocol.Estimate;

/** One node's history as compact JSON: rows of points, and beside them columns of equal length. */
public final class TrackDocuments {
  private TrackDocuments() {}

  public static ObjectNode of(String node, List<Estimate> points) {
    ObjectNode json = Replies.object().put("id", node);
    json.set("points", Lists.of(points, TrackDocuments::row));
    json.set("predicted", Lists.of(points, it -> BooleanNode.valueOf(it.getPredicted())));
    putColumn(json, "z", points, Estimate::hasZ, it -> metres(it.getZ()));
    putColumn(json, "cov_zz", points, Estimate::hasCovZz, it -> covariance(it.getCovZz()));
    putColumn(
        json,
        "floor_probability",
        points,
        Positions::hasFloorProbability,
        it -> probability(it.getFloorProbability()));
    return json;
  }

  private static ArrayNode row(Estimate point) {
    ArrayNode row = Replies.object().arrayNode();
    row.add(seconds(point.getTime())).add(metres(point.getX())).add(metres(point.getY()));
    row.add(point.getFloor()).add(covariance(point.getCovXx()));
    row.add(covariance(point.getCovXy())).add(covariance(point.getCovYy()));
    return point.getFrame().isEmpty() ? row : row.add(point.getFrame());
  }

  /** A column in which no point has a value is left out. */
  private static void putColumn(
      ObjectNode json,
      String name,
      List<Estimate> points,
      Predicate<Estimate> has,
      Function<Estimate, JsonNode> value) {
    if (points.stream().anyMatch(has)) {
      json.set(name, Lists.of(points, it -> has.test(it) ? value.apply(it) : NullNode.instance));
    }
  }
}
