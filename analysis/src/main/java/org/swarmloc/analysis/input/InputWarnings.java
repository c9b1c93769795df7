package org.swarmloc.analysis.input;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.locationtech.jts.geom.Envelope;
import org.swarmloc.estimators.CellMap;
import org.swarmloc.estimators.site.Frame;
import org.swarmloc.estimators.site.LatLon;
import org.swarmloc.estimators.site.Position;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.files.MeasurementLog;

/** Looks at a site and a log together. What it finds is likely and not sure, so it only warns. */
public final class InputWarnings {
  private static final int ROWS_LOOKED_AT = 10_000;

  /** Fewer rows than this show no habit. */
  private static final int FEWEST = 5;

  /** In seconds. Radios range, and wheels and steps are counted, several times as often. */
  private static final double SLOWEST_PERIOD = 5;

  /** In metres: beyond the reach of UWB and Wi-Fi ranging. */
  private static final double LONGEST_RANGE = 1000;

  /** In metres: a site with a few anchors close together still has nodes this far from them. */
  private static final double SMALLEST_SPAN = 10;

  /** Nodes seldom range from this many times a site's span away. */
  private static final double SPANS_AWAY = 10;

  /** In metres: anchors are further apart than this, and a site's degrees are closer. */
  private static final double CLOSEST_ANCHORS = 0.05;

  /** In metres: the reach of a site. */
  private static final double REACH = 100_000;

  /** In metres: worse than the nearest mast of a mobile network. */
  private static final double WILDEST_ERROR = 5000;

  private InputWarnings() {}

  /** A sentence for each slip that the site and the log's first rows suggest. */
  public static List<String> in(Site site, Iterable<Measurement> log) {
    List<Measurement> rows =
        StreamSupport.stream(log.spliterator(), false).limit(ROWS_LOOKED_AT).toList();
    return Stream.of(
            site.warnings(),
            degreesForMetres(site).stream().toList(),
            log instanceof MeasurementLog files ? files.warnings() : List.<String>of(),
            milliseconds(rows).stream().toList(),
            IdWarnings.noAnchorNamed(site, rows).stream().toList(),
            inRows(site, rows))
        .flatMap(List::stream)
        .toList();
  }

  /** Those that any sample of rows can show, such as a few seconds of a server's. */
  public static List<String> inRows(Site site, List<Measurement> rows) {
    return Stream.of(
            millimetres(site, rows),
            swapped(site, rows),
            IdWarnings.misspelt(site, rows),
            wholeAngles(rows),
            headingsInDegrees(rows))
        .flatMap(Optional::stream)
        .toList();
  }

  /** Larger degrees are refused, but those near 0 pass for radians. */
  private static Optional<String> wholeAngles(List<Measurement> rows) {
    double[] angles =
        rows.stream()
            .filter(row -> row.hasAoa() || row.hasBearing())
            .mapToDouble(row -> row.getAoa().getAzimuth() + row.getBearing().getAzimuth())
            .filter(angle -> angle != 0)
            .toArray();
    return warnIf(
        angles.length >= FEWEST && DoubleStream.of(angles).allMatch(angle -> angle % 1 == 0),
        "every azimuth is a whole number; are the angles in degrees? They must be in radians");
  }

  /** Radians need not be wrapped, but no one turns round several times between two rows. */
  private static Optional<String> headingsInDegrees(List<Measurement> rows) {
    Map<String, Double> last = new HashMap<>();
    int leaps = 0;
    for (Measurement row : rows) {
      if (row.hasStep() || row.getFix().hasHeading()) {
        double heading = row.getStep().getHeading() + row.getFix().getHeading();
        Double before = last.put(row.getNode() + "\n" + row.getTypeCase(), heading);
        leaps += before != null && Math.abs(heading - before) > 4 * Math.PI ? 1 : 0;
      }
    }
    return warnIf(
        leaps >= FEWEST,
        "headings leap by over two turns from row to row; are they in degrees? They must be in radians");
  }

