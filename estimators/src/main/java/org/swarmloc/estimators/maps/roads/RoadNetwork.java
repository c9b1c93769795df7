package org.swarmloc.estimators.maps.roads;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.index.hprtree.HPRtree;
import org.swarmloc.estimators.RoadMap;
import org.swarmloc.estimators.site.Frame;
import org.swarmloc.estimators.site.LatLon;
import org.swarmloc.estimators.site.Position;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.BadInputException;

/**
 * Roads in the metres of one frame. Immutable, and safe to share between threads.
 *
 * <p>An edge is a line between two junctions. Each has two arcs, one for each direction: arc 2e
 * runs along edge e, and arc 2e + 1 against it, so {@code arc ^ 1} is the way back. Arcs have the
 * same numbers in every frame.
 */
public final class RoadNetwork implements RoadMap {
  /** In metres: where {@link #nearest} begins to look. */
  private static final double FIRST_RADIUS = 50;

  private final Graph graph;
  private final Frame frame;
  private final float[] xs;
  private final float[] ys;

  /** Of each point, in metres from the start of its edge. */
  private final float[] along;

  /** Of each arc as it leaves its junction, in radians. */
  private final float[] headings;

  private final HPRtree index = new HPRtree();
  private final Envelope extent = new Envelope();
  private final int fingerprint;
  private @Nullable RoadNetwork reframed;

  private RoadNetwork(Graph graph, Frame frame) {
    this.graph = graph;
    this.frame = frame;
    fingerprint = Arrays.hashCode(graph.places);
    xs = new float[graph.places.length];
    ys = new float[xs.length];
    along = new float[xs.length];
    headings = new float[graph.tail.length];
    for (int edge = 0; 2 * edge < graph.tail.length; edge++) {
      var box = new Envelope();
      int first = graph.firstPoint[edge];
      int last = graph.firstPoint[edge + 1] - 1;
      for (int p = first; p <= last; p++) {
        Position at = frame.toLocal(Extract.lat(graph.places[p]), Extract.lon(graph.places[p]));
        xs[p] = (float) at.x();
        ys[p] = (float) at.y();
        along[p] =
            p == first
                ? 0
                : along[p - 1] + (float) Math.hypot(xs[p] - xs[p - 1], ys[p] - ys[p - 1]);
        box.expandToInclude(xs[p], ys[p]);
      }
      headings[2 * edge] = (float) Math.atan2(ys[first + 1] - ys[first], xs[first + 1] - xs[first]);
      headings[2 * edge + 1] = (float) Math.atan2(ys[last - 1] - ys[last], xs[last - 1] - xs[last]);
      index.insert(box, edge);
      extent.expandToInclude(box);
    }
    index.build();
  }

  /**
   * Reads a file, into a frame at the middle of its roads.
   *
   * @throws BadInputException if it is missing or damaged, or has no roads
   */
  public static RoadNetwork read(Path file) {
    return read(file, Extract.MOST_HELD);
  }

  static RoadNetwork read(Path file, int mostHeld) {
    var extract = new Extract(file, mostHeld);
    var graph = new Graph(extract);
    if (graph.places.length == 0) {
      throw new BadInputException(
          file.toString(),
          extract.ways.isEmpty()
              ? "has no roads: no way has a highway tag"
              : "has roads, but not their nodes");
    }
    // Longitudes are taken from one of their own, as a map may lie across the 180th meridian.
    double base = Extract.lon(graph.places[0]);
    var box = new Envelope();
    for (long place : graph.places) {
      box.expandToInclude(Math.IEEEremainder(Extract.lon(place) - base, 360), Extract.lat(place));
    }
    double lon = Math.IEEEremainder(base + box.centre().x, 360);
    return new RoadNetwork(
        graph, Frame.at(Math.rint(box.centre().y * 1e4) / 1e4, Math.rint(lon * 1e4) / 1e4));
  }

  /** The roads in a site's metres; empty if it is not tied to the globe. */
  public static Optional<RoadNetwork> of(RoadMap roads, Site site) {
    return site.frame().map(((RoadNetwork) roads)::in);
  }

