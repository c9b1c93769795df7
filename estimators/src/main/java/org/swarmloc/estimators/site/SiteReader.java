package org.swarmloc.estimators.site;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.text.Ids;
import org.swarmloc.protocol.text.Json;

/** Gives a site's GeoJSON its meaning. */
final class SiteReader {
  /** In metres, above or below: more than any mountain or mine. */
  private static final int MAX_HEIGHT = 10_000;

  /** In dB: more than any radio's link budget. */
  private static final int MAX_LOSS = 200;

  /** In seconds: a year. */
  private static final int MAX_DWELL = 366 * 86_400;

  /** In metres: above the tallest high-bay store. */
  private static final int MAX_SHELF_HEIGHT = 60;

  private static final int MAX_BAYS = 1000;

  private static final String KINDS =
      "anchor, floor, obstacle, rack, wall, door, stairs, room and zone";
  private static final int KINDS_SHOWN = 5;

  private final SiteDocument document;
  private final Shapes shapes;
  private final Map<String, Anchor> anchors = new LinkedHashMap<>();
  private final Map<String, String> anchorPlaces = new HashMap<>();
  private final List<PlanFeature> plan = new ArrayList<>();
  private final NavigableMap<Integer, Double> elevations = new TreeMap<>();

  private final List<String> warnings = new ArrayList<>();

  /** The kind of each feature that is not used, by its index. */
  private final NavigableMap<Integer, String> unused = new TreeMap<>();

  private String unknownCrs = "";

  SiteReader(SiteDocument document) {
    this.document = document;
    Optional<String> units = top("units").word("units", "m", "metres", "meters", "metre", "meter");
    this.shapes = new Shapes(units.isPresent(), origin());
    ReferenceSystem.of(top("crs").get("crs")).ifPresent(crs -> apply(crs, units.isPresent()));
  }

  /** The document is rewritten, so that whoever is given it needs no projections. */
  private void apply(ReferenceSystem crs, boolean inMetres) {
    String place = document.place("crs");
    String named = "the crs " + Ids.quote(crs.name());
    if (inMetres) {
      warnings.add(place + ": " + named + " is ignored; take out \"units\" to have it read");
    } else if (crs.toDegrees(place, top("features").get("features"))) {
      document.root().properties().removeIf(it -> it.getKey().strip().matches("(?i)crs|bbox"));
    } else {
      unknownCrs = named + " is not known";
      warnings.add(
          place + ": " + unknownCrs + ", so coordinates are read as longitude and latitude");
    }
  }

  Site read() {
    top("type").text("type").ifPresent(this::checkType);
    JsonNode features = top("features").get("features");
    if (!features.isArray() && !features.isMissingNode()) {
      throw top("features").fault("features must be a list");
    }
    readFeatures(features);
    JsonNode listed = top("nodes").get("nodes");
    if (!listed.isObject() && !listed.isMissingNode()) {
      throw top("nodes").fault("nodes must be an object with a member for each id");
    }
    NodeProfile unlisted = profile("*", listed.path("*"), Parts.Profile.UNKNOWN);
    var nodes = new LinkedHashMap<String, NodeProfile>();
    for (var node : listed.properties()) {
      if (!node.getKey().equals("*")) {
        nodes.put(Ids.trim(node.getKey()), profile(node.getKey(), node.getValue(), unlisted));
      }
    }
    var contents =
        new Parts.Contents(anchors, List.copyOf(plan), elevations, nodes, unlisted, rules());
    return new Site(document.text(), shapes.frame(), contents, List.copyOf(warnings));
  }

  private NodeProfile profile(String id, JsonNode json, NodeProfile defaults) {
    var node = new JsonMembers(document.place("nodes", id) + ": node " + Ids.quote(id), json);
    node.checkedId(Ids.trim(id));
    return ProfileReader.read(node, defaults);
  }

  private List<SiteRule> rules() {
    JsonNode given = top("rules").get("rules");
    if (!given.isArray() && !given.isMissingNode()) {
      throw top("rules").fault("rules must be a list");
    }
    var rules = new ArrayList<SiteRule>();
    for (int i = 0; i < given.size(); i++) {
      String place = document.place("rules", Integer.toString(i)) + ": rule " + (i + 1);
      rules.add(RuleReader.read(new JsonMembers(place, given.get(i))));
    }
    return List.copyOf(rules);
  }

  /** The top-level members, with errors placed at the line of the one named. */
  private JsonMembers top(String member) {
    return new JsonMembers(document.place(member), document.root());
  }

