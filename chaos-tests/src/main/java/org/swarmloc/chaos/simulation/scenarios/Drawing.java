package org.swarmloc.chaos.simulation.scenarios;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.swarmloc.chaos.simulation.sensors.Resolution;
import org.swarmloc.estimators.site.LatLon;
import org.swarmloc.estimators.site.NodeKind;
import org.swarmloc.estimators.site.Site;

/** Draws a site. The simulation runs in what the product reads back from this GeoJSON. */
final class Drawing {
  /** What a wall is made of, with its loss in dB at UWB's 6.5 GHz. */
  enum Material {
    DRYWALL(4),
    BRICK(8),
    STEEL(20);

    private final int loss;

    Material(int loss) {
      this.loss = loss;
    }
  }

  private final ObjectNode root =
      JsonNodeFactory.instance.objectNode().put("type", "FeatureCollection").put("units", "m");
  private final ObjectNode nodes = root.putObject("nodes");
  private final ArrayNode features = root.putArray("features");
  private int storey;

  /** Puts (0, 0) at a place on the globe. */
  void tie(LatLon origin) {
    root.putArray("origin").add(origin.lon()).add(origin.lat());
  }

  /** What is drawn from now on is on this floor. */
  void onFloor(int number) {
    storey = number;
  }

  /** Returns the node's entry, to which a name and a team may be added. */
  ObjectNode node(String id, NodeKind kind, double height) {
    return node(id, kind).put("height", height);
  }

  /** A node whose height is not told. */
  ObjectNode node(String id, NodeKind kind) {
    return nodes.putObject(id).put("kind", lowerCase(kind));
  }

  /** Returns the rule, to which its limits are to be added. */
  ObjectNode rule(String type) {
    return root.withArrayProperty("rules").addObject().put("type", type);
  }

  /** Returns its properties, to which a power may be added. */
  ObjectNode anchor(String id, double x, double y, double height) {
    ObjectNode feature = feature("anchor", "Point");
    properties(feature).put("id", id);
    coordinates(feature).add(Resolution.millimetres(x)).add(Resolution.millimetres(y)).add(height);
    return properties(feature);
  }

  /** Through the points x, y, x, y and so on. */
  void wall(Material material, double... points) {
    line("wall", points).put("material", lowerCase(material)).put("loss", material.loss);
  }

  /** In a wall that runs from west to east. */
  void door(double middleX, double y, double width) {
    line("door", middleX - width / 2, y, middleX + width / 2, y);
  }

  /** In a wall that runs from south to north. */
  void doorAcross(double x, double middleY, double width) {
    line("door", x, middleY - width / 2, x, middleY + width / 2);
  }

  void floor(Area area) {
    polygon("floor", area);
  }

  void floor(Area area, double elevation) {
    polygon("floor", area).put("elevation", elevation);
  }

  /** Joining floor 0 and those above it. */
  void stairs(Area area, int floors) {
    IntStream.range(0, floors).forEach(polygon("stairs", area).putArray("floors")::add);
  }

  void obstacle(Area area) {
    polygon("obstacle", area);
  }

  /** Its bays count from the south, or from the west if it is wider than long. */
  void rack(String id, Area area, int bays, List<Double> levels) {
    levels.forEach(polygon("rack", area).put("id", id).put("bays", bays).putArray("levels")::add);
  }

  void room(String id, Area area) {
    polygon("room", area).put("id", id);
  }

  /** Returns its properties, to which those whom it concerns may be added. */
  ObjectNode zone(String id, String alert, Area area) {
    return polygon("zone", area).put("id", id).put("alert", alert);
  }

  Site site() {
    return Site.parse("simulated site", root.toString());
  }

  private ObjectNode line(String kind, double... points) {
    ObjectNode feature = feature(kind, "LineString");
    addPoints(coordinates(feature), points);
    return properties(feature);
  }

  private ObjectNode polygon(String kind, Area area) {
    ObjectNode feature = feature(kind, "Polygon");
    addPoints(coordinates(feature).addArray(), area.outline());
    return properties(feature);
  }

  private ObjectNode feature(String kind, String geometry) {
    ObjectNode feature = features.addObject().put("type", "Feature");
    properties(feature).put("kind", kind);
    if (storey != 0) {
      properties(feature).put("floor", storey);
    }
    feature.putObject("geometry").put("type", geometry);
    return feature;
  }

  private static ObjectNode properties(ObjectNode feature) {
    return feature.withObjectProperty("properties");
  }

  private static ArrayNode coordinates(ObjectNode feature) {
    return feature.withObjectProperty("geometry").putArray("coordinates");
  }

  private static void addPoints(ArrayNode list, double... points) {
    for (int i = 0; i < points.length; i += 2) {
      list.addArray()
          .add(Resolution.millimetres(points[i]))
          .add(Resolution.millimetres(points[i + 1]));
    }
  }

  private static String lowerCase(Enum<?> value) {
    return value.name().toLowerCase(Locale.ROOT);
  }
}
