package org.swarmloc.estimators.fusion;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.swarmloc.estimators.gaussian.Ellipse;
import org.swarmloc.estimators.gaussian.FactoredGaussian;
import org.swarmloc.estimators.gaussian.Gradient;
import org.swarmloc.estimators.gaussian.State;
import org.swarmloc.estimators.gaussian.Symmetric;
import org.swarmloc.estimators.motion.Motion;
import org.swarmloc.protocol.Estimate;

/**
 * A Rauch-Tung-Striebel smoother over snapshots of a node's own states.
 *
 * <p>A copy of the last snapshot rides along in the Gaussian, where every update corrects it, peer
 * ranges included. At the next snapshot, the copy's covariance with the present states gives the
 * smoother's gain, whatever happened in between.
 */
final class Smoother {
  /**
   * In seconds. A walker's path strays from a straight line by a centimetre or two in this time.
   */
  private static final double SPACING = 0.25;

  /** Added to the correlations' diagonal, as some states may be known exactly. */
  private static final double RIDGE = 1e-9;

  /** The node's own states, and its height last. */
  private static final int N = State.SIZE + 1;

  /** What turns the states at one time into a position. */
  private record Stamp(double time, Motion.Lead lead, Estimate vertical, boolean heightIsState) {}

  /** A snapshot given the next: {@code offset + gain·next}, with the covariance {@code rest}. */
  private record Step(Stamp stamp, DMatrixRMaj offset, DMatrixRMaj gain, DMatrixRMaj rest) {}

  private final Belief belief;
  private final double memory;
  private final int[] own;
  private final int[] copy;
  private final List<Step> steps = new ArrayList<>();

  /** Of the snapshot whose copy is in the Gaussian. */
  private Optional<Stamp> open = Optional.empty();

  /** In time order; empty when a row has come since they were worked out. */
  private List<Estimate> points = List.of();

  /**
   * @param memory how many seconds of the past to keep
   */
  Smoother(Belief belief, double memory) {
    this.belief = belief;
    this.memory = memory;
    own = new int[N];
    Arrays.setAll(own, i -> i < State.SIZE ? i : belief.height.state());
    copy = belief.pool.take(N);
  }

  /** To be called before each row. */
  void before(double time) {
    points = List.of();
    double now = belief.motion.time();
    if (!belief.placed || time <= now) {
      return;
    }
    if (open.isPresent()) {
      if (now <= open.get().time || time < open.get().time + SPACING) {
        return;
      }
      steps.add(step(open.get()));
    }
    open = Optional.of(stamp());
    for (int i = 0; i < N; i++) {
      belief.gaussian.copy(own[i], copy[i]);
    }
    while (steps.size() > 1 && steps.get(1).stamp.time < now - memory) {
      steps.remove(0);
    }
  }

