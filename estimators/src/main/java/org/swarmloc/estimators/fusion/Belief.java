package org.swarmloc.estimators.fusion;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.swarmloc.estimators.fusion.search.Search;
import org.swarmloc.estimators.fusion.search.SearchResult;
import org.swarmloc.estimators.fusion.state.SavedFilter;
import org.swarmloc.estimators.gaussian.Ellipse;
import org.swarmloc.estimators.gaussian.FactoredGaussian;
import org.swarmloc.estimators.gaussian.Gradient;
import org.swarmloc.estimators.gaussian.Innovation;
import org.swarmloc.estimators.gaussian.Noise;
import org.swarmloc.estimators.gaussian.State;
import org.swarmloc.estimators.maps.plan.FloorStrip;
import org.swarmloc.estimators.maps.plan.SightLines;
import org.swarmloc.estimators.maps.plan.Walkways;
import org.swarmloc.estimators.model.Pose;
import org.swarmloc.estimators.motion.Agility;
import org.swarmloc.estimators.motion.FreeMotion;
import org.swarmloc.estimators.motion.Motion;
import org.swarmloc.estimators.motion.OdometryMotion;
import org.swarmloc.estimators.motion.StepMotion;
import org.swarmloc.estimators.sensors.SensorModels;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;

/** All that one node believes: a Gaussian, and a search for when that is missing or too wide. */
final class Belief {
  /** As a share of its trace: keeps the thinnest ellipse positive definite under rounding. */
  private static final double ROUNDING = 1e-10;

  /** In metres, for each wall, give or take as much again: from a partition's delay to brick's. */
  private static final double USUAL_DELAY = 0.15;

  /**
   * A finding's readings will be heard again with the same errors, so it is seated this much wider.
   */
  private static final double SEAT_WIDENING = 2;

  /** A finding replaces a Gaussian that has this many times its variance. */
  private static final double MUCH_WIDER = 4;

  /** In m²: the trace of a position that is good enough to see a rest, or to judge an anchor by. */
  private static final double FINE = 1;

  /** The squared Mahalanobis length of an offset and a scale that one radio in ten exceeds. */
  private static final double UNLIKELY_RADIO = 4.6;

  /** The name of the heading's state, where no motion sensor gives it. */
  private static final String HEADING = "heading";

  private static final Site NO_PLAN = Site.empty();

  final FactoredGaussian gaussian;
  final StatePool pool;
  final LinkTable links;
  final Height height;
  final Search search;
  final Agility agility;
  final Rest rest;
  final SightLines sightLines;
  private final Walkways plan;
  Motion motion;

  /** Whether the Gaussian has a position yet. */
  boolean placed;

  private double headingTime;
  private @Nullable Smoother smoother;

  /**
   * @param relative whether this is in a relative frame, where the plan does not apply, and where a
   *     radio's scale could not be told from the size of the group
   */
  Belief(Site site, SensorModels sensors, boolean relative, SavedFilter saved) {
    agility = Agility.of(site.profile(saved.getNode()).kind());
    sightLines = SightLines.of(relative ? NO_PLAN : site);
    plan = Walkways.of(relative ? NO_PLAN : site);
    if (saved.hasGaussian()) {
      gaussian = new FactoredGaussian(saved.getGaussian(), saved.getLife());
    } else {
      gaussian = new FactoredGaussian(State.SIZE, saved.getLife());
      gaussian.addNoise(State.OFFSET, LinkTable.OFFSET_VARIANCE);
      gaussian.addNoise(State.SCALE, relative ? 0 : LinkTable.SCALE_VARIANCE);
      gaussian.reset(State.DELAY, USUAL_DELAY, USUAL_DELAY * USUAL_DELAY);
    }
    pool = new StatePool(gaussian, saved.getBlocksList());
    links = new LinkTable(gaussian, pool, saved.getLinks());
    height = new Height(site, gaussian, pool, relative, saved);
    search =
        new Search(
            saved.getSearch(),
            row -> sensors.of(row).map(it -> it.readings(row, site)).orElse(List.of()));
    motion =
        saved.getMotion().hasOdometryTime()
            ? new OdometryMotion(gaussian, agility, saved.getMotion())
            : saved.getMotion().hasStepTime()
                ? new StepMotion(gaussian, agility, saved.getMotion())
                : new FreeMotion(gaussian, agility, saved.getMotion());
    rest = new Rest(saved.getRest());
    placed = saved.getPlaced();
    headingTime = saved.getHeadingTime();
  }

  SavedFilter.Builder save(boolean brief) {
    var saved =
        SavedFilter.newBuilder()
            .setGaussian(brief ? gaussian.saveBrief() : gaussian.save())
            .addAllBlocks(pool.save())
            .setMotion(motion.save())
            .setLinks(links.save())
            .setSearch(search.save())
            .setRest(rest.save())
            .setPlaced(placed)
            .setHeadingTime(headingTime);
    height.save(saved);
    return saved;
  }

