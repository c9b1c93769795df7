package org.swarmloc.estimators.fusion.cloud;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * Smooths a particle belief with an ensemble Rauch-Tung-Striebel pass. At each snapshot, the states
 * of the particles' ancestors are regressed on their own. Only that regression is kept, so an hour
 * costs megabytes, and the past never shrinks to the path of one surviving particle.
 */
public final class CloudSmoother {
  /** In seconds: about two steps. */
  private static final double SPACING = 0.8;

  /** Position, velocity, and the three errors of a step. */
  private static final int N = 7;

  /** Added to each variance, as some states are the same in all particles. */
  private static final double RIDGE = 1e-6;

  private record Stamp(double time, int floor, double widening, List<Ring> rings) {}

  /** A snapshot given the next: {@code offset + gain·next}, with the covariance {@code rest}. */
  private record Link(Stamp stamp, DMatrixRMaj offset, DMatrixRMaj gain, DMatrixRMaj rest) {}

  /** A smoothed position, and whether the same cloud goes on to the next. */
  private record Point(Blob blob, boolean continues) {}

  private final MotionLimits ground;
  private final double memory;
  private final List<Link> links = new ArrayList<>();
  private final float[][] snapshot = new float[N][Particles.COUNT];

  /** Of clouds that have ended. */
  private final NavigableMap<Double, Point> ended = new TreeMap<>();

  /** Of the present cloud; empty when a row has come since they were worked out. */
  private final NavigableMap<Double, Point> present = new TreeMap<>();

  private @Nullable Cloud cloud;
  private @Nullable Stamp open;

  /**
   * @param memory how many seconds of the past to keep
   */
  public CloudSmoother(MotionLimits ground, double memory) {
    this.ground = ground;
    this.memory = memory;
  }

  /** The cloud that was being followed is no more. */
  public void end() {
    if (cloud != null) {
      backwards(cloud);
      ended.putAll(present);
      ended.headMap(cloud.time() - memory - SPACING).clear();
    }
    cloud = null;
    open = null;
    links.clear();
    present.clear();
  }

  /** To be called when a row has come. */
  public void changed() {
    present.clear();
  }

  /** Empty unless a cloud was alive then, and has had a later row. */
  public Optional<Blob> at(double time) {
    if (cloud != null && present.isEmpty()) {
      backwards(cloud);
    }
    NavigableMap<Double, Point> points =
        !present.isEmpty() && time >= present.firstKey() ? present : ended;
    Map.Entry<Double, Point> before = points.floorEntry(time);
    Map.Entry<Double, Point> after = points.higherEntry(time);
    if (before == null) {
      return Optional.ofNullable(after != null ? after : present.firstEntry())
          .map(first -> first.getValue().blob.moved(0, 0, ground.wander(first.getKey() - time)));
    }
    if (after == null || !before.getValue().continues) {
      return Optional.empty();
    }
    double share = (time - before.getKey()) / (after.getKey() - before.getKey());
    return Optional.of(before.getValue().blob.towards(after.getValue().blob, share));
  }

  void begin(Cloud next) {
    end();
    cloud = next;
  }

  /** To be called before the cloud moves on to a later time. */
  void before(double time) {
    if (cloud == null || (open != null && time < open.time + SPACING)) {
      return;
    }
    Particles p = cloud.particles();
    if (open != null) {
      links.add(link(open, p));
    }
    open = stamp(cloud);
    float[][] states = states(p);
    Arrays.setAll(snapshot, row -> states[row].clone());
    Arrays.setAll(p.ancestor, i -> i);
    while (links.size() > 1 && links.get(1).stamp.time < cloud.time() - memory) {
      links.remove(0);
    }
  }

