package org.swarmloc.analysis.matches;

import static org.swarmloc.analysis.matches.MatchedTrace.degrees;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import org.swarmloc.estimators.maps.roads.RoadRoute;
import org.swarmloc.estimators.site.LatLon;
import org.swarmloc.estimators.site.Position;
import org.swarmloc.protocol.text.Markup;
import org.swarmloc.protocol.text.Times;
import org.swarmloc.protocol.text.Xml;

/**
 * GPX 1.1. A trace is a track with a segment for each route, through its matched fixes and the
 * road's bends. A fix that is not matched is a waypoint.
 */
final class MatchGpx {
  private MatchGpx() {}

  static void write(List<MatchedTrace> traces, double every, Writer out) throws IOException {
    out.write(Xml.GPX_START);
    for (MatchedTrace trace : traces) {
      for (MatchedTrace.Mark mark : trace.marks(0)) {
        if (mark.placement().isEmpty()) {
          out.write(
              point("wpt", trace.place(mark), mark.time(), name(trace) + "<type>unmatched</type>"));
        }
      }
    }
    for (MatchedTrace trace : traces) {
      out.write("<trk>" + name(trace) + "<type>" + trace.match().mode().word() + "</type>\n");
      var byRoute = new LinkedHashMap<RoadRoute, List<MatchedTrace.Mark>>();
      for (MatchedTrace.Mark mark : trace.marks(every)) {
        mark.placement()
            .ifPresent(
                at -> byRoute.computeIfAbsent(at.route(), it -> new ArrayList<>()).add(mark));
      }
      for (var route : byRoute.entrySet()) {
        segment(trace, route.getKey().line(), route.getValue(), out);
      }
      out.write("</trk>\n");
    }
    out.write("</gpx>\n");
  }

  private static void segment(
      MatchedTrace trace, List<Position> line, List<MatchedTrace.Mark> marks, Writer out)
      throws IOException {
    out.write("<trkseg>\n");
    MatchedTrace.Mark before = marks.get(0);
    int bend = 0;
    double station = 0;
    for (MatchedTrace.Mark mark : marks) {
      double from = before.placement().orElseThrow().station();
      double to = mark.placement().orElseThrow().station();
      for (; bend + 1 < line.size() && station < to; bend++) {
        Position at = line.get(bend);
        if (station > from) {
          double time =
              before.time() + (mark.time() - before.time()) * (station - from) / (to - from);
          out.write(point("trkpt", trace.roads().frame().toGlobe(at.x(), at.y()), time, ""));
        }
        station += Math.hypot(line.get(bend + 1).x() - at.x(), line.get(bend + 1).y() - at.y());
      }
      String type = mark.source().isPresent() ? "<type>matched</type>" : "";
      out.write(point("trkpt", trace.place(mark), mark.time(), type));
      before = mark;
    }
    out.write("</trkseg>\n");
  }

  private static String name(MatchedTrace trace) {
    return "<name>" + Markup.escape(trace.trace().name()) + "</name>";
  }

  private static String point(String element, LatLon at, double time, String more) {
    String when = Double.isNaN(time) ? "" : "<time>" + Times.iso(time) + "</time>";
    return "<%1$s lat=\"%2$s\" lon=\"%3$s\">%4$s</%1$s>\n"
        .formatted(element, degrees(at.lat()), degrees(at.lon()), when + more);
  }
}