  /** Brings the belief up to the time of a row. */
  void advance(double time) {
    before(time);
    motion.advance(time);
  }

  private void before(double time) {
    if (search.isDue(time)) {
      seatFinding();
    }
    if (smoother != null) {
      smoother.before(time);
    }
    height.advance(time, motion.movingUntil(time));
  }

  void move(double time, Measurement.Odometry row) {
    seatFinding();
    before(time);
    if (!(motion instanceof OdometryMotion)) {
      motion = OdometryMotion.after(motion, gaussian, agility, time);
    }
    ((OdometryMotion) motion).move(time, row);
    search.move(row.getDistance(), row.getTurn());
  }

  /**
   * @param headed whether the heading is wanted. Without a motion sensor it is then a state.
   */
  Pose pose(Motion.Lead lead, boolean headed) {
    double heading = 0;
    if (headed && motion.knowsHeading()) {
      heading = Math.atan2(gaussian.mean[State.DRIVE_Y], gaussian.mean[State.DRIVE_X]);
    } else if (headed) {
      int state = headingState();
      gaussian.addNoise(
          state,
          Math.min(
              Math.max(0, Motion.ANY_TURN - gaussian.variance(state)),
              Motion.turnIn(motion.time() - headingTime)));
      headingTime = motion.time();
      heading = gaussian.mean[state];
    }
    return new Pose(lead.x(gaussian), lead.y(gaussian), height.z(), heading);
  }

  private int headingState() {
    return pool.state(HEADING, Motion.ANY_TURN);
  }

  /** Adds a function with these slopes by the {@link #pose} to one of the state. */
  Gradient addSlopes(Gradient gradient, Motion.Lead lead, Pose slopes) {
    gradient.plusAlong(slopes.x(), slopes.y(), lead.drive());
    if (height.isState()) {
      gradient.plus(height.state(), slopes.z());
    }
    if (slopes.heading() == 0) {
      return gradient;
    }
    if (!motion.knowsHeading()) {
      return gradient.plus(headingState(), slopes.heading());
    }
    double x = gaussian.mean[State.DRIVE_X];
    double y = gaussian.mean[State.DRIVE_Y];
    double by = slopes.heading() / (x * x + y * y);
    return gradient.plus(State.DRIVE_X, -by * y).plus(State.DRIVE_Y, by * x);
  }

  boolean isResting() {
    return placed && (motion.parked() || rest.holdsAt(motion.time()));
  }

  boolean isFine() {
    return placed && gaussian.variance(State.X) + gaussian.variance(State.Y) < FINE;
  }

  /** A reading has corrected the Gaussian. */
  void corrected(double time, Innovation.Correction correction) {
    motion.learn(correction);
    height.learn(correction);
    keepOnFloor();
    search.dropFinding();
    if (rest.isPresumed() || (isFine() && Integrity.confirmed(links, time))) {
      rest.observe(time, gaussian.mean[State.X], gaussian.mean[State.Y]);
      motion.hold(rest.holdsAt(time) ? time + Rest.VOUCHED : Double.NEGATIVE_INFINITY);
    }
  }

  /** A wrong height passes for the radio's offset and scale, until those are beyond belief. */
  void doubtGivenHeight(LearntErrors ranges) {
    double offsetVariance = ranges.widened * LinkTable.OFFSET_VARIANCE;
    double misfit =
        Math.pow(gaussian.mean[State.OFFSET], 2) / offsetVariance
            + Math.pow(gaussian.mean[State.SCALE], 2) / LinkTable.SCALE_VARIANCE;
    if (misfit > UNLIKELY_RADIO && height.canBeOverruled() && !ranges.isNoisy()) {
      height.overrule();
      gaussian.reset(State.OFFSET, 0, offsetVariance);
      gaussian.reset(State.SCALE, 0, LinkTable.SCALE_VARIANCE);
      links.resetErrors();
    }
  }

  /** Across a corridor in which all anchors stand in a row, only its walls bound the doubt. */
  private void keepOnFloor() {
    FloorStrip strip = plan.on(height.floor()).strip().orElse(null);
    if (strip == null) {
      return;
    }
    Gradient across = Gradient.along(strip.east(), strip.north(), 0);
    double variance = gaussian.variance(across);
    double most = strip.width() * strip.width() / 4;
    if (variance > most * (1 + 1e-3)) {
      new Innovation(gaussian, across, Noise.white(most * variance / (variance - most)))
          .apply(strip.middle() - across.dot(gaussian.mean));
    }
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
    links.resetTrust();
    search.dropFinding();
  }

