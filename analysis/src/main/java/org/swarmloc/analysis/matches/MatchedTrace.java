package org.swarmloc.analysis.matches;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.swarmloc.estimators.maps.roads.Mode;
import org.swarmloc.estimators.maps.roads.RoadNetwork;
import org.swarmloc.estimators.maps.roads.RoadRoute;
import org.swarmloc.estimators.maps.roads.matching.Fix;
import org.swarmloc.estimators.maps.roads.matching.Match;
import org.swarmloc.estimators.maps.roads.matching.Placement;
import org.swarmloc.estimators.maps.roads.matching.TraceMatcher;
import org.swarmloc.estimators.site.LatLon;
import org.swarmloc.estimators.site.Position;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.codec.Trace;
import org.swarmloc.protocol.text.Decimals;
import org.swarmloc.protocol.text.Ids;

/** A trace of a user's file, on the roads. */
public record MatchedTrace(RoadNetwork roads, Trace trace, Match match) {
  /** As many as the largest trace may have of its own. */
  private static final int MOST_INTERPOLATED = 3_000_000;

  /**
   * A point of the output.
   *
   * @param time NaN if the trace has none
   * @param source the trace's own point; empty for one that is interpolated
   */
  record Mark(double time, Optional<Placement> placement, Optional<Trace.Point> source) {}

  /** With the mode that is given, or else the one that the trace suggests. */
  public static MatchedTrace of(RoadNetwork roads, Trace trace, Optional<Mode> mode) {
    List<Trace.Point> points = trace.points();
    // Some exports give every point the time of the export, or count whole minutes.
    double span = points.get(points.size() - 1).time() - points.get(0).time();
    long times = points.stream().mapToDouble(Trace.Point::time).distinct().count();
    boolean timed = span > 0 && (2 * times > points.size() || span < 2 * times);
    var fixes = new ArrayList<Fix>();
    for (Trace.Point point : points) {
      Position at = roads.frame().toLocal(point.lat(), point.lon());
      double sigma = Double.isNaN(point.sigma()) ? Fix.USUAL_SIGMA : point.sigma();
      fixes.add(new Fix(timed ? point.time() : Double.NaN, at.x(), at.y(), sigma));
    }
    return new MatchedTrace(roads, trace, new TraceMatcher(roads).match(fixes, mode));
  }

  /** Why no fix is matched; empty if one is. */
  public Optional<String> failure() {
    if (match.matched() > 0) {
      return Optional.empty();
    }
    Trace.Point first = trace.points().get(0);
    return Optional.of(
        match.fixes().stream().anyMatch(fix -> roads.covers(fix.x(), fix.y()))
            ? "follows no road that is open to a journey by " + match.mode().word()
            : roads.outside(first.lat(), first.lon()));
  }

  /** Of all its routes, in metres. */
  public double length() {
    return match.routes().stream().mapToDouble(RoadRoute::length).sum();
  }

  /**
   * Its fixes, and between them its places at the multiples of so many seconds, if that is not 0.
   */
  List<Mark> marks(double every) {
    var marks = new ArrayList<Mark>();
    List<Fix> fixes = match.fixes();
    if (every > 0
        && (fixes.get(fixes.size() - 1).time() - fixes.get(0).time()) / every > MOST_INTERPOLATED) {
      throw new BadInputException(
          "--every",
          "would give " + Ids.quote(trace.name()) + " more than " + MOST_INTERPOLATED + " points");
    }
    for (int i = 0; i < fixes.size(); i++) {
      Trace.Point point = trace.points().get(i);
      marks.add(new Mark(point.time(), match.placement(i), Optional.of(point)));
      if (every > 0 && i + 1 < fixes.size()) {
        double first = Math.floor(fixes.get(i).time() / every) + 1;
        for (int n = 0; (first + n) * every < fixes.get(i + 1).time(); n++) {
          double time = (first + n) * every;
          match
              .at(time)
              .ifPresent(at -> marks.add(new Mark(time, Optional.of(at), Optional.empty())));
        }
      }
    }
    return marks;
  }

  /** On its route if it has one; else where the trace has it. */
  LatLon place(Mark mark) {
    return mark.placement
        .map(Placement::spot)
        .map(spot -> roads.frame().toGlobe(spot.x(), spot.y()))
        .or(() -> mark.source.map(point -> new LatLon(point.lat(), point.lon())))
        .orElseThrow();
  }

  /** To a centimetre. */
  static String degrees(double value) {
    return Decimals.fixed(value, 7);
  }
}
