package org.swarmloc.estimators.maps.roads.matching;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.swarmloc.estimators.maps.roads.Mode;
import org.swarmloc.estimators.maps.roads.RoadNetwork;
import org.swarmloc.estimators.maps.roads.RoadRoute;
import org.swarmloc.estimators.maps.roads.RoadRouter;
import org.swarmloc.estimators.maps.roads.Spot;
import org.swarmloc.estimators.trellis.Trellis;

/**
 * One step of Viterbi's algorithm: the places at which a fix may have been made, and the cheapest
 * path to each. Its states are those places, and last "on no road". Immutable.
 *
 * <p>A move costs its detour: its effort, less its progress along the line between the two fixes.
 * Progress is a difference of its two ends, so one search from all the survivors at once finds
 * every state's best parent.
 */
final class Layer {
  /** The nearest so many edges are considered. */
  private static final int MOST_EDGES = 24;

  /** In seconds: clocks that count whole seconds give fixes the same time. */
  private static final double TICK = 1;

  final RoadNetwork roads;
  final Fix fix;
  final Mode mode;
  final List<Spot> spots = new ArrayList<>();
  final Trellis trellis;
  private final @Nullable RoadRouter.Arrival[] arrivals;

  /** After another layer, or as the first. */
  Layer(RoadNetwork roads, Mode mode, Fix fix, @Nullable Layer before) {
    this(roads, mode, fix, before, null);
  }

  /** Or with the survivors that were saved of it. */
  Layer(RoadNetwork roads, Mode mode, Fix fix, @Nullable Layer before, @Nullable Trellis saved) {
    this.roads = roads;
    this.mode = mode;
    this.fix = fix;
    List<Spot> near = roads.near(fix.x(), fix.y(), Costs.reach(fix), mode);
    for (Spot spot : near.subList(0, Math.min(MOST_EDGES, near.size()))) {
      spots.add(spot);
      spots.add(roads.reverse(spot));
    }
    arrivals = before == null ? new RoadRouter.Arrival[0] : search(before);
    Trellis past = before == null ? Trellis.EMPTY : before.trellis;
    Trellis.Moves moves = before == null ? (state, target) -> {} : moves(before);
    var step =
        new Trellis.Step(
            fix.time(), spots.size() + 1, moves, this::emission, Double.POSITIVE_INFINITY);
    trellis = saved != null ? saved : past.next(step, Trellis.NO_BEAM).within(Costs.BEAM);
  }

  boolean isOnRoad(int state) {
    return state < spots.size();
  }

  /** The way to a state that was reached from a road. */
  List<RoadRoute.Leg> legsTo(int state) {
    return requireNonNull(arrivals[state]).legs(roads);
  }

  double emission(int state) {
    if (!isOnRoad(state)) {
      return Costs.offRoad(mode);
    }
    Spot spot = spots.get(state);
    // With no move to tell, as at the first fix, this alone prefers the lawful direction.
    double unlawful = roads.road(spot.arc()).allows(mode) ? 0 : Costs.TURN;
    return Costs.emission(fix, spot.distance(fix.x(), fix.y())) + unlawful;
  }

  private @Nullable RoadRouter.Arrival[] search(Layer before) {
    double chord = fix.distance(before.fix);
    double scale = Costs.detourScale(chord);
    var starts = new ArrayList<RoadRouter.End>();
    for (Trellis.Survivor from : before.trellis.survivors()) {
      if (before.isOnRoad(from.state())) {
        Spot spot = before.spots.get(from.state());
        starts.add(new RoadRouter.End(spot, scale * from.cost() + progress(before.fix, spot)));
      }
    }
    var goals = new ArrayList<RoadRouter.End>();
    for (int state = 0; state < spots.size(); state++) {
      Spot spot = spots.get(state);
      goals.add(new RoadRouter.End(spot, scale * emission(state) - progress(before.fix, spot)));
    }
    double seconds = fix.time() - before.fix.time();
    double longest =
        Double.isNaN(seconds)
            ? Double.POSITIVE_INFINITY
            : mode.topSpeed() * (seconds + TICK) + Costs.reach(fix);
    double byLeaving = 2 * (Costs.offRoad(mode) + Costs.across(chord)) + Costs.offRoad(mode);
    return new RoadRouter(roads, mode, scale * Costs.TURN, scale * Costs.U_TURN, 3 * fix.spread())
        .search(starts, goals, longest, scale * byLeaving, scale * Costs.BEAM);
  }

  /** How far a place lies from an earlier fix towards this one. */
  private double progress(Fix from, Spot spot) {
    double dot =
        (spot.x() - from.x()) * (fix.x() - from.x()) + (spot.y() - from.y()) * (fix.y() - from.y());
    return dot / Math.max(fix.distance(from), fix.spread());
  }

  private Trellis.Moves moves(Layer before) {
    double chord = fix.distance(before.fix);
    double across = Costs.across(chord);
    double crossing = across + Costs.offRoad(mode);
    List<Trellis.Survivor> survivors = before.trellis.survivors();
    return (from, target) -> {
      boolean onRoad = before.isOnRoad(from);
      target.to(spots.size(), onRoad ? crossing : across);
      for (int state = 0; state < spots.size(); state++) {
        RoadRouter.Arrival way = arrivals[state];
        if (!onRoad) {
          target.to(state, crossing);
        } else if (way != null && survivors.get(way.start()).state() == from) {
          double total = way.cost() / Costs.detourScale(chord);
          target.to(
              state, Math.max(0, total - emission(state) - survivors.get(way.start()).cost()));
        }
      }
    };
  }
}
