package org.swarmloc.estimators.fusion;

import java.util.Optional;
import org.swarmloc.estimators.fusion.state.SavedFooting;
import org.swarmloc.estimators.fusion.state.SavedMotion;
import org.swarmloc.estimators.gaussian.Ellipse;
import org.swarmloc.estimators.gaussian.State;
import org.swarmloc.estimators.motion.FreeMotion;
import org.swarmloc.estimators.motion.Motion;
import org.swarmloc.estimators.motion.StepMotion;
import org.swarmloc.estimators.motion.deadreckoning.Step;
import org.swarmloc.estimators.motion.deadreckoning.Stride;
import org.swarmloc.protocol.Estimate;

/**
 * Decides when steps drive the Gaussian. While ranges pin a walker down more finely than a step is
 * long, steps would only blur the track, so they are used to learn the stride instead.
 */
final class StepGate {
  /** In metres: the stride is measured over stretches of this length. */
  private static final double STRETCH = 4;

  /** The variance on each axis of the stride over one stretch, about its lasting value. */
  private static final double STRETCH_VARIANCE = 0.15 * 0.15;

  /** By which the lasting value wanders in a stretch. */
  private static final double DRIFT = 1e-3;

  /** In seconds: about how long a step takes. */
  private static final double STEP_TIME = 0.5;

  private final Belief belief;
  private Stride stride;
  private double heading;

  /** Where the present stretch began, and the displacement reported since; empty if none has. */
  private double[] stretch;

  StepGate(Belief belief, SavedFooting saved) {
    this.belief = belief;
    stride = saved.hasStride() ? Stride.of(saved.getStride()) : Stride.USUAL;
    heading = saved.getHeading();
    stretch = saved.getStretchList().stream().mapToDouble(value -> value).toArray();
  }

  SavedFooting save() {
    var saved = SavedFooting.newBuilder().setStride(stride.save()).setHeading(heading);
    for (double value : stretch) {
      saved.addStretch(value);
    }
    return saved.build();
  }

  Stride stride() {
    return belief.motion instanceof StepMotion steps ? steps.stride() : stride;
  }

  void adopt(Stride known) {
    stride = known;
    if (belief.motion instanceof StepMotion steps) {
      steps.adopt(known);
    }
  }

  /** Takes a motion sensor's word that steps tell all motion until a time, and any step. */
  void take(double time, double until, Optional<Step> step, boolean pinned) {
    if (step.isPresent() && belief.rest.isPresumed()) {
      belief.wake();
    }
    belief.seatFinding();
    if (pinned || until < time) {
      release();
      step.ifPresent(this::measure);
      return;
    }
    stretch = new double[0];
    if (!(belief.motion instanceof StepMotion)) {
      belief.advance(time - STEP_TIME);
      // Ranges may have followed the node over this step already.
      boolean followed = belief.motion.time() > time - STEP_TIME / 2;
      belief.motion = StepMotion.after(belief.motion, belief.gaussian, belief.agility, stride);
      step = step.filter(first -> !followed);
    }
    var steps = (StepMotion) belief.motion;
    steps.reckon(until);
    if (step.isPresent()) {
      belief.advance(time);
      steps.step(step.get());
      belief.search.move(0, step.get().heading() - heading);
      belief.search.move(step.get().length(), 0);
      heading = step.get().heading();
    }
  }

  /** Hands the Gaussian back to free motion, if steps were driving it. */
  void release() {
    if (belief.motion instanceof StepMotion steps) {
      stride = steps.stride();
      Motion.Lead lead = steps.lead(steps.time());
      var gaussian = belief.gaussian;
      gaussian.mean[State.X] = lead.x(gaussian);
      gaussian.mean[State.Y] = lead.y(gaussian);
      gaussian.addNoise(State.X, Ellipse.circle(lead.variance()));
      var start = SavedMotion.newBuilder().setTime(steps.time()).setTravelled(steps.travelled());
      belief.motion = new FreeMotion(gaussian, belief.agility, start.build());
      belief.motion.restart();
    }
  }

  private void measure(Step step) {
    Optional<Estimate.Builder> here = belief.tracked(step.time());
    if (here.isEmpty()) {
      return;
    }
    double x = here.get().getX();
    double y = here.get().getY();
    if (stretch.length > 0) {
      double east = stretch[2] + step.length() * Math.cos(step.heading());
      double north = stretch[3] + step.length() * Math.sin(step.heading());
      double squared = east * east + north * north;
      if (squared < STRETCH * STRETCH) {
        stretch = new double[] {stretch[0], stretch[1], east, north};
        return;
      }
      double dx = x - stretch[0];
      double dy = y - stretch[1];
      double along = (dx * east + dy * north) / squared;
      double left = (dy * east - dx * north) / squared;
      stride = stride.widened(DRIFT).fused(new Stride(along, left, STRETCH_VARIANCE));
    }
    stretch = new double[] {x, y, 0, 0};
  }
}
