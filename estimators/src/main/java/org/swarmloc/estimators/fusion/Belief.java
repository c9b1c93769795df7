package org.swarmloc.estimators.fusion;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.swarmloc.estimators.fusion.state.SavedFilter;
import org.swarmloc.estimators.gaussian.Ellipse;
import org.swarmloc.estimators.maps.plan.SightLines;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;

/** All that one node believes: a Gaussian, and a search for when that is missing or too wide. */
final class Belief {
  /** As a share of its trace: keeps the thinnest ellipse positive definite under rounding. */
  private static final double ROUNDING = 1e-10;

  /** In metres, for each wall, give or take as much again: from a partition's delay to brick's. */
  private static final double USUAL_DELAY = 0.15;

  final FactoredGaussian gaussian;
  final Links links;
  final Search search;
  final Agility agility;
  final Rest rest;
  final SightLines sightLines;
  Motion motion;

  /** Whether the Gaussian has a position yet. */
  boolean placed;

  int floor;

  private @Nullable Smoother smoother;

  /**
   * @param relative whether this is in a relative frame, where the plan does not apply, and where a
   *     radio's scale could not be told from the size of the group
   */
  Belief(Site site, boolean relative, SavedFilter saved) {
    agility = Agility.of(site.profile(saved.getNode()).kind());
    sightLines = SightLines.of(relative ? Site.empty() : site);
    if (saved.hasGaussian()) {
      gaussian = new FactoredGaussian(saved.getGaussian(), saved.getLife());
    } else {
      gaussian = new FactoredGaussian(State.SIZE, saved.getLife());
      gaussian.addNoise(State.OFFSET, Links.OFFSET_VARIANCE);
      gaussian.addNoise(State.SCALE, relative ? 0 : Links.SCALE_VARIANCE);
      gaussian.reset(State.DELAY, USUAL_DELAY, USUAL_DELAY * USUAL_DELAY);
    }
    links = new Links(gaussian, saved.getLinks());
    search = new Search(saved.getSearch());
    motion =
        saved.getMotion().hasOdometryTime()
            ? new OdometryMotion(gaussian, agility, saved.getMotion())
            : saved.getMotion().hasStepTime()
                ? new StepMotion(gaussian, agility, saved.getMotion())
                : new FreeMotion(gaussian, agility, saved.getMotion());
    rest = new Rest(saved.getRest());
    placed = saved.getPlaced();
    floor = saved.getFloor();
  }

  SavedFilter.Builder save() {
    return SavedFilter.newBuilder()
        .setGaussian(gaussian.save())
        .setMotion(motion.save())
        .setLinks(links.save())
        .setSearch(search.save())
        .setRest(rest.save())
        .setPlaced(placed)
        .setFloor(floor);
  }

  /** Brings the belief up to the time of a row. */
  void advance(double time) {
    snapshot(time);
    motion.advance(time);
  }

  private void snapshot(double time) {
    if (smoother != null) {
      smoother.before(time);
    }
  }

  void move(double time, Measurement.Odometry row) {
    snapshot(time);
    if (!(motion instanceof OdometryMotion)) {
      motion = OdometryMotion.after(motion, gaussian, agility, time);
    }
    ((OdometryMotion) motion).move(time, row);
    search.move(row.getDistance(), row.getTurn());
  }

  boolean isResting() {
    return placed && (motion.parked() || rest.holdsAt(motion.time()));
  }

  /** Ranges have just borne the position out. */
  void stay(double time) {
    rest.observe(time, gaussian.mean[State.X], gaussian.mean[State.Y]);
    motion.hold(rest.holdsAt(time) ? time + Rest.VOUCHED : Double.NEGATIVE_INFINITY);
  }

  void wake() {
    rest.end();
    motion.hold(Double.NEGATIVE_INFINITY);
  }

  /** Starts the position afresh, with no error yet. What is known of the radios stays. */
  void seat(double x, double y) {
    wake();
    if (!placed) {
      motion.restart();
    }
    gaussian.reset(State.X, x, 0);
    gaussian.reset(State.Y, y, 0);
    placed = true;
    links.pardon();
    search.dropFinding();
  }

  /** Moves to a place that fits the ranges better. The links were blamed for the old one. */
  void relocate(SecondOpinion.Place place) {
    seat(place.x(), place.y());
    gaussian.dependent.add(State.X, Ellipse.circle(place.variance()));
    links.absolve();
    motion.unsettle();
  }

  /** Admits that the position may be off by the given distance. */
  void widen(double metres) {
    wake();
    gaussian.addNoise(State.X, Ellipse.circle(metres * metres));
    motion.unsettle();
    links.pardon();
  }

  /**
   * The saved life may have told peers of its private error since, under names that this one will
   * never know; and it may have missed some of its own motion.
   */
  void beginLife() {
    wake();
    if (placed) {
      Ellipse position = gaussian.ellipse(Gradient.of(State.X), Gradient.of(State.Y));
      gaussian.disown();
      gaussian.addNoise(State.X, position);
    }
    links.pardon();
  }

  Optional<Estimate.Builder> estimate(double time) {
    Optional<Estimate.Builder> tracked = tracked(time);
    Optional<Estimate.Builder> found = search.finding().map(finding -> aged(finding, time));
    return found.filter(f -> tracked.isEmpty() || size(f) < size(tracked.get())).or(() -> tracked);
  }

  /** Keeps that many seconds of the past, for {@link #smoothed}. */
  void remember(double seconds) {
    if (smoother == null) {
      smoother = new Smoother(this, seconds);
    }
  }

  /** The estimate for an earlier time, given all rows so far. */
  Optional<Estimate.Builder> smoothed(double time) {
    return Optional.ofNullable(smoother)
        .flatMap(past -> past.at(time))
        .map(point -> estimate(time, point.x(), point.y(), point.ellipse(), point.floor()))
        .or(() -> estimate(time));
  }

  /** The Gaussian's estimate. */
  Optional<Estimate.Builder> tracked(double time) {
    if (!placed) {
      return Optional.empty();
    }
    Motion.Lead lead = motion.lead(time);
    return Optional.of(
        estimate(time, lead.x(gaussian), lead.y(gaussian), lead.ellipse(gaussian), floor));
  }

  private Estimate.Builder aged(Search.Finding finding, double time) {
    double moved = search.movedSinceFinding();
    Ellipse since = Ellipse.circle(motion.wander(finding.time(), time) + moved * moved / 2);
    return estimate(time, finding.x(), finding.y(), finding.ellipse().plus(since), finding.floor());
  }

  private static double size(Estimate.Builder estimate) {
    return estimate.getCovXx() + estimate.getCovYy();
  }

  private static Estimate.Builder estimate(
      double time, double x, double y, Ellipse ellipse, int floor) {
    return Estimate.newBuilder()
        .setTime(time)
        .setX(x)
        .setY(y)
        .setFloor(floor)
        .setCovXx(ellipse.xx() + ROUNDING * ellipse.trace())
        .setCovXy(ellipse.xy())
        .setCovYy(ellipse.yy() + ROUNDING * ellipse.trace());
  }
}
