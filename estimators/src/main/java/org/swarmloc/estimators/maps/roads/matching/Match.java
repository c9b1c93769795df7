package org.swarmloc.estimators.maps.roads.matching;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.swarmloc.estimators.maps.roads.Mode;
import org.swarmloc.estimators.maps.roads.RoadNetwork;
import org.swarmloc.estimators.maps.roads.RoadRoute;
import org.swarmloc.estimators.maps.roads.RoadRouter;
import org.swarmloc.estimators.maps.roads.Spot;
import org.swarmloc.estimators.trellis.Trellis;

/** The cheapest path through the steps of a trace, as routes, with every fix placed on them. */
public final class Match {
  /** So many steps on no road, between two on one, may be wrong fixes and no real excursion. */
  private static final int MOST_BRIDGED = 3;

  /** A bridge is at most this many times as long as the straight line. */
  private static final double BRIDGE_WINDING = 1.5;

  /** A layer, and the index of its fix. */
  record Step(int index, Layer layer) {}

  private final List<Fix> fixes;
  private final Mode mode;
  private final List<RoadRoute> routes = new ArrayList<>();

  private final @Nullable Placement[] placements;

  private final BitSet matched = new BitSet();
  private double misfit;

  /** The last step's trellis must remember all the steps. */
  Match(List<Fix> fixes, List<Step> steps) {
    this.fixes = fixes;
    placements = new Placement[fixes.size()];
    Layer last = steps.get(steps.size() - 1).layer;
    mode = last.mode;
    List<Trellis.Survivor> path = last.trellis.path();
    var piece = new Piece(last.roads);
    int skipped = 0;
    for (int s = 0; s < steps.size(); s++) {
      Step step = steps.get(s);
      int state = path.get(path.size() - steps.size() + s).state();
      if (!step.layer.isOnRoad(state)) {
        misfit += Costs.offRoad(Mode.CAR);
        skipped++;
        continue;
      }
      misfit += step.layer.emission(state);
      Spot spot = step.layer.spots.get(state);
      List<RoadRoute.Leg> legs =
          piece.isEmpty()
              ? List.of()
              : skipped == 0
                  ? piece.lawful(step, spot, step.layer.legsTo(state))
                  : piece.bridge(step, spot, skipped);
      if (legs.isEmpty()) {
        piece.finish();
        piece = new Piece(last.roads);
        legs = List.of(new RoadRoute.Leg(spot.arc(), spot.offset(), spot.offset()));
      }
      piece.add(step.index, spot, legs);
      skipped = 0;
    }
    piece.finish();
  }

  public List<Fix> fixes() {
    return fixes;
  }

  public Mode mode() {
    return mode;
  }

  /** More than one if the trace leaves the roads. */
  public List<RoadRoute> routes() {
    return Collections.unmodifiableList(routes);
  }

  /** Empty if that fix is not matched. */
  public Optional<Placement> placement(int fix) {
    return Optional.ofNullable(placements[fix]);
  }

  public int matched() {
    return matched.cardinality();
  }

  /** The last matched fix at or before a time; -1 if there is none. */
  int before(double time) {
    return matched.previousSetBit(latest(time));
  }

  /** The last fix at or before a time; -1 if there is none. */
  int latest(double time) {
    int low = 0;
    int high = fixes.size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (fixes.get(middle).time() <= time) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low - 1;
  }

  /** The next matched fix; -1 if there is none. */
  int after(int fix) {
    return matched.nextSetBit(fix + 1);
  }

  /** Between the fixes; empty before the first, after the last, and off the roads. */
  public Optional<Placement> at(double time) {
    int first = before(time);
    if (first < 0 || fixes.get(first).time() == time) {
      return first < 0 ? Optional.empty() : placement(first);
    }
    int second = after(first);
    Placement from = requireNonNull(placements[first]);
    Placement to = second < 0 ? null : placements[second];
    if (to == null || !to.route().equals(from.route())) {
      return Optional.empty();
    }
    double share =
        (time - fixes.get(first).time()) / (fixes.get(second).time() - fixes.get(first).time());
    return Optional.of(
        new Placement(
            from.route(), from.route().between(from.station(), to.station(), share, mode)));
  }

  /** How badly the steps fit their roads, on a scale that is the same for every mode. */
  double misfit() {
    return misfit;
  }