  private void backwards(Cloud from) {
    Particles p = from.particles();
    var chain = new ArrayList<>(links);
    if (open != null) {
      chain.add(link(open, p));
    }
    DMatrixRMaj own = ensemble(p, false);
    DMatrixRMaj mean = centre(own, p.weights());
    DMatrixRMaj covariance = CommonOps_DDRM.multTransB(own, own, null);
    note(stamp(from), from, mean, covariance, false);
    for (int k = chain.size() - 1; k >= 0; k--) {
      Link link = chain.get(k);
      DMatrixRMaj earlier = link.offset.copy();
      CommonOps_DDRM.multAdd(link.gain, mean, earlier);
      DMatrixRMaj spread = link.rest.copy();
      CommonOps_DDRM.multAddTransB(
          CommonOps_DDRM.mult(link.gain, covariance, null), link.gain, spread);
      mean = earlier;
      covariance = spread;
      note(link.stamp, from, mean, covariance, true);
    }
  }

  private void note(Stamp stamp, Cloud of, DMatrixRMaj mean, DMatrixRMaj c, boolean continues) {
    double x = of.particles().east + mean.get(0);
    double y = of.particles().north + mean.get(1);
    Blob blob = new Blob(stamp.floor, x, y, c.get(0, 0), c.get(0, 1), c.get(1, 1));
    blob = blob.times(stamp.widening).moved(0, 0, Cloud.GIRTH);
    for (Ring ring : stamp.rings) {
      blob = ring.correct(blob);
    }
    present.putIfAbsent(stamp.time, new Point(blob, continues));
  }

  private Link link(Stamp stamp, Particles p) {
    DMatrixRMaj now = ensemble(p, false);
    DMatrixRMaj then = ensemble(p, true);
    DMatrixRMaj mean = centre(now, p.weights());
    DMatrixRMaj offset = centre(then, p.weights());
    DMatrixRMaj spread = CommonOps_DDRM.multTransB(now, now, null);
    DMatrixRMaj cross = CommonOps_DDRM.multTransB(now, then, null);
    for (int i = 0; i < N; i++) {
      spread.add(i, i, RIDGE);
    }
    var gain = new DMatrixRMaj(N, N);
    var solver = LinearSolverFactory_DDRM.chol(N);
    // Should rounding defeat the solver, a gain of zero still leaves a sound, shorter smoothing.
    if (solver.setA(spread)) {
      solver.solve(cross.copy(), gain);
      CommonOps_DDRM.transpose(gain);
    }
    CommonOps_DDRM.multAdd(-1, gain, mean, offset);
    DMatrixRMaj rest = CommonOps_DDRM.multTransB(then, then, null);
    CommonOps_DDRM.multAdd(-1, gain, cross, rest);
    return new Link(stamp, offset, gain, rest);
  }

  /** One column for each particle: its states, or its ancestor's at the last snapshot. */
  private DMatrixRMaj ensemble(Particles p, boolean ancestors) {
    float[][] states = ancestors ? snapshot : states(p);
    var ensemble = new DMatrixRMaj(N, Particles.COUNT);
    for (int row = 0; row < N; row++) {
      for (int i = 0; i < Particles.COUNT; i++) {
        ensemble.unsafe_set(row, i, states[row][ancestors ? p.ancestor[i] : i]);
      }
    }
    return ensemble;
  }

  /** Gives an ensemble's mean, and leaves a square root of its covariance in its place. */
  private static DMatrixRMaj centre(DMatrixRMaj ensemble, double[] weights) {
    DMatrixRMaj mean = CommonOps_DDRM.mult(ensemble, new DMatrixRMaj(weights), null);
    for (int i = 0; i < Particles.COUNT; i++) {
      double root = Math.sqrt(weights[i]);
      for (int row = 0; row < N; row++) {
        ensemble.unsafe_set(row, i, root * (ensemble.unsafe_get(row, i) - mean.get(row)));
      }
    }
    return mean;
  }

  private static float[][] states(Particles p) {
    return new float[][] {p.x, p.y, p.vx, p.vy, p.scale, p.bias, p.sway};
  }

  private static Stamp stamp(Cloud of) {
    Particles p = of.particles();
    return new Stamp(of.time(), p.blob(p.weights()).floor(), of.widening(), of.rings());
  }
}
