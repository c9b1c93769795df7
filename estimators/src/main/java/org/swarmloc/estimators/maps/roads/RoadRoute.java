package org.swarmloc.estimators.maps.roads;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.swarmloc.estimators.site.Position;

/** A continuous way along the roads. A station is a distance from its start, in metres. */
public final class RoadRoute {
  /** A part of one arc, between two offsets. */
  public record Leg(int arc, double from, double to) {}

  private final RoadNetwork roads;
  private final List<Leg> legs = new ArrayList<>();

  /** The station at which each leg begins, and last the length. */
  private final double[] stations;

  /** Neighbouring legs on one arc become one, which undoes any step back between them. */
  public RoadRoute(RoadNetwork roads, List<Leg> parts) {
    this.roads = roads;
    for (Leg leg : parts) {
      int last = legs.size() - 1;
      if (last >= 0 && legs.get(last).arc == leg.arc) {
        legs.set(last, new Leg(leg.arc, legs.get(last).from, leg.to));
      } else {
        legs.add(leg);
      }
    }
    legs.replaceAll(leg -> leg.to < leg.from ? new Leg(leg.arc, leg.to, leg.to) : leg);
    stations = new double[legs.size() + 1];
    for (int i = 0; i < legs.size(); i++) {
      stations[i + 1] = stations[i] + legs.get(i).to - legs.get(i).from;
    }
  }

  public List<Leg> legs() {
    return Collections.unmodifiableList(legs);
  }

  public double length() {
    return stations[legs.size()];
  }

  public Spot at(double station) {
    int i = legAt(station);
    Leg leg = legs.get(i);
    return roads.at(leg.arc, Math.min(leg.to, leg.from + Math.max(0, station - stations[i])));
  }

  /** The station nearest to a point, among those between two others. */
  public double project(double x, double y, double from, double to) {
    double best = from;
    double least = Double.POSITIVE_INFINITY;
    for (int i = legAt(from); i < legs.size() && stations[i] <= to; i++) {
      Leg leg = legs.get(i);
      Spot spot = roads.project(leg.arc, x, y);
      double free = stations[i] + spot.offset() - leg.from;
      double station =
          Math.max(Math.max(from, stations[i]), Math.min(Math.min(to, stations[i + 1]), free));
      double miss =
          (station == free ? spot : roads.at(leg.arc, leg.from + station - stations[i]))
              .distance(x, y);
      if (miss < least) {
        least = miss;
        best = station;
      }
    }
    return best;
  }

  /**
   * The station reached after a share of the time from one station to another. A car's speed goes
   * with the limits, and anyone else's is even (Trogh, 5.3.2.3).
   */
  public double between(double from, double to, double share, Mode mode) {
    if (mode != Mode.CAR || to <= from) {
      return from + share * (to - from);
    }
    int first = legAt(from);
    int last = legAt(to);
    double left = 0;
    for (int i = first; i <= last; i++) {
      left += share * seconds(i, from, to);
    }
    int i = first;
    while (i < last && left > seconds(i, from, to)) {
      left -= seconds(i++, from, to);
    }
    return Math.max(from, stations[i]) + left * roads.road(legs.get(i).arc).speed();
  }

  public List<Position> line() {
    var line = new ArrayList<Position>();
    for (Leg leg : legs) {
      if (leg.to > leg.from || line.isEmpty()) {
        List<Position> part = roads.line(leg.arc, leg.from, leg.to);
        line.addAll(part.subList(line.isEmpty() ? 0 : 1, part.size()));
      }
    }
    return line;
  }

  private double seconds(int leg, double from, double to) {
    double metres = Math.min(to, stations[leg + 1]) - Math.max(from, stations[leg]);
    return metres / roads.road(legs.get(leg).arc).speed();
  }

  private int legAt(double station) {
    int found = Arrays.binarySearch(stations, station);
    return Math.max(0, Math.min(legs.size() - 1, found >= 0 ? found : -found - 2));
  }
}
