package org.swarmloc.analysis.matches;

import static org.swarmloc.analysis.matches.MatchedTrace.degrees;

import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.StringJoiner;
import org.swarmloc.estimators.maps.roads.RoadRoute;
import org.swarmloc.estimators.site.LatLon;
import org.swarmloc.protocol.table.Line;
import org.swarmloc.protocol.text.Decimals;

/** A LineString for each route, and a Point for each fix. */
final class MatchGeoJson {
  private final Writer out;
  private String separator = "\n";

  private MatchGeoJson(Writer out) {
    this.out = out;
  }

  static void write(List<MatchedTrace> traces, double every, Writer out) throws IOException {
    var file = new MatchGeoJson(out);
    out.write("{\"type\":\"FeatureCollection\",\"features\":[");
    for (MatchedTrace trace : traces) {
      for (RoadRoute route : trace.match().routes()) {
        file.route(trace, route);
      }
      for (MatchedTrace.Mark mark : trace.marks(every)) {
        file.point(trace, mark);
      }
    }
    out.write("\n]}\n");
  }

  private void route(MatchedTrace trace, RoadRoute route) throws IOException {
    if (route.length() > 0) {
      var line = new StringJoiner(",", "[", "]");
      route.line().forEach(at -> line.add(position(trace.roads().frame().toGlobe(at.x(), at.y()))));
      Line properties =
          new Line()
              .text("trace", trace.trace().name())
              .text("mode", trace.match().mode().word())
              .literal("length", Decimals.fixed(route.length(), 1));
      feature("LineString", line.toString(), properties);
    }
  }

  private void point(MatchedTrace trace, MatchedTrace.Mark mark) throws IOException {
    Line properties = new Line().text("trace", trace.trace().name());
    if (!Double.isNaN(mark.time())) {
      properties.literal("time", Decimals.time(mark.time()));
    }
    properties.literal("matched", Boolean.toString(mark.placement().isPresent()));
    mark.source()
        .ifPresentOrElse(
            fix ->
                properties
                    .literal("fix_lat", degrees(fix.lat()))
                    .literal("fix_lon", degrees(fix.lon())),
            () -> properties.literal("interpolated", "true"));
    feature("Point", position(trace.place(mark)), properties);
  }

  private void feature(String type, String coordinates, Line properties) throws IOException {
    out.write(separator + "{\"type\":\"Feature\",\"geometry\":{\"type\":\"" + type);
    out.write("\",\"coordinates\":" + coordinates + "},\"properties\":" + properties.json() + "}");
    separator = ",\n";
  }

  private static String position(LatLon at) {
    return "[" + degrees(at.lon()) + "," + degrees(at.lat()) + "]";
  }
}
