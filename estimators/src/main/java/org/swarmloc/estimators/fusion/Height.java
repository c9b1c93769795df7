package org.swarmloc.estimators.fusion;

import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.swarmloc.estimators.fusion.search.HeightPrior;
import org.swarmloc.estimators.fusion.search.SearchResult;
import org.swarmloc.estimators.fusion.state.SavedFilter;
import org.swarmloc.estimators.fusion.state.SavedHeight;
import org.swarmloc.estimators.gaussian.FactoredGaussian;
import org.swarmloc.estimators.gaussian.Gradient;
import org.swarmloc.estimators.gaussian.Innovation;
import org.swarmloc.estimators.model.Pose;
import org.swarmloc.estimators.motion.CorrectionWindow;
import org.swarmloc.estimators.site.NodeProfile;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Estimate;

/**
 * A node's floor, and its antenna's height above the datum. The height becomes a state when a
 * reading first depends on it.
 *
 * <p>A height that the site gives is a tight prior, to which the state keeps returning until the
 * readings overrule it. Any other wanders between floor and ceiling, at a rate that is learnt.
 */
final class Height {
  /** In metres: how well a height is given, and for how many seconds a departure from it lasts. */
  private static final double GIVEN_ERROR = 0.1;

  private static final double GIVEN_MEMORY = 30;

  /** In those deviations: a departure that overrules the given height. */
  private static final double OVERRULED = 3;

  /** In m²/s: how fast a height wanders, at first and at least. */
  private static final double FIRST_DIFFUSION = 0.03;

  private static final double LEAST_DIFFUSION = 1e-4;

  /** The change in the logarithm of that rate for each unit of surprise. */
  private static final double LEARNING_RATE = 0.1;

  /** In metres: anchors this high, and this nearly in one plane, are on the ceiling. */
  private static final double OVERHEAD = 2;

  private static final double ONE_PLANE = 1;

  /** After so many seconds, and so many readings, in which only other floors' anchors are heard. */
  private static final double LEFT_BEHIND = 3;

  final StoreyHeights storeys;

  private final Site site;
  private final FactoredGaussian belief;
  private final StatePool pool;
  private final CorrectionWindow window;
  private final boolean flat;
  private final OptionalDouble declared;

  /** Above the floor, if a fix has given it. */
  private OptionalDouble fixed;

  private int floor;
  private int state = -1;
  private boolean active;
  private boolean overruled;
  private double time;
  private double diffusion;
  private double followedUntil;
  private double floorProbability;
  private double ownFloorHeard;
  private int otherFloorsHeard;
  private @Nullable HeightPrior usual;

  /**
   * @param flat whether heights are only ever given, as in a relative frame
   */
  Height(Site site, FactoredGaussian belief, StatePool pool, boolean flat, SavedFilter filter) {
    this.site = site;
    this.belief = belief;
    this.pool = pool;
    this.flat = flat;
    SavedHeight saved = filter.getVertical();
    NodeProfile profile = site.profile(filter.getNode());
    declared = profile.hasHeight() ? OptionalDouble.of(profile.height()) : OptionalDouble.empty();
    fixed = filter.hasHeight() ? OptionalDouble.of(filter.getHeight()) : OptionalDouble.empty();
    storeys = new StoreyHeights(site, saved.getLevelsList());
    window = new CorrectionWindow(saved.getWindow());
    floor = filter.getFloor();
    active = saved.getActive();
    overruled = saved.getOverruled();
    time = saved.getTime();
    diffusion = saved.getDiffusion() > 0 ? saved.getDiffusion() : FIRST_DIFFUSION;
    followedUntil = saved.hasFollowedUntil() ? saved.getFollowedUntil() : Double.NEGATIVE_INFINITY;
    floorProbability = saved.getFloorProbability();
    ownFloorHeard = saved.getOwnFloorHeard();
    otherFloorsHeard = saved.getOtherFloorsHeard();
  }

  void save(SavedFilter.Builder filter) {
    fixed.ifPresent(filter::setHeight);
    filter
        .setFloor(floor)
        .getVerticalBuilder()
        .setActive(active)
        .setOverruled(overruled)
        .setTime(time)
        .setDiffusion(diffusion)
        .setWindow(window.save())
        .setFollowedUntil(followedUntil)
        .setFloorProbability(floorProbability)
        .setOwnFloorHeard(ownFloorHeard)
        .setOtherFloorsHeard(otherFloorsHeard)
        .addAllLevels(storeys.levels());
  }