  /** Empty if the time is not before the belief's own, or there is no position yet. */
  Optional<Estimate.Builder> at(double time) {
    if (!belief.placed || time >= belief.motion.time()) {
      return Optional.empty();
    }
    if (points.isEmpty()) {
      points = backwards();
    }
    int low = 0;
    for (int high = points.size() - 1; low < high; ) {
      int middle = (low + high) / 2;
      if (points.get(middle).getTime() < time) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    Estimate next = points.get(low);
    if (low > 0) {
      return Optional.of(between(points.get(low - 1), next, time));
    }
    double earlier = belief.agility.wander(next.getTime() - time);
    return Optional.of(
        next.toBuilder()
            .setTime(time)
            .setCovXx(next.getCovXx() + earlier)
            .setCovYy(next.getCovYy() + earlier));
  }

  private Estimate.Builder between(Estimate a, Estimate b, double time) {
    double share = (time - a.getTime()) / (b.getTime() - a.getTime());
    // A bridge: across a gap in the rows, the node is least sure in the middle.
    double stray = belief.motion.lead(belief.motion.time() + b.getTime() - a.getTime()).variance();
    double bridge = share * (1 - share) * stray;
    ToDoubleFunction<ToDoubleFunction<Estimate>> mixed =
        of -> (1 - share) * of.applyAsDouble(a) + share * of.applyAsDouble(b);
    Estimate.Builder at =
        (share < 0.5 ? a : b)
            .toBuilder()
                .setTime(time)
                .setX(mixed.applyAsDouble(Estimate::getX))
                .setY(mixed.applyAsDouble(Estimate::getY))
                .setCovXx(mixed.applyAsDouble(Estimate::getCovXx) + bridge)
                .setCovXy(mixed.applyAsDouble(Estimate::getCovXy))
                .setCovYy(mixed.applyAsDouble(Estimate::getCovYy) + bridge);
    return a.hasZ() && b.hasZ()
        ? at.setZ(mixed.applyAsDouble(Estimate::getZ))
            .setCovZz(mixed.applyAsDouble(Estimate::getCovZz))
        : at;
  }

  private List<Estimate> backwards() {
    var chain = new ArrayList<>(steps);
    open.filter(stamp -> stamp.time < belief.motion.time()).ifPresent(s -> chain.add(step(s)));
    DMatrixRMaj mean = mean(own);
    DMatrixRMaj covariance = covariance(own, own);
    var smoothed = new Estimate[chain.size() + 1];
    smoothed[chain.size()] = point(stamp(), mean, covariance);
    for (int k = chain.size() - 1; k >= 0; k--) {
      Step step = chain.get(k);
      DMatrixRMaj earlier = step.offset.copy();
      CommonOps_DDRM.multAdd(step.gain, mean, earlier);
      DMatrixRMaj spread = step.rest.copy();
      CommonOps_DDRM.multAddTransB(
          CommonOps_DDRM.mult(step.gain, covariance, null), step.gain, spread);
      mean = earlier;
      covariance = spread;
      smoothed[k] = point(step.stamp, mean, covariance);
    }
    return List.of(smoothed);
  }

  private Step step(Stamp stamp) {
    DMatrixRMaj present = covariance(own, own);
    for (int i = 0; i < N; i++) {
      present.add(i, i, RIDGE * present.get(i, i) + FactoredGaussian.NOTHING);
    }
    DMatrixRMaj cross = covariance(own, copy);
    var gain = new DMatrixRMaj(N, N);
    var solver = LinearSolverFactory_DDRM.chol(N);
    // Should rounding defeat the solver, a gain of zero still leaves a sound, shorter smoothing.
    if (solver.setA(present)) {
      solver.solve(cross.copy(), gain);
      CommonOps_DDRM.transpose(gain);
    }
    DMatrixRMaj offset = mean(copy);
    CommonOps_DDRM.multAdd(-1, gain, mean(own), offset);
    DMatrixRMaj rest = covariance(copy, copy);
    CommonOps_DDRM.multAdd(-1, gain, cross, rest);
    return new Step(stamp, offset, gain, rest);
  }

  private Stamp stamp() {
    double time = belief.motion.time();
    return new Stamp(
        time,
        belief.motion.lead(time),
        belief.height.describe(Estimate.newBuilder(), 0).build(),
        belief.height.isState());
  }

  private static Estimate point(Stamp stamp, DMatrixRMaj mean, DMatrixRMaj full) {
    var covariance = new Symmetric(State.DRIVE_Y + 1);
    for (int i = 0; i < covariance.size(); i++) {
      for (int j = 0; j <= i; j++) {
        covariance.add(i, j, full.get(i, j));
      }
    }
    Gradient east = stamp.lead.along(1, 0);
    Gradient north = stamp.lead.along(0, 1);
    var ellipse =
        new Ellipse(
            east.form(covariance, east),
            east.form(covariance, north),
            north.form(covariance, north));
    Estimate.Builder at =
        Belief.estimate(
                stamp.time,
                east.dot(mean.data),
                north.dot(mean.data),
                ellipse.plus(Ellipse.circle(stamp.lead.variance())))
            .mergeFrom(stamp.vertical);
    return (stamp.heightIsState
            ? at.setZ(mean.get(N - 1))
                .setCovZz(Math.max(FactoredGaussian.NOTHING, full.get(N - 1, N - 1)))
            : at)
        .build();
  }

  private DMatrixRMaj mean(int[] states) {
    return new DMatrixRMaj(
        Arrays.stream(states).mapToDouble(i -> belief.gaussian.mean[i]).toArray());
  }

  private DMatrixRMaj covariance(int[] rows, int[] columns) {
    var block = new DMatrixRMaj(N, N);
    for (int i = 0; i < N; i++) {
      for (int j = 0; j < N; j++) {
        block.set(i, j, belief.gaussian.covariance(rows[i], columns[j]));
      }
    }
    return block;
  }
}
