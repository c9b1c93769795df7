package org.swarmloc.estimators.maps.roads.matching;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.swarmloc.estimators.maps.roads.Mode;
import org.swarmloc.estimators.maps.roads.RoadNetwork;
import org.swarmloc.estimators.maps.roads.matching.state.SavedTraveller;
import org.swarmloc.estimators.site.NodeKind;
import org.swarmloc.estimators.trellis.Trellis;

/** Matches one node's fixes as they come, and keeps as much of the past as it is asked to. */
final class LiveMatcher {
  /** In seconds: one who stands still gets a step this often, so that evidence adds up. */
  private static final double PATIENCE = 10;

  /** In seconds: a car at a red light stays a car, and its crew become walkers in the end. */
  private static final double SPEED_MEMORY = 180;

  /** This many impossible jumps in a row show that the fix before them was the wrong one. */
  private static final int OVERRULING = 5;

  private final RoadNetwork roads;
  private final NodeKind kind;
  private final List<Fix> fixes = new ArrayList<>();
  private final List<Match.Step> steps = new ArrayList<>();

  /** The highest speed of late, in m/s. */
  private double speed;

  private @Nullable Course course;
  private int refused;
  private double memory;
  private @Nullable Match match;

  LiveMatcher(RoadNetwork roads, NodeKind kind, SavedTraveller saved) {
    this.roads = roads;
    this.kind = kind;
    speed = saved.getSpeed();
    if (saved.hasStep() && saved.getRoads() == roads.fingerprint()) {
      Fix step = fix(saved.getStep());
      List<Trellis.Survivor> survivors =
          saved.getSurvivorsList().stream()
              .map(it -> new Trellis.Survivor(step.time(), it.getState(), it.getCost()))
              .toList();
      var layer = new Layer(roads, mode(), step, null, new Trellis(survivors));
      // The site's frame, or the node's kind, may have changed since.
      if (layer.spots.size() == saved.getPlaces() && !survivors.isEmpty()) {
        steps.add(new Match.Step(0, layer));
        course = Course.from(saved.getCourse());
        refused = saved.getRefused();
        fixes.add(step);
        fixes.add(fix(saved.getLast()));
      }
    }
  }

  void save(SavedTraveller.Builder saved) {
    saved.setSpeed(speed).setRoads(roads.fingerprint());
    if (course != null) {
      saved.setCourse(course.save()).setRefused(refused);
      saved
          .setStep(saved(layer().fix))
          .setLast(saved(last().orElseThrow()))
          .setPlaces(layer().spots.size());
      layer()
          .trellis
          .survivors()
          .forEach(it -> saved.addSurvivorsBuilder().setState(it.state()).setCost(it.cost()));
    }
  }

  void remember(double seconds) {
    memory = seconds;
  }

  Mode mode() {
    return kind == NodeKind.VEHICLE ? Mode.CAR : Mode.atSpeed(speed);
  }

  Optional<Fix> last() {
    return fixes.isEmpty() ? Optional.empty() : Optional.of(fixes.get(fixes.size() - 1));
  }

  /** From the fixes alone, once there has been one. */
  Course course(double time) {
    return requireNonNull(course).at(time, speed);
  }

  /** False if the fix is older than the last, or farther from it than anyone could go. */
  boolean add(Fix fix) {
    if (course == null) {
      course = Course.from(fix, kind);
      fixes.add(fix);
      steps.add(new Match.Step(0, new Layer(roads, mode(), fix, null)));
      return true;
    }
    Fix last = last().orElseThrow();
    boolean jumps =
        fix.distance(last) > Mode.CAR.topSpeed() * (fix.time() - last.time()) + Costs.reach(fix);
    if (fix.time() < last.time() || (jumps && ++refused < OVERRULING)) {
      return false;
    }
    refused = 0;
    course = jumps ? Course.from(fix, kind) : course.after(fix, speed);
    extend(fix);
    // Two fixes so far apart say less of the present direction than the road does.
    int best = layer().trellis.best().state();
    if (fix.time() - last.time() > Course.PERSISTENCE && layer().isOnRoad(best)) {
      course = course.along(layer().spots.get(best));
    }
    return true;
  }

  private void extend(Fix fix) {
    match = null;
    // More than a few a second tell nothing new, and would let the list grow with the rate.
    if (steps.get(steps.size() - 1).index() < fixes.size() - 1
        && Math.floor(4 * fix.time()) == Math.floor(4 * last().orElseThrow().time())) {
      fixes.remove(fixes.size() - 1);
    }
    fixes.add(fix);
    Fix from = layer().fix;
    double seconds = fix.time() - from.time();
    if (seconds >= PATIENCE || (seconds > 0 && Selection.isFar(from, fix))) {
      double now = (fix.distance(from) - fix.sigma()) / seconds;
      speed =
          Math.max(speed * Math.exp(-seconds / SPEED_MEMORY), now < Mode.CAR.topSpeed() ? now : 0);
      steps.add(new Match.Step(fixes.size() - 1, tryOut(fix)));
      forgetBefore(fix.time() - memory);
    }
  }

  /** The layer that a fix would give, once there has been one. Nothing changes. */
  Layer tryOut(Fix fix) {
    return new Layer(roads, mode(), fix, layer());
  }

  /** All that is remembered, up to the last fix, once there has been one. */
  Match match() {
    if (match == null) {
      var all = new ArrayList<>(steps);
      if (steps.get(steps.size() - 1).index() < fixes.size() - 1) {
        all.add(new Match.Step(fixes.size() - 1, tryOut(last().orElseThrow())));
      }
      match = new Match(List.copyOf(fixes), all);
    }
    return match;
  }

  private Layer layer() {
    return steps.get(steps.size() - 1).layer();
  }

  /** One step more than is asked for stays, as estimates fall due only when the next row comes. */
  private void forgetBefore(double time) {
    int dropped = 0;
    while (dropped + 2 < steps.size() && steps.get(dropped + 2).layer().fix.time() <= time) {
      dropped++;
    }
    if (dropped > 0) {
      steps.subList(0, dropped).clear();
      int first = steps.get(0).index();
      fixes.subList(0, first).clear();
      steps.replaceAll(step -> new Match.Step(step.index() - first, step.layer()));
      layer().trellis.forgetBefore(fixes.get(0).time());
    }
  }

  private static Fix fix(SavedTraveller.Point saved) {
    return new Fix(saved.getTime(), saved.getX(), saved.getY(), saved.getSigma());
  }

  private static SavedTraveller.Point.Builder saved(Fix fix) {
    return SavedTraveller.Point.newBuilder()
        .setTime(fix.time())
        .setX(fix.x())
        .setY(fix.y())
        .setSigma(fix.sigma());
  }
}