  /** The same roads in another frame. The latest is kept, so asking again is cheap. */
  public synchronized RoadNetwork in(Frame other) {
    if (other.origin().equals(frame.origin())) {
      return this;
    }
    if (reframed == null || !reframed.frame.origin().equals(other.origin())) {
      reframed = new RoadNetwork(graph, other);
    }
    return reframed;
  }

  @Override
  public Site tie(Site site) {
    return Tie.at(frame.origin(), site, "roads");
  }

  public Frame frame() {
    return frame;
  }

  public Envelope extent() {
    return new Envelope(extent);
  }

  /** Whether a point is in the bounding box of the roads, or just beside it. */
  public boolean covers(double x, double y) {
    return extent.distance(new Envelope(x, x, y, y)) <= FIRST_RADIUS;
  }

  /** Tells a user that something which begins at this point is not covered. */
  public String outside(double lat, double lon) {
    LatLon low = frame.toGlobe(extent.getMinX(), extent.getMinY());
    LatLon high = frame.toGlobe(extent.getMaxX(), extent.getMaxY());
    Position swapped = frame.toLocal(/* lat= */ lon, /* lon= */ lat);
    return String.format(
        Locale.ROOT,
        "lies outside the map: it begins at lat %.4f, lon %.4f, and the roads span lat %.4f to %.4f, lon %.4f to %.4f%s",
        lat,
        lon,
        low.lat(),
        high.lat(),
        low.lon(),
        high.lon(),
        covers(swapped.x(), swapped.y()) ? "; are latitude and longitude swapped?" : "");
  }

  /** Tells one file's arcs from another's, for saved states. */
  public int fingerprint() {
    return fingerprint;
  }

  /** How many there are. */
  public int arcs() {
    return graph.tail.length;
  }

  public Road road(int arc) {
    return graph.roads.get(arc);
  }

  /** In metres. */
  public double length(int arc) {
    return along[graph.firstPoint[arc / 2 + 1] - 1];
  }

  /** How many arcs leave the end of this one, with the way back and those that are barred. */
  public int exits(int arc) {
    int junction = graph.tail[arc ^ 1];
    return graph.firstExit[junction + 1] - graph.firstExit[junction];
  }

  /** One of those arcs, counted from 0. */
  public int exit(int arc, int which) {
    return graph.exits[graph.firstExit[graph.tail[arc ^ 1]] + which];
  }

  /** Whether a turn restriction forbids going from one arc into the next. They bind cars alone. */
  public boolean bans(int from, int to, Mode mode) {
    return mode == Mode.CAR && graph.bans(from, to);
  }

  /** Whether a way takes such a turn. */
  public boolean bans(List<RoadRoute.Leg> legs, Mode mode) {
    return IntStream.range(1, legs.size())
        .anyMatch(i -> bans(legs.get(i - 1).arc(), legs.get(i).arc(), mode));
  }

  /** From the end of one arc into the next, in radians to the left. */
  public double turn(int from, int to) {
    double turn = headings[to] - headings[from ^ 1] + Math.PI;
    return turn - 2 * Math.PI * Math.rint(turn / (2 * Math.PI));
  }

  /** So many metres along an arc, or at its nearer end if it has no such place. */
  public Spot at(int arc, double offset) {
    int edge = arc / 2;
    double onEdge =
        Math.max(0, Math.min(length(arc), arc % 2 == 0 ? offset : length(arc) - offset));
    int p = graph.firstPoint[edge];
    while (p + 2 < graph.firstPoint[edge + 1] && along[p + 1] < onEdge) {
      p++;
    }
    Spot spot = spot(edge, p, onEdge - along[p]);
    return arc % 2 == 0 ? spot : reverse(spot);
  }

  /** The same place, facing the other way. */
  public Spot reverse(Spot spot) {
    return new Spot(
        spot.arc() ^ 1,
        length(spot.arc()) - spot.offset(),
        spot.x(),
        spot.y(),
        -spot.east(),
        -spot.north());
  }

