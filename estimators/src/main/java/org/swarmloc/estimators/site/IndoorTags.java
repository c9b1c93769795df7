package org.swarmloc.estimators.site;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.index.strtree.STRtree;
import org.locationtech.jts.linearref.LengthIndexedLine;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.text.Json;

/** Turns OpenStreetMap's Simple Indoor Tagging into the features of a plan. */
final class IndoorTags {
  private static final Pattern LEVELS = Pattern.compile("(-?\\d{1,3})(?:-(-?\\d{1,3}))?");

  /** In metres: a door with no width, and how far from a wall's line it may be drawn. */
  private static final double DOOR_WIDTH = 1;

  private static final double DOOR_SLACK = 0.2;

  /** Each feature is copied to each of its levels, so a short file could make a huge plan. */
  private static final int MOST_COPIED_POINTS = 500_000;

  private record Door(Coordinate at, double width, List<Integer> levels) {}

  private final Shapes shapes;
  private final STRtree doors = new STRtree();
  private final List<ObjectNode> plan = new ArrayList<>();
  private long points;

  IndoorTags(Shapes shapes) {
    this.shapes = shapes;
  }

  /** Some exporters put the tags one level down. */
  static JsonNode tagsOf(JsonNode feature) {
    JsonNode properties = feature.path("properties");
    return properties.path("tags").isObject() ? properties.get("tags") : properties;
  }

  /** Notes a feature if it is a door, and says so. All doors come before any other feature. */
  boolean takeDoor(JsonMembers tags, JsonNode geometry) {
    boolean door = isSet(tags, "door") || isSet(tags, "entrance") || is(tags, "indoor", "door");
    if (!geometry.path("type").asText().equals("Point") || !(door || is(tags, "door", "no"))) {
      return false;
    }
    Position at = shapes.position(tags, shapes.point(tags, geometry));
    double width = tags.get("width").asDouble(DOOR_WIDTH);
    var point = new Coordinate(at.x(), at.y());
    doors.insert(
        new Envelope(point), new Door(point, width > 0 ? width : DOOR_WIDTH, levels(tags)));
    return true;
  }

  /**
   * Adds what a feature stands for, and says whether it stands for anything.
   *
   * @throws BadInputException if its shape or its level is not valid; nothing is added then
   */
  boolean take(JsonMembers tags, JsonNode geometry, String fallbackId) {
    String indoor = tags.get("indoor").asText();
    boolean joinsLevels =
        isSet(tags, "stairs")
            || is(tags, "room", "stairs", "elevator")
            || is(tags, "highway", "elevator");
    if (!Set.of("room", "area", "corridor", "level", "wall", "column").contains(indoor)) {
      return false;
    }
    Geometry shape =
        indoor.equals("wall") ? shapes.lines(tags, geometry) : shapes.area(tags, geometry);
    List<Integer> levels = levels(tags);
    String id = tags.checkedId(tags.text("ref").or(() -> tags.text("name")).orElse(fallbackId));
    points += (long) shape.getNumPoints() * levels.size();
    if (points > MOST_COPIED_POINTS) {
      throw tags.fault("on all its levels, the plan has over " + MOST_COPIED_POINTS + " corners");
    }
    for (int level : levels) {
      switch (indoor) {
        case "level" -> add("floor", level, geometry);
        case "column" -> add("obstacle", level, geometry);
        case "wall" -> addWall(tags, level, geometry, openings(shape, level));
        default -> {
          add("room", level, geometry).put("id", id);
          List<Geometry> openings =
              indoor.equals("room") ? openings(shape.getBoundary(), level) : List.of();
          // A room whose doors nobody has mapped gets no walls, or no one could enter it.
          if (!openings.isEmpty()) {
            addWall(tags, level, geometry, openings);
          }
        }
      }
    }
    if (joinsLevels && levels.size() > 1 && shape.getDimension() == 2) {
      levels.forEach(add("stairs", levels.get(0), geometry).putArray("floors")::add);
    }
    return true;
  }

  List<ObjectNode> plan() {
    return plan;
  }

  private void addWall(JsonMembers tags, int level, JsonNode geometry, List<Geometry> openings) {
    ObjectNode wall = add("wall", level, geometry);
    if (tags.get("material").isTextual()) {
      wall.set("material", tags.get("material"));
    }
    for (Geometry opening : openings) {
      ObjectNode line = Json.MAPPER.createObjectNode().put("type", "LineString");
      ArrayNode positions = line.putArray("coordinates");
      Stream.of(opening.getCoordinates()).forEach(at -> positions.add(shapes.written(at)));
      add("door", level, line);
    }
  }

  /** The parts of some lines that the doors of a level take up. */
  private List<Geometry> openings(Geometry lines, int level) {
    var around = lines.getEnvelopeInternal();
    around.expandBy(DOOR_SLACK);
    var along = new LengthIndexedLine(lines);
    List<Geometry> openings = new ArrayList<>();
    for (Object near : doors.query(around)) {
      var door = (Door) near;
      double at = along.project(door.at());
      if (door.levels().contains(level)
          && along.extractPoint(at).distance(door.at()) <= DOOR_SLACK) {
        openings.add(along.extractLine(Math.max(0, at - door.width() / 2), at + door.width() / 2));
      }
    }
    return openings;
  }

  /** Returns its properties. */
  private ObjectNode add(String kind, int level, JsonNode geometry) {
    ObjectNode feature = Json.MAPPER.createObjectNode().put("type", "Feature");
    plan.add(feature);
    ObjectNode properties = feature.putObject("properties").put("kind", kind).put("floor", level);
    feature.set("geometry", geometry.deepCopy());
    return properties;
  }

  /** From "1", "0;2" or "-1-3", with those of repeat_on. */
  private static List<Integer> levels(JsonMembers tags) {
    var levels = new TreeSet<Integer>();
    String given = tags.text("level").orElse("0") + ";" + tags.text("repeat_on").orElse("");
    for (String part : given.split(";", -1)) {
      Matcher span = LEVELS.matcher(part.strip());
      if (span.matches()) {
        int from = Integer.parseInt(span.group(1));
        int to = Optional.ofNullable(span.group(2)).map(Integer::parseInt).orElse(from);
        IntStream.rangeClosed(Math.min(from, to), Math.max(from, to)).forEach(levels::add);
      } else if (!part.isBlank()) {
        throw tags.fault(
            "its level must be whole numbers, not " + JsonMembers.show(tags.get("level")));
      }
    }
    return levels.isEmpty() ? List.of(0) : List.copyOf(levels);
  }

  private static boolean isSet(JsonMembers tags, String key) {
    return !tags.get(key).isMissingNode() && !is(tags, key, "no");
  }

  private static boolean is(JsonMembers tags, String key, String... values) {
    return List.of(values).contains(tags.get(key).asText());
  }
}
