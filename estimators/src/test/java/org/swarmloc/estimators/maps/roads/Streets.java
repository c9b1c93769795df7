package org.swarmloc.estimators.maps.roads;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.swarmloc.estimators.site.Frame;
import org.swarmloc.estimators.site.LatLon;
import org.swarmloc.estimators.site.Position;

/** Composes a map in metres. Ways that have a point in common meet there. */
public final class Streets {
  public static final Frame FRAME = Frame.at(51, 4);

  private final Map<Position, Integer> ids = new LinkedHashMap<>();
  private int count;
  private final StringBuilder ways = new StringBuilder();

  /** Two-way streets, 200 m apart, from (0, 0) to (1000, 1000). */
  public static Streets grid() {
    var grid = new Streets();
    for (int at = 0; at <= 1000; at += 200) {
      for (int from = 0; from < 1000; from += 200) {
        grid.way("highway=residential", at, from, at, from + 200);
        grid.way("highway=residential", from, at, from + 200, at);
      }
    }
    return grid;
  }

  /** With tags as "key=value,key=value", through x, y, x, y and so on. */
  public Streets way(String tags, double... points) {
    ways.append("<way id='" + ++count + "'>");
    for (int i = 0; i < points.length; i += 2) {
      ids.putIfAbsent(new Position(points[i], points[i + 1]), ids.size() + 1);
      ways.append("<nd ref='" + ids.get(new Position(points[i], points[i + 1])) + "'/>");
    }
    ways.append(tags.replaceAll("([^,=]+)=([^,]+),?", "<tag k='$1' v='$2'/>")).append("</way>\n");
    return this;
  }

  /** A relation between two ways, counted from 1, at a point. Ways come first. */
  public Streets restriction(String tags, int from, double x, double y, int to) {
    ways.append("<relation id='1'><member type='way' role='from' ref='" + from + "'/>")
        .append("<member type='node' role='via' ref='" + ids.get(new Position(x, y)) + "'/>")
        .append("<member type='way' role='to' ref='" + to + "'/>")
        .append(
            ("type=restriction," + tags).replaceAll("([^,=]+)=([^,]+),?", "<tag k='$1' v='$2'/>"))
        .append("</relation>\n");
    return this;
  }

  public String xml() {
    var xml = new StringBuilder("<?xml version='1.0'?>\n<osm>\n");
    ids.forEach(
        (at, id) -> {
          LatLon globe = FRAME.toGlobe(at.x(), at.y());
          xml.append("<node id='%s' lat='%s' lon='%s'/>\n".formatted(id, globe.lat(), globe.lon()));
        });
    return xml + ways.toString() + "</osm>\n";
  }

  public RoadNetwork network() {
    try {
      Path file = Files.writeString(Files.createTempFile("streets", ".osm"), xml());
      try {
        return RoadNetwork.read(file).in(FRAME);
      } finally {
        Files.delete(file);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