  private void checkType(String type) {
    if (!type.equalsIgnoreCase("FeatureCollection")) {
      throw top("type").fault("a site must be a GeoJSON FeatureCollection, not " + Ids.quote(type));
    }
  }

  private @Nullable Frame origin() {
    JsonMembers top = top("origin");
    JsonNode origin = top.get("origin");
    if (origin.isMissingNode()) {
      return null;
    }
    if (!origin.isArray() || origin.size() < 2) {
      throw top.fault("origin must be [longitude, latitude]");
    }
    double lon = top.number("the origin's longitude", origin.get(0), -180, 180);
    return Frame.at(
        top.number("the origin's latitude, its second value,", origin.get(1), -90, 90), lon);
  }

  private void readFeatures(JsonNode features) {
    int count = features.size();
    try {
      for (int i = 0; i < count; i++) {
        readFeature(i, features.get(i));
      }
    } catch (BadInputException e) {
      throw unknownCrs.isEmpty()
          ? e
          : new BadInputException(document.place("crs"), unknownCrs + ", and " + e.getMessage(), e);
    }
    if (features instanceof ArrayNode list
        && plan.stream().allMatch(PlanFeature.Zone.class::isInstance)) {
      readIndoorTags(list);
    }
    if (!unused.isEmpty()) {
      String kinds =
          unused.values().stream()
              .distinct()
              .limit(KINDS_SHOWN)
              .map(kind -> kind.isEmpty() ? "no kind" : "the kind " + Ids.quote(kind))
              .collect(Collectors.joining(" or "));
      warnings.add(
          document.place("features", unused.firstKey().toString())
              + (unused.size() == count
                  ? ": none of the site's features is used"
                  : ": " + unused.size() + " of " + count + " features are not used")
              + (", having " + kinds + "; the kinds are " + KINDS));
    }
  }

  /** Replaces the features that have OpenStreetMap's tags, in the document too. */
  private void readIndoorTags(ArrayNode features) {
    var indoor = new IndoorTags(shapes);
    var taken = new TreeSet<Integer>();
    var faults = new ArrayList<String>();
    for (boolean doors : List.of(true, false)) {
      for (int i : unused.keySet()) {
        JsonNode geometry = features.get(i).path("geometry");
        String place = document.place("features", Integer.toString(i)) + ": feature " + (i + 1);
        try {
          var tags = new JsonMembers(place, IndoorTags.tagsOf(features.get(i)));
          if (!taken.contains(i)
              && (doors
                  ? indoor.takeDoor(tags, geometry)
                  : indoor.take(tags, geometry, "room " + (i + 1)))) {
            taken.add(i);
          }
        } catch (BadInputException e) {
          faults.add(e.getMessage() + "; it is left out");
        }
      }
    }
    faults.stream().limit(KINDS_SHOWN).forEach(warnings::add);
    if (!indoor.plan().isEmpty()) {
      unused.keySet().removeAll(taken);
      List<JsonNode> kept =
          IntStream.range(0, features.size())
              .filter(i -> !taken.contains(i))
              .mapToObj(features::get)
              .toList();
      features.removeAll().addAll(kept);
      for (JsonNode feature : indoor.plan()) {
        readFeature(features.size(), feature);
        features.add(feature);
      }
    }
  }

  private void readFeature(int index, JsonNode json) {
    String line = document.place("features", Integer.toString(index));
    String place = line + ": feature " + (index + 1);
    var outer = new JsonMembers(place, json);
    var unnamed = new JsonMembers(place, outer.get("properties"));
    JsonNode kindValue = unnamed.get("kind");
    String kind = Ids.trim(kindValue.asText()).toLowerCase(Locale.ROOT);
    JsonNode name = unnamed.get("id");
    String label = kind + (name.isMissingNode() ? "" : " " + JsonMembers.show(name));
    var feature = new JsonMembers(place + " (" + label + ")", outer.get("properties"));
    JsonNode geometry = outer.get("geometry");
    switch (kind) {
      case "anchor" -> addAnchor(id(feature, outer), feature, geometry, place);
      case "floor" -> addFloor(feature, geometry);
      case "obstacle" ->
          plan.add(new Parts.ObstacleArea(shapes.area(feature, geometry), floor(feature)));
      case "rack" -> addRack(id(feature, outer), feature, geometry);
      case "wall" ->
          plan.add(
              new Parts.WallLine(
                  shapes.lines(feature, geometry),
                  floor(feature),
                  feature.text("material"),
                  feature.number("loss", 0, MAX_LOSS)));
      case "door" -> plan.add(new Parts.DoorLine(shapes.lines(feature, geometry), floor(feature)));
      case "stairs" ->
          plan.add(
              new Parts.StairsArea(
                  shapes.area(feature, geometry), floor(feature), floors(feature)));
      case "room" ->
          plan.add(
              new Parts.RoomArea(
                  shapes.area(feature, geometry), floor(feature), id(feature, outer)));
      case "zone" -> addZone(id(feature, outer), feature, geometry);
      // A plan drawn in a GIS tool carries labels, furniture and the like.
      default -> unused.put(index, kind);
    }
  }