  /** Makes a series never fall, with the least change (pool adjacent violators). */
  private static void neverFall(double[] values) {
    var means = new double[values.length];
    var ends = new int[values.length + 1];
    int pools = 0;
    for (int i = 0; i < values.length; i++) {
      double mean = values[i];
      while (pools > 0 && means[pools - 1] > mean) {
        pools--;
        double share = (ends[pools + 1] - ends[pools]) / (i + 1.0 - ends[pools]);
        mean += share * (means[pools] - mean);
      }
      means[pools++] = mean;
      ends[pools] = i + 1;
    }
    for (int pool = 0; pool < pools; pool++) {
      Arrays.fill(values, ends[pool], ends[pool + 1], means[pool]);
    }
  }

  /** One route in the making. */
  private final class Piece {
    private record Stop(int index, Spot spot, double station) {}

    private final RoadNetwork roads;
    private final List<RoadRoute.Leg> legs = new ArrayList<>();
    private final List<Stop> stops = new ArrayList<>();
    private double length;

    Piece(RoadNetwork roads) {
      this.roads = roads;
    }

    boolean isEmpty() {
      return stops.isEmpty();
    }

    void add(int index, Spot spot, List<RoadRoute.Leg> way) {
      for (RoadRoute.Leg leg : way) {
        legs.add(leg);
        length = Math.max(0, length + leg.to() - leg.from());
      }
      stops.add(new Stop(index, spot, length));
    }

    /**
     * The way round a banned turn, if a gap in the fixes leaves time for it at the speed limit. It
     * is no detour of the driver's choosing, so it is not priced as one.
     */
    List<RoadRoute.Leg> lawful(Step step, Spot to, List<RoadRoute.Leg> direct) {
      if (!roads.bans(direct, mode)) {
        return direct;
      }
      Stop from = stops.get(stops.size() - 1);
      double gap =
          IntStream.range(from.index, step.index)
              .mapToDouble(i -> fixes.get(i + 1).time() - fixes.get(i).time())
              .max()
              .orElse(0);
      double longest = gap * roads.road(from.spot.arc()).speed();
      return Double.isNaN(longest)
          ? direct
          : new RoadRouter(roads, mode)
              .lawful()
              .route(from.spot, to, longest)
              .map(RoadRoute::legs)
              .filter(legs -> !roads.bans(legs, mode))
              .orElse(direct);
    }

    /** Empty unless a direct way leads there, and there was no time for the excursion. */
    List<RoadRoute.Leg> bridge(Step step, Spot to, int skipped) {
      Stop from = stops.get(stops.size() - 1);
      if (skipped > MOST_BRIDGED && !jumps(from.index, step.index)) {
        return List.of();
      }
      double longest =
          BRIDGE_WINDING * from.spot.distance(to.x(), to.y()) + Costs.reach(step.layer.fix);
      return new RoadRouter(roads, step.layer.mode)
          .route(from.spot, to, longest)
          .map(RoadRoute::legs)
          .orElse(List.of());
    }

    private boolean jumps(int from, int to) {
      return IntStream.range(from, to)
          .anyMatch(
              i -> {
                Fix next = fixes.get(i + 1);
                double most = mode.topSpeed() * (next.time() - fixes.get(i).time());
                return next.distance(fixes.get(i)) > most + Costs.reach(next);
              });
    }

    void finish() {
      if (isEmpty()) {
        return;
      }
      var route = new RoadRoute(roads, legs);
      routes.add(route);
      var near = IntStream.builder();
      var stations = DoubleStream.builder();
      for (int s = 0; s < stops.size(); s++) {
        Stop from = stops.get(s);
        Stop to = stops.get(Math.min(s + 1, stops.size() - 1));
        double least = Math.min(route.length(), Math.min(from.station, to.station));
        for (int i = from.index; i < Math.max(to.index, from.index + 1); i++) {
          Fix fix = fixes.get(i);
          double station =
              i == from.index
                  ? from.station
                  : route.project(fix.x(), fix.y(), least, Math.max(from.station, to.station));
          if (i == from.index || route.at(station).distance(fix.x(), fix.y()) <= Costs.reach(fix)) {
            near.add(i);
            stations.add(station);
          }
        }
      }
      int[] indices = near.build().toArray();
      double[] along = stations.build().toArray();
      neverFall(along);
      for (int i = 0; i < indices.length; i++) {
        placements[indices[i]] = new Placement(route, along[i]);
        matched.set(indices[i]);
      }
    }
  }
}
