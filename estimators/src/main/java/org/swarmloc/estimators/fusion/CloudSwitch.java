package org.swarmloc.estimators.fusion;

import java.util.Optional;
import java.util.function.Supplier;
import org.swarmloc.estimators.Filter.Outcome;
import org.swarmloc.estimators.fusion.cloud.Blob;
import org.swarmloc.estimators.fusion.cloud.Cloud;
import org.swarmloc.estimators.fusion.cloud.CloudTracker;
import org.swarmloc.estimators.fusion.cloud.MotionLimits;
import org.swarmloc.estimators.fusion.cloud.Ring;
import org.swarmloc.estimators.fusion.state.SavedFilter;
import org.swarmloc.estimators.fusion.state.SavedForms;
import org.swarmloc.estimators.gaussian.Ellipse;
import org.swarmloc.estimators.gaussian.State;
import org.swarmloc.estimators.maps.plan.Walkways;
import org.swarmloc.estimators.maps.radio.SignalModel;
import org.swarmloc.estimators.motion.OdometryMotion;
import org.swarmloc.estimators.motion.StepMotion;
import org.swarmloc.estimators.motion.deadreckoning.Reckoning;
import org.swarmloc.estimators.motion.deadreckoning.Step;
import org.swarmloc.estimators.motion.deadreckoning.Stride;
import org.swarmloc.estimators.sensors.fix.FixErrors;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Measurement;

/**
 * The switch between a node's two forms of belief. The Gaussian always runs, on all but scans. A
 * cloud of particles runs beside it while scans or walls have something to add, and the tighter of
 * the two speaks for the node. A node has no such switch until its first rss, imu or step row.
 */
final class CloudSwitch implements CloudTracker.Origin {
  /** In m², the trace under which a Gaussian needs no cloud, if measured so many seconds ago. */
  private static final double TIGHT = 1;

  private static final double RECENT = 2;

  /** In m²: the trace under which steps would only blur a Gaussian that is measured often. */
  private static final double FINE = 0.5;

  /** The squared Mahalanobis distance past which the two forms contradict each other. */
  private static final double APART = 12;

  private final Belief belief;
  private final Runnable onStep;
  private final Walkways plan;
  private final Reckoning reckoning;
  private final StepGate footing;

  private final CloudTracker tracker;

  /** When a range or a fix last bore the Gaussian out. */
  private double supported;

  /** The times of the last two fine fixes. */
  private double fixed;

  private double fixedBefore;

  CloudSwitch(
      Site site,
      Belief belief,
      Supplier<Optional<SignalModel>> map,
      Runnable onStep,
      SavedFilter filter) {
    this.onStep = onStep;

    this.belief = belief;
    SavedForms saved = filter.getForms();
    plan = Walkways.of(site);
    reckoning = new Reckoning(site.profile(filter.getNode()).kind(), saved.getReckoning());
    footing = new StepGate(belief, saved.getFooting());

    var ground =
        new MotionLimits(
            site, plan, belief.agility.speed(), belief.agility.memory(), belief.agility.rests());
    tracker = new CloudTracker(ground, map, this, filter.getLife(), saved.getTracker());
    supported = filter.hasForms() ? saved.getSupported() : belief.motion.time();
    fixed = filter.hasForms() ? saved.getFixed() : Double.NEGATIVE_INFINITY;
    fixedBefore = filter.hasForms() ? saved.getFixedBefore() : Double.NEGATIVE_INFINITY;
  }

  SavedForms save() {
    return SavedForms.newBuilder()
        .setReckoning(reckoning.save())
        .setFooting(footing.save())
        .setTracker(tracker.save())
        .setSupported(supported)
        .setFixed(fixed)
        .setFixedBefore(fixedBefore)
        .build();
  }

  static boolean takes(Measurement row) {
    return row.hasRss() || row.hasImu() || row.hasStep();
  }

  /** To be called before a row of any type. */
  void reach(double time) {
    if (tracker.reach(time)) {
      reconcile(time);
    }
    if (time > reckoning.until() && belief.motion instanceof StepMotion) {
      footing.release();
      belief.rest.presume(true);
    }
  }

  /** Takes a row of one of its own types, or odometry. */
  Outcome take(Measurement row) {
    if (row.hasRss()) {
      return tracker.hear(row) ? Outcome.USED : Outcome.UNSUPPORTED;
    }
    if (!reckoning.takes(row)) {
      return Outcome.UNSUPPORTED;
    }
    reckon(row);
    return Outcome.USED;
  }

  /** Takes a fix that the Gaussian has used. */
  void fix(double time, Measurement.Fix fix) {
    double variance = FixErrors.of(fix).variance();
    if (2 * variance < FINE) {
      fixedBefore = fixed;
      fixed = time;
    }
    support(time);
    Optional<Cloud> cloud = tracker.cloud();
    if (cloud.isPresent()) {
      Blob at = cloud.get().solo(time);
      if (at.moved(0, 0, variance).distance(fix.getX(), fix.getY()) > APART
          || (fix.hasFloor() && fix.getFloor() != at.floor())) {
        tracker.drop();
      } else {
        cloud.get().fix(time, fix.getX(), fix.getY(), variance);
      }
    }
  }