  private void addAnchor(String id, JsonMembers feature, JsonNode geometry, String place) {
    String first = anchorPlaces.putIfAbsent(id, place);
    if (first != null) {
      throw feature.fault(
          "two anchors have the id " + Ids.quote(id) + "; the other is at " + first);
    }
    Optional<Position> position = Optional.empty();
    OptionalDouble height = feature.number("height", -MAX_HEIGHT, MAX_HEIGHT);
    if (!geometry.isMissingNode()) {
      JsonNode point = shapes.point(feature, geometry);
      position = Optional.of(shapes.position(feature, point));
      if (point.hasNonNull(2)) {
        height =
            OptionalDouble.of(feature.number("the height", point.get(2), -MAX_HEIGHT, MAX_HEIGHT));
      }
    }
    OptionalDouble power = feature.number("power", -MAX_LOSS, MAX_LOSS);
    anchors.put(
        id,
        new Parts.ListedAnchor(
            id,
            position,
            height,
            floor(feature),
            power,
            feature.angle("yaw"),
            feature.angle("pitch"),
            feature.angle("roll")));
  }

  private void addFloor(JsonMembers feature, JsonNode geometry) {
    int floor = floor(feature);
    OptionalDouble elevation = feature.number("elevation", -MAX_HEIGHT, MAX_HEIGHT);
    if (elevation.isPresent()) {
      Double earlier = elevations.putIfAbsent(floor, elevation.getAsDouble());
      if (earlier != null && earlier != elevation.getAsDouble()) {
        throw feature.fault("an earlier feature puts floor " + floor + " at elevation " + earlier);
      }
    }
    // With no geometry, the feature gives the floor's elevation and bounds nothing.
    if (!geometry.isMissingNode()) {
      plan.add(new Parts.FloorArea(shapes.area(feature, geometry), floor));
    }
  }

  private void addZone(String id, JsonMembers feature, JsonNode geometry) {
    String alert = feature.word("alert", "enter", "exit", "both", "none").orElse("both");
    plan.add(
        new Parts.ZoneArea(
            shapes.area(feature, geometry),
            floor(feature),
            id,
            alert.equals("enter") || alert.equals("both"),
            alert.equals("exit") || alert.equals("both"),
            feature.texts("for"),
            feature.number("dwell", 0, MAX_DWELL),
            feature.flag("standby").orElse(false)));
  }

  private void addRack(String id, JsonMembers feature, JsonNode geometry) {
    JsonNode bays = feature.get("bays");
    List<Double> levels =
        feature.list("levels").stream()
            .map(level -> feature.number("each of levels", level, 0, MAX_SHELF_HEIGHT))
            .sorted()
            .distinct()
            .toList();
    plan.add(
        new Parts.RackArea(
            shapes.area(feature, geometry),
            floor(feature),
            id,
            bays.isMissingNode() ? 1 : feature.whole("bays", bays, 1, MAX_BAYS),
            levels.isEmpty() ? List.of(0.0) : levels));
  }

  private static String id(JsonMembers feature, JsonMembers outer) {
    return feature.checkedId(
        feature
            .text("id")
            .or(() -> outer.text("id"))
            .orElseThrow(() -> feature.fault("it has no id")));
  }

  private static int floor(JsonMembers feature) {
    return feature.get("floor").isMissingNode() ? 0 : feature.floor("floor", feature.get("floor"));
  }

  /** A list, or the text "0, 1" to which an attribute table reduces it. */
  private static List<Integer> floors(JsonMembers feature) {
    JsonNode given = feature.get("floors");
    var floors = new TreeSet<Integer>();
    if (given.isContainerNode()) {
      given.forEach(floor -> floors.add(feature.floor("each of floors", floor)));
    } else {
      Pattern.compile("[\\s,;\\[\\]]+")
          .splitAsStream(given.asText())
          .filter(floor -> !floor.isEmpty())
          .map(Json.MAPPER.getNodeFactory()::textNode)
          .forEach(floor -> floors.add(feature.floor("each of floors", floor)));
    }
    return List.copyOf(floors);
  }
}