  int floor() {
    return floor;
  }

  boolean isState() {
    return active;
  }

  /** Whether anything tells the height. */
  boolean isKnown() {
    return active || given().isPresent();
  }

  /** Its place in the Gaussian, where it is zero until {@link #activate}. */
  int state() {
    state = state < 0 ? pool.state("height", 0) : state;
    return state;
  }

  private OptionalDouble given() {
    return fixed.isPresent() ? fixed : declared;
  }

  private boolean isHeld() {
    return given().isPresent() && !overruled;
  }

  double z() {
    return active ? belief.mean[state()] : storeys.elevation(floor) + given().orElse(0);
  }

  double variance() {
    return active ? belief.variance(state()) : GIVEN_ERROR * GIVEN_ERROR;
  }

  /** A radio whose height nothing tells is level with this node, but for the floors between. */
  Pose poseOf(Party party) {
    Pose at = party.pose();
    if (party.hasHeight() && isKnown()) {
      return at;
    }
    double rise =
        party.isAnchor() ? 0 : storeys.elevation(party.floor()) - storeys.elevation(floor);
    return new Pose(at.x(), at.y(), z() + rise, at.heading());
  }

  /** Takes note of a radio that a reading involves, before that reading is used. */
  void meet(Party party, double now, boolean placed) {
    party.detail().getLevelsList().forEach(storeys::walked);
    if (!placed && !active && !isFollowed(now)) {
      moveTo(party.floor());
    }
    if (party.hasHeight()
        && (party.isAnchor() || party.detail().getHeightIsState() || !isKnown())) {
      activate(now);
    }
    if (!party.isAnchor() || site.floors().size() < 2 || isFollowed(now)) {
      return;
    }
    boolean own = party.floor() == floor;
    ownFloorHeard = own ? now : ownFloorHeard;
    otherFloorsHeard = own ? 0 : otherFloorsHeard + 1;
    if (otherFloorsHeard > LEFT_BEHIND && now > ownFloorHeard + LEFT_BEHIND && hasAnchors(floor)) {
      moveTo(party.floor());
      ownFloorHeard = now;
      otherFloorsHeard = 0;
    }
    // Each reading counts against the floor as far as it has come through a slab.
    floorProbability += ((party.floor() == floor ? 1 : 0) - floorProbability) / (2 * LEFT_BEHIND);
  }

  private boolean hasAnchors(int on) {
    return site.anchors().stream().anyMatch(it -> it.floor() == on && it.position().isPresent());
  }

  void activate(double now) {
    if (!active && !flat) {
      active = true;
      time = now;
      belief.reset(state(), usual().mean(), usual().variance());
    }
  }

  /** Whether a barometer moves the height, and with it the floor. */
  boolean isFollowed(double now) {
    return now <= followedUntil;
  }

  void follow(double until, StoreyHeights.Guess guess) {
    followedUntil = until;
    usual = guess.floor() == floor ? usual : null;
    floor = guess.floor();
    floorProbability = guess.probability();
  }

  /** The node is on another floor than was thought, as high above it as before. */
  void moveTo(int other) {
    if (other != floor && active) {
      belief.mean[state()] += storeys.elevation(other) - storeys.elevation(floor);
      // Its barometer has read the same all along.
      double rise = storeys.elevation(other) - storeys.elevation(floor);
      pool.find(BarometerUpdate.OFFSET).ifPresent(offset -> belief.mean[offset] -= rise);
    }
    usual = other == floor ? usual : null;
    floor = other;
  }

  /** A fix has given the height above the floor. */
  void fix(double aboveFloor) {
    fixed = OptionalDouble.of(aboveFloor);
    overruled = false;
    usual = null;
    if (active && !isFollowed(time)) {
      belief.reset(state(), usual().mean(), usual().variance());
    }
  }

  /** Takes the height that a search has found. */
  void seat(SearchResult found, double widening) {
    moveTo(found.floor());
    if (active && !isFollowed(time) && found.heightVariance() > 0) {
      belief.reset(
          state(),
          found.pose().z(),
          Math.min(usual().variance(), widening * found.heightVariance()));
    }
  }

  /** The node may have been lifted. */
  void unsettle() {
    if (active && !isFollowed(time) && !isHeld()) {
      belief.addNoise(state(), Math.max(0, usual().variance() - variance()));
    }
  }

