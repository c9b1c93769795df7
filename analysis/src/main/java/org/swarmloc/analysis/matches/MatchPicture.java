package org.swarmloc.analysis.matches;

import java.util.ArrayList;
import java.util.List;
import org.locationtech.jts.geom.Envelope;
import org.swarmloc.analysis.report.Chart;
import org.swarmloc.analysis.report.Page;
import org.swarmloc.analysis.report.Pen;
import org.swarmloc.analysis.report.RoadLayer;
import org.swarmloc.estimators.maps.roads.matching.Match;
import org.swarmloc.estimators.site.Position;
import org.swarmloc.protocol.text.Decimals;

/** A page that needs no network: a table of the traces, and each on its roads. */
final class MatchPicture {
  /** Each takes up to a megabyte. */
  private static final int MOST_MAPS = 20;

  /** In metres around a trace, so that a short one has its streets about it. */
  private static final double MARGIN = 50;

  private static final Pen UNMATCHED = Pen.series(1);

  private MatchPicture() {}

  static String html(List<MatchedTrace> traces) {
    var rows = new ArrayList<List<String>>();
    rows.add(List.of("trace", "mode", "fixes", "matched", "routes", "km"));
    for (MatchedTrace trace : traces) {
      Match match = trace.match();
      rows.add(
          List.of(
              trace.trace().name(),
              match.mode().word(),
              Integer.toString(match.fixes().size()),
              Integer.toString(match.matched()),
              Integer.toString(match.routes().size()),
              Decimals.fixed(trace.length() / 1000, 2)));
    }
    String shown = traces.size() > MOST_MAPS ? "The first " + MOST_MAPS + " traces. " : "";
    return new Page(
            "Map matching",
            traces.size() == 1 ? traces.get(0).trace().name() : traces.size() + " traces")
        .table(rows, false)
        .section("Routes", shown + "Roads © OpenStreetMap contributors.")
        .charts(traces.stream().limit(MOST_MAPS).map(MatchPicture::map).toList())
        .html();
  }

  private static Chart map(MatchedTrace trace) {
    Match match = trace.match();
    List<Position> fixes =
        match.fixes().stream().map(fix -> new Position(fix.x(), fix.y())).toList();
    var area = new Envelope();
    fixes.forEach(fix -> area.expandToInclude(fix.x(), fix.y()));
    area.expandBy(MARGIN);
    Chart map = Chart.plan(trace.trace().name(), area);
    match.routes().forEach(route -> map.line(Pen.ROUTE, route.line()));
    map.line(Pen.TRACE, fixes);
    for (int i = 0; i < fixes.size(); i++) {
      if (match.placement(i).isEmpty()) {
        map.line(UNMATCHED, List.of(fixes.get(i)));
      }
    }
    RoadLayer.draw(trace.roads(), map);
    return map.legend(Pen.ROUTE, "route")
        .legend(Pen.TRACE, "fixes")
        .legend(UNMATCHED, "not matched");
  }
}