  /** Searches, as the Gaussian cannot take a reading of that sensor. */
  void look(double time, LearntErrors errors) {
    Optional<Estimate.Builder> prior = tracked(time);
    search
        .look(time, motion, prior, height.candidates(search.floors()))
        .ifPresent(
            found -> {
              boolean better =
                  prior.isEmpty() || MUCH_WIDER * found.ellipse().trace() < size(prior.get());
              search.setPending(found.tight() && better, time);
              if (search.isPending() && !placed) {
                errors.startFrom(found.noiseScale());
              }
            });
  }

  /**
   * Whether another place fits the latest readings far better. The links were blamed for this one.
   */
  boolean isFoundElsewhere(double time, LearntErrors errors) {
    Estimate.Builder here = tracked(time).orElseThrow();
    double heading =
        pose(motion.lead(time), motion.knowsHeading() || pool.find(HEADING).isPresent()).heading();
    Optional<SearchResult> found =
        search.secondOpinion(
            time,
            motion,
            here,
            heading,
            height.current(),
            () -> height.candidates(search.floors()));
    found.ifPresent(
        there -> {
          widen(
              Math.max(
                  Math.sqrt(MUCH_WIDER * there.ellipse().trace()),
                  Math.hypot(there.pose().x() - here.getX(), there.pose().y() - here.getY())));
          links.resetErrors();
          errors.startFrom(there.noiseScale());
          search.setPending(true, time);
        });
    return found.isPresent();
  }

  /** Makes a tight finding the Gaussian's position, if one is waiting. */
  void seatFinding() {
    SearchResult found = search.isPending() ? search.finding().orElse(null) : null;
    if (found == null) {
      return;
    }
    seat(found.pose().x(), found.pose().y());
    gaussian.independent.add(State.X, found.ellipse().times(SEAT_WIDENING));
    // What came from peers shares their errors, in a way that the search did not follow.
    gaussian.dependent.add(State.X, Ellipse.circle(search.borrowedVariance()));
    height.seat(found, SEAT_WIDENING);
    keepOnFloor();
    pool.find(HEADING)
        .ifPresent(state -> gaussian.reset(state, found.pose().heading(), Motion.turnIn(1)));
  }

  /** Admits that the position may be off by the given distance. */
  void widen(double metres) {

    wake();
    gaussian.addNoise(State.X, Ellipse.circle(metres * metres));
    motion.unsettle();
    height.unsettle();
    links.resetTrust();
    search.forgetBefore(motion.time());
  }

  /** Gives up the position for one that comes from outside. */
  void relocate(double x, double y, double variance) {
    if (placed) {
      motion.unsettle();
    }
    search.forgetBefore(Double.POSITIVE_INFINITY);
    seat(x, y);
    gaussian.addNoise(State.X, Ellipse.circle(variance));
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
    links.resetTrust();
  }

  /**
   * The search speaks for the node from its first finding until the Gaussian takes a reading again.
   */
  Optional<Estimate.Builder> estimate(double time) {
    return search
        .finding()
        .map(found -> aged(found, time))
        .or(() -> tracked(time).map(at -> SiteError.widen(at, links)));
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
        .map(at -> SiteError.widen(at, links))
        .or(() -> estimate(time));
  }

  /** The Gaussian's estimate. */
  Optional<Estimate.Builder> tracked(double time) {
    if (!placed) {
      return Optional.empty();
    }
    Motion.Lead lead = motion.lead(time);
    Estimate.Builder at =
        estimate(time, lead.x(gaussian), lead.y(gaussian), lead.ellipse(gaussian));
    return Optional.of(height.describe(at, motion.movingUntil(time)));
  }

  private Estimate.Builder aged(SearchResult found, double time) {
    double moved = search.movedSinceFinding();
    Ellipse since = Ellipse.circle(motion.wander(found.time(), time) + moved * moved / 2);
    Estimate.Builder at =
        estimate(time, found.pose().x(), found.pose().y(), found.ellipse().plus(since));
    height.describe(at, 0);
    if (height.isState() && !height.isFollowed(time) && found.heightVariance() > 0) {
      at.setZ(found.pose().z()).setCovZz(SEAT_WIDENING * found.heightVariance());
    }
    return height.isFollowed(time) ? at : at.setFloor(found.floor());
  }

  private static double size(Estimate.Builder estimate) {
    return estimate.getCovXx() + estimate.getCovYy();
  }

  static Estimate.Builder estimate(double time, double x, double y, Ellipse ellipse) {
    return Estimate.newBuilder()
        .setTime(time)
        .setX(x)
        .setY(y)
        .setCovXx(ellipse.xx() + ROUNDING * ellipse.trace())
        .setCovXy(ellipse.xy())
        .setCovYy(ellipse.yy() + ROUNDING * ellipse.trace());
  }
}