  /**
   * @param moving the seconds of that step for which the node may have moved
   */
  void advance(double to, double moving) {
    if (active && to > time && !isFollowed(to)) {
      double kept = kept(moving);
      belief.multiply(state(), kept);
      belief.mean[state()] += (1 - kept) * usual().mean();
      belief.addNoise(state(), (1 - kept * kept) * spread());
    }
    time = Math.max(time, to);
  }

  /** An Ornstein-Uhlenbeck process: the share of a departure from the usual height that lasts. */
  private double kept(double seconds) {
    return Math.exp(-seconds * (isHeld() ? 1 / GIVEN_MEMORY : diffusion / (2 * spread())));
  }

  /** What flies high is not pulled back down. */
  private double spread() {
    return isHeld()
        ? usual().variance()
        : Math.max(usual().variance(), Math.pow(z() - usual().mean(), 2));
  }

  /** The variance that a barometer's next reading should allow for. */
  double wander(double seconds) {
    return diffusion * seconds;
  }

  /** Adapts to what a reading did, and keeps the height between floor and ceiling. */
  void learn(Innovation.Correction correction) {
    if (!active) {
      return;
    }
    double surprise = window.add(correction.gain[state()], 0, correction, variance());
    diffusion =
        Math.max(LEAST_DIFFUSION, Math.min(1, diffusion * Math.exp(LEARNING_RATE * surprise)));
    if (isFollowed(time)) {
      return;
    }
    if (isHeld() && Math.abs(z() - usual().mean()) > OVERRULED * GIVEN_ERROR) {
      overrule();
    }
    belief.shift(Gradient.of(state()), usual().confine(z()) - z());
  }

  /** Whether a given height stands that readings could yet overrule. */
  boolean canBeOverruled() {
    return active && isHeld() && !isFollowed(time);
  }

  void overrule() {
    overruled = true;
    usual = null;
    diffusion = FIRST_DIFFUSION;
    unsettle();
  }

  /** What is believed now. */
  HeightPrior current() {
    return new HeightPrior(floor, z(), variance(), usual().low(), usual().high());
  }

  /** What the height may be, for a search that has heard anchors of those floors. */
  List<HeightPrior> candidates(List<Integer> floors) {
    if (isFollowed(time) && (floors.isEmpty() || floors.contains(floor))) {
      return List.of(current());
    }
    return floors.isEmpty() ? List.of(usual()) : floors.stream().map(this::usualOn).toList();
  }

  private HeightPrior usual() {
    usual = usual == null ? usualOn(floor) : usual;
    return usual;
  }

  private HeightPrior usualOn(int on) {
    double ground = storeys.elevation(on);
    if (isHeld()) {
      return new HeightPrior(
          on,
          ground + given().orElseThrow(),
          GIVEN_ERROR * GIVEN_ERROR,
          Double.NEGATIVE_INFINITY,
          Double.POSITIVE_INFINITY);
    }
    var anchors =
        site.anchors().stream()
            .filter(it -> it.floor() == on)
            .flatMapToDouble(it -> it.height().stream())
            .summaryStatistics();
    boolean ceiling =
        anchors.getCount() > 0
            && anchors.getMin() >= OVERHEAD
            && anchors.getMax() - anchors.getMin() < ONE_PLANE;
    double top =
        ceiling ? anchors.getMax() : Math.max(anchors.getMax(), storeys.elevation(on + 1) - ground);
    return new HeightPrior(
        on,
        ground + top / 2,
        top * top / 12,
        ground + Math.min(0, anchors.getMin()),
        ceiling ? ground + top : Double.POSITIVE_INFINITY);
  }

  /**
   * Adds the floor, and the height if anything tells it.
   *
   * @param moving the seconds since the belief's time for which the node may have moved
   */
  Estimate.Builder describe(Estimate.Builder estimate, double moving) {
    estimate.setFloor(floor);
    if (followedUntil > Double.NEGATIVE_INFINITY) {
      estimate.setFloorProbability(floorProbability);
    } else if (floorProbability > 0) {
      // It is as likely as not when half of the readings come from its own floor.
      estimate.setFloorProbability(
          1 / (1 + Math.exp(2 * LEFT_BEHIND * (1 - 2 * floorProbability))));
    }
    if (!isKnown()) {
      return estimate;
    }
    double kept = active ? kept(moving) : 1;
    return estimate.setZ(z()).setCovZz(variance() + (1 - kept * kept) * spread());
  }
}