  /** The same for a cell table, in the site that it is used with. */
  public static Optional<String> inCells(Site site, CellMap cells) {
    LatLon middle = cells.tie(Site.empty()).frame().orElseThrow().origin();
    return site.frame()
        .flatMap(
            frame ->
                swapped(
                    frame, middle.lat(), middle.lon(), "the cell table", "the site or the roads"));
  }

  /** The same for the median distance, in metres, between estimates and their truth. */
  public static Optional<String> inErrors(double median) {
    return warnIf(
        median > WILDEST_ERROR,
        "the median error is %.0f m; has one file other units, another origin, or latitude and longitude swapped?",
        median);
  }

  private static Optional<String> degreesForMetres(Site site) {
    double span = span(site);
    return warnIf(
        span > 0 && span < CLOSEST_ANCHORS,
        "the site's anchors all lie within %.4f m; if its coordinates are degrees, take out \"units\"",
        span);
  }

  /** A board's count of milliseconds since it started is whole, and seems a thousand times slow. */
  private static Optional<String> milliseconds(List<Measurement> rows) {
    if (rows.stream().anyMatch(row -> row.getTime() % 1 != 0)) {
      return Optional.empty();
    }
    Map<String, TreeSet<Double>> times = new HashMap<>();
    for (Measurement row : rows) {
      if (row.hasRange() || row.hasTwr() || row.hasImu() || row.hasOdometry() || row.hasStep()) {
        times.computeIfAbsent(row.getNode(), node -> new TreeSet<>()).add(row.getTime());
      }
    }
    double period =
        times.values().stream()
            .filter(own -> own.size() >= FEWEST)
            .mapToDouble(own -> (own.last() - own.first()) / (own.size() - 1))
            .min()
            .orElse(0);
    return warnIf(
        period > SLOWEST_PERIOD,
        "the busiest node measures only every %.0f s; are the times in milliseconds? They must be in seconds",
        period);
  }

  private static Optional<String> millimetres(Site site, List<Measurement> rows) {
    double usual =
        median(
            rows.stream()
                .filter(Measurement::hasRange)
                .mapToDouble(row -> row.getRange().getRange()));
    double span = span(site);
    return warnIf(
        usual > (span > 0 ? SPANS_AWAY * Math.max(span, SMALLEST_SPAN) : LONGEST_RANGE),
        "the median range is %.0f m; are the ranges in millimetres or centimetres? They must be in metres",
        usual);
  }

  private static Optional<String> swapped(Site site, List<Measurement> rows) {
    Optional<Measurement.Fix> first =
        rows.stream().map(Measurement::getFix).filter(Measurement.Fix::hasLat).findFirst();
    if (site.frame().isEmpty() || first.isEmpty()) {
      return Optional.empty();
    }
    return swapped(
        site.frame().get(),
        first.get().getLat(),
        first.get().getLon(),
        "the first fix",
        "the site");
  }

  /**
   * A warning if a point is far from a frame's origin, and would be near it the other way round.
   */
  private static Optional<String> swapped(
      Frame frame, double lat, double lon, String point, String origin) {
    double away = distance(frame.toLocal(lat, lon));
    return warnIf(
        away > REACH && distance(frame.toLocal(lon, lat)) < REACH,
        "%s is %.0f km from %s; are latitude and longitude swapped in one of them?",
        point,
        away / 1000,
        origin);
  }

  private static double distance(Position position) {
    return Math.hypot(position.x(), position.y());
  }

  /** The diagonal of the box around the anchors; 0 with fewer than two. */
  private static double span(Site site) {
    var box = new Envelope();
    site.anchors()
        .forEach(it -> it.position().ifPresent(at -> box.expandToInclude(at.x(), at.y())));
    return box.getDiameter();
  }

  private static double median(DoubleStream values) {
    double[] sorted = values.sorted().toArray();
    return sorted.length < FEWEST ? 0 : sorted[sorted.length / 2];
  }

  @SuppressWarnings("AnnotateFormatMethod") // the annotation is not on this module's class path
  private static Optional<String> warnIf(boolean likely, String format, Object... values) {
    return likely ? Optional.of(String.format(Locale.ROOT, format, values)) : Optional.empty();
  }
}