  /** The place on an arc that is nearest to a point. */
  public Spot project(int arc, double x, double y) {
    int edge = arc / 2;
    int best = graph.firstPoint[edge];
    double bestStep = 0;
    double least = Double.POSITIVE_INFINITY;
    for (int p = best; p + 1 < graph.firstPoint[edge + 1]; p++) {
      double dx = xs[p + 1] - xs[p];
      double dy = ys[p + 1] - ys[p];
      double dot = (x - xs[p]) * dx + (y - ys[p]) * dy;
      double share = dot <= 0 ? 0 : Math.min(1, dot / (dx * dx + dy * dy));
      double missX = xs[p] + share * dx - x;
      double missY = ys[p] + share * dy - y;
      if (missX * missX + missY * missY < least) {
        least = missX * missX + missY * missY;
        best = p;
        bestStep = share * (along[p + 1] - along[p]);
      }
    }
    Spot spot = spot(edge, best, bestStep);
    return arc % 2 == 0 ? spot : reverse(spot);
  }

  /** The even arc of each edge whose bounding box meets this one. */
  public List<Integer> arcsIn(Envelope box) {
    var arcs = new ArrayList<Integer>();
    index.query(box, edge -> arcs.add(2 * (Integer) edge));
    return arcs;
  }

  /** The same, for a picture: at most so many, the greatest class of road first. */
  public List<Integer> greatestIn(Envelope box, int most) {
    return arcsIn(box).stream()
        .sorted(Comparator.comparing(arc -> road(arc).kind()))
        .limit(most)
        .toList();
  }

  /**
   * The nearest place on each edge within a radius that the mode can travel, nearest first. Each
   * faces along its edge; {@link #reverse} gives the other direction.
   */
  public List<Spot> near(double x, double y, double radius, Mode mode) {
    var spots = new ArrayList<Spot>();
    for (int arc : arcsIn(new Envelope(x - radius, x + radius, y - radius, y + radius))) {
      if (Double.isFinite(road(arc).effort(mode))) {
        Spot spot = project(arc, x, y);
        if (spot.distance(x, y) <= radius) {
          spots.add(spot);
        }
      }
    }
    spots.sort(
        Comparator.comparingDouble((Spot spot) -> spot.distance(x, y)).thenComparingInt(Spot::arc));
    return spots;
  }

  /** The nearest place within a radius, facing a way that is allowed if one is. */
  public Optional<Spot> nearest(double x, double y, double radius, Mode mode) {
    for (double reach = FIRST_RADIUS; ; reach *= 4) {
      List<Spot> spots = near(x, y, Math.min(reach, radius), mode);
      if (!spots.isEmpty() || reach >= radius) {
        return spots.stream().findFirst().map(it -> road(it.arc()).allows(mode) ? it : reverse(it));
      }
    }
  }

  /** The line of an arc between two offsets, with both ends. */
  public List<Position> line(int arc, double from, double to) {
    var line = new ArrayList<Position>();
    Spot start = at(arc, from);
    line.add(new Position(start.x(), start.y()));
    int first = graph.firstPoint[arc / 2];
    int last = graph.firstPoint[arc / 2 + 1] - 1;
    for (int i = 1; i < last - first; i++) {
      int p = arc % 2 == 0 ? first + i : last - i;
      double offset = arc % 2 == 0 ? along[p] : length(arc) - along[p];
      if (offset > from && offset < to) {
        line.add(new Position(xs[p], ys[p]));
      }
    }
    Spot end = at(arc, to);
    line.add(new Position(end.x(), end.y()));
    return line;
  }

  /** From the end of an arc to a point, in metres. */
  double distanceFromEnd(int arc, double x, double y) {
    int p = arc % 2 == 0 ? graph.firstPoint[arc / 2 + 1] - 1 : graph.firstPoint[arc / 2];
    return Math.sqrt((xs[p] - x) * (xs[p] - x) + (ys[p] - y) * (ys[p] - y));
  }

  private Spot spot(int edge, int p, double step) {
    double length = along[p + 1] - along[p];
    double east = length > 0 ? (xs[p + 1] - xs[p]) / length : 1;
    double north = length > 0 ? (ys[p + 1] - ys[p]) / length : 0;
    return new Spot(
        2 * edge, along[p] + step, xs[p] + step * east, ys[p] + step * north, east, north);
  }
}