  /**
   * Takes a range.
   *
   * @param gaussian gives it to the Gaussian
   */
  Outcome range(Ring ring, Supplier<Outcome> gaussian) {
    double time = ring.time();
    if (!tracker.scanning(time) && time > reckoning.until()) {
      tracker.cloud().ifPresent(cloud -> handOver(cloud, time));
    }
    boolean laid = tracker.cloud().map(cloud -> cloud.range(ring)).orElse(false);
    // Beside scans, only a tight far end could make the Gaussian the better form.
    if (tracker.scanning(time) && ring.centre().trace() > TIGHT && tracker.cloud().isPresent()) {
      return laid ? Outcome.USED : Outcome.UNPLACED;
    }
    Outcome outcome = gaussian.get();
    if (outcome == Outcome.USED) {
      support(time);
    }
    return outcome;
  }

  /** The cloud, if it speaks for the node. It must not be changed. */
  Optional<Cloud> speaker(double time) {
    return tracker.view().filter(cloud -> beats(cloud.estimate(time), position(time)));
  }

  /** The cloud's smoothed position, if it is better than the Gaussian's. */
  Optional<Blob> smoothed(double time, Optional<Blob> gaussian) {
    return tracker.smoothed(time).filter(blob -> beats(blob, gaussian));
  }

  /** The node is elsewhere than the cloud has it. */
  void forget() {
    tracker.drop();
  }

  boolean scanning(double time) {
    return tracker.scanning(time);
  }

  boolean hasFloors() {
    return plan.floors().size() > 1;
  }

  void remember(double seconds) {
    tracker.remember(seconds);
  }

  void beginLife(long life) {
    tracker.cloud().ifPresent(cloud -> cloud.loosen(life));
  }

  @Override
  public Optional<Blob> position(double time) {
    return belief.estimate(time).map(CloudMessages::of);
  }

  @Override
  public boolean held(double time) {
    return time <= supported + RECENT && tighterThan(TIGHT, time);
  }

  @Override
  public Stride stride() {
    return belief.motion instanceof OdometryMotion
        ? StepMotion.stride(belief.gaussian, reckoning.heading())
        : footing.stride();
  }

  @Override
  public double reckonedUntil() {
    return reckoning.until();
  }

  private void reckon(Measurement row) {
    double time = row.getTime();
    boolean oriented = reckoning.oriented();
    Optional<Step> step = reckoning.take(row);
    step.ifPresent(it -> onStep.run());
    if (reckoning.oriented() != oriented) {
      footing.adopt(oriented ? Stride.UNORIENTED : Stride.USUAL);
      tracker.cloud().ifPresent(cloud -> cloud.reorient(footing.stride()));
    }
    if (row.hasOdometry()) {
      footing.release();
      belief.move(time, row.getOdometry());
    } else if (step.isPresent() || time <= reckoning.until()) {
      boolean often = Integrity.surrounded(belief.links, time) || time <= fixedBefore + RECENT;
      footing.take(time, reckoning.until(), step, often && tighterThan(FINE, time));
    }
    tracker.reckon(time, step, plan.constrains() && !row.hasOdometry());
  }

  /** The barometer has risen by so much. */
  void climb(double time, double metres) {
    tracker.cloud().ifPresent(cloud -> cloud.climb(time, metres));
  }

  /** A reading or a fix has borne the Gaussian out. */
  void support(double time) {
    supported = Math.max(supported, time);
    Optional<Cloud> cloud = tracker.cloud();
    if (cloud.isPresent() && held(time)) {
      drop(cloud.get());
    } else if (cloud.isPresent() && !tracker.scanning(time) && apart(cloud.get(), time) > 0) {
      // With no scans a cloud cannot find itself again. The next step starts a new one.
      tracker.drop();
    }
  }

  /** After a scan: a Gaussian that nothing has measured lately gives way to the cloud. */
  private void reconcile(double time) {
    Optional<Cloud> cloud = tracker.cloud();
    if (cloud.isPresent() && belief.placed && time > supported + RECENT) {
      belief.height.moveTo(cloud.get().estimate(time).floor());
      double metres = apart(cloud.get(), time);
      if (metres > 0) {
        belief.widen(metres);
      }
    }
  }

  /** The metres between the two forms, if they contradict each other; else zero. */
  private double apart(Cloud cloud, double time) {
    Blob at = cloud.estimate(time);
    return position(time)
        .filter(g -> at.moved(0, 0, g.trace() / 2).distance(g.x(), g.y()) > APART)
        .map(g -> Math.hypot(g.x() - at.x(), g.y() - at.y()))
        .orElse(0.0);
  }

  /** Scans and steps have stopped, and ranges go on: the Gaussian takes what the cloud knew. */
  private void handOver(Cloud cloud, double time) {
    Blob at = cloud.estimate(time);
    if (beats(at, position(time))) {
      belief.seat(at.x(), at.y());
      belief.gaussian.dependent.add(State.X, new Ellipse(at.xx(), at.xy(), at.yy()));
      belief.height.moveTo(at.floor());
    }
    drop(cloud);
  }

  private void drop(Cloud cloud) {
    if (cloud.stride().variance() < footing.stride().variance()) {
      footing.adopt(cloud.stride());
    }
    tracker.drop();
  }

  private boolean tighterThan(double trace, double time) {
    return belief.tracked(time).filter(at -> at.getCovXx() + at.getCovYy() < trace).isPresent();
  }

  private static boolean beats(Blob cloud, Optional<Blob> gaussian) {
    return gaussian.isEmpty() || cloud.trace() < gaussian.get().trace();
  }
}
