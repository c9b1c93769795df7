package org.swarmloc.estimators.maps.radio.survey;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.swarmloc.estimators.maps.radio.Place;
import org.swarmloc.estimators.maps.radio.Scan;
import org.swarmloc.estimators.maps.radio.ScanGatherer;
import org.swarmloc.estimators.site.Position;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.Measurement;

/** One node's scans, and the fixes that say where it was. */
final class Walk {
  /** Readings of all walks together, which take some 100 bytes each. */
  static final int MAX_READINGS = 3_000_000;

  /** In seconds: between fixes further apart, a walker may have been anywhere. */
  private static final double LONGEST_GAP = 30;

  /** In metres: two fixes this close are a stay at one spot, however long. */
  private static final double SAME_SPOT = 1;

  /** In seconds before a walk's first fix and after its last. */
  private static final double OVERHANG = 1;

  final String node;
  final List<Scan> scans = new ArrayList<>();
  private final NavigableMap<Double, Place> fixes = new TreeMap<>();
  private final ScanGatherer gatherer = new ScanGatherer();
  private int readings;

  private Walk(String node) {
    this.node = node;
  }

  /** The walks that have scans, in order of node, from rows in time order. */
  static List<Walk> of(String place, Site site, Iterable<Measurement> rows) {
    var walks = new TreeMap<String, Walk>();
    long readings = 0;
    for (Measurement row : rows) {
      if (row.hasFix()) {
        walks.computeIfAbsent(row.getNode(), Walk::new).mark(place, site, row);
      } else if (row.hasRss()) {
        Measurement heard = fromMovingEnd(site, row);
        Walk walk = walks.computeIfAbsent(heard.getNode(), Walk::new);
        readings -= walk.readings;
        walk.gatherer.add(heard).ifPresent(walk::keep);
        readings += walk.readings;
        if (readings > MAX_READINGS) {
          throw new BadInputException(
              place, "more than " + MAX_READINGS + " signal strengths; use a part of them");
        }
      }
    }
    walks.values().forEach(w -> w.gatherer.due(Double.POSITIVE_INFINITY).ifPresent(w::keep));
    List<Walk> scanned = walks.values().stream().filter(walk -> !walk.scans.isEmpty()).toList();
    if (scanned.isEmpty()) {
      throw new BadInputException(place, "no rss row with a valid value");
    }
    return scanned;
  }

  /** Where the node was, on the straight line between the fixes around that time. */
  Optional<Place> placeAt(double time) {
    Map.Entry<Double, Place> before = fixes.floorEntry(time);
    Map.Entry<Double, Place> after = fixes.higherEntry(time);
    if (before != null && after != null) {
      Place from = before.getValue();
      Place to = after.getValue();
      double gap = after.getKey() - before.getKey();
      if (from.floor() == to.floor() && (gap <= LONGEST_GAP || from.distance(to) <= SAME_SPOT)) {
        return Optional.of(from.towards(to, (time - before.getKey()) / gap));
      }
    }
    if (before != null && time - before.getKey() <= OVERHANG) {
      return Optional.of(before.getValue());
    }
    return after != null && after.getKey() - time <= OVERHANG
        ? Optional.of(after.getValue())
        : Optional.empty();
  }

  private void keep(Scan scan) {
    scans.add(scan);
    readings += scan.readings().size() + scan.repeated().size();
  }

  private void mark(String place, Site site, Measurement row) {
    Measurement.Fix fix = row.getFix();
    Position at = new Position(fix.getX(), fix.getY());
    if (!fix.hasX()) {
      at =
          site.frame()
              .orElseThrow(
                  () ->
                      new BadInputException(
                          place, "fixes in lat and lon need a site that is tied to the globe"))
              .toLocal(fix.getLat(), fix.getLon());
    }
    Map.Entry<Double, Place> last = fixes.lastEntry();
    int floor = fix.hasFloor() || last == null ? fix.getFloor() : last.getValue().floor();
    fixes.put(row.getTime(), new Place(floor, at.x(), at.y()));
  }

  /** A fixed receiver may report under its own name, with the tag as its peer. */
  private static Measurement fromMovingEnd(Site site, Measurement row) {
    String peer = row.getRss().getPeer();
    return site.anchor(row.getNode()).isPresent() && site.anchor(peer).isEmpty()
        ? row.toBuilder()
            .setNode(peer)
            .setRss(row.getRss().toBuilder().setPeer(row.getNode()))
            .build()
        : row;
  }
}
