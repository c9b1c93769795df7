package org.swarmloc.estimators.fusion.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.swarmloc.estimators.gaussian.Ellipse;
import org.swarmloc.estimators.model.Pose;
import org.swarmloc.estimators.model.Reading;

/**
 * The likelihood of a few readings as a function of the node's place, and a climb to its nearest
 * peak by Gauss-Newton steps with robust weights. It knows no sensor.
 *
 * <p>The unknowns are x, y, z, the turn from the odometry's frame to the site's, and the offset
 * that the node's sensor adds to all readings, in its deviations.
 */
final class PlaceFit {
  static final int UNKNOWNS = 5;
  static final int Z = 2;
  static final int TURN = 3;
  private static final int OFFSET = 4;

  /** The most that a reading costs, as a negative log-likelihood: one in a thousand is wild. */
  static final double WILD = 7;

  /** In deviations: a reading within this agrees with a place. */
  private static final double AGREES = 3;

  /**
   * No climb takes more steps, and one ends at a step of less than this squared Mahalanobis length.
   */
  private static final int MAX_STEPS = 12;

  private static final double CONVERGED = 0.01;

  /** What was believed of the position before these readings. */
  record Prior(double x, double y, Ellipse ellipse) {}

  /** A peak of the likelihood, and the covariance of its unknowns. */
  static final class Peak {
    final double[] at;
    final int floor;
    final DMatrixRMaj covariance = new DMatrixRMaj(UNKNOWNS, UNKNOWNS);

    /** The negative logarithm of its height. */
    double cost;

    int agreeing;

    /** The readings that disagree in a way that no blocked path explains. */
    int tooShort;

    /** The least variance, in m², that any reading has there. */
    double finest;

    Peak(double[] at, int floor) {
      this.at = at;
      this.floor = floor;
    }

    Ellipse ellipse() {
      return new Ellipse(covariance.get(0, 0), covariance.get(0, 1), covariance.get(1, 1));
    }
  }

  private final List<AgedReading> heard;
  private final @Nullable Prior prior;
  private final HeightPrior height;
  private final double scale;
  private final double tooLong;
  private final List<List<Pose>> poses = new ArrayList<>();
  private final DMatrixRMaj information = new DMatrixRMaj(UNKNOWNS, UNKNOWNS);
  private final double[] pull = new double[UNKNOWNS];
  private final double[] slopes = new double[UNKNOWNS];

  /**
   * @param scale multiplies each reading's own deviation
   * @param tooLong the most that a radio path costs for being too long
   */
  PlaceFit(
      List<AgedReading> heard,
      @Nullable Prior prior,
      HeightPrior height,
      double scale,
      double tooLong) {
    this.heard = heard;
    this.prior = prior;
    this.height = height;
    this.scale = scale;
    this.tooLong = tooLong;
    heard.forEach(it -> poses.add(new ArrayList<>(it.sighting().poses())));
  }

  /**
   * Climbs from a start, at first by some of the readings alone, since any one may be wild.
   *
   * @param first a bit for each of those
   * @param reach in metres: no step is much longer, and no peak wider
   */
  Peak climb(double x, double y, double turn, int first, double reach) {
    var peak = new Peak(new double[] {x, y, height.mean(), turn, 0}, height.floor());
    if (first != 0) {
      descend(peak, first, Double.POSITIVE_INFINITY, reach);
      descend(peak, -1, AGREES, reach);
    }
    descend(peak, -1, 0, reach);
    weigh(peak, -1, 0, reach);
    CommonOps_DDRM.invert(information, peak.covariance);
    return peak;
  }

  private void descend(Peak peak, int used, double cauchy, double reach) {
    for (int step = 0; step < MAX_STEPS; step++) {
      weigh(peak, used, cauchy, reach);
      double[] move = solve(information.data, pull.clone());
      double shorter = Math.min(1, 2 * reach / Math.sqrt(move[0] * move[0] + move[1] * move[1]));
      double z = peak.at[Z];
      double gain = 0;
      for (int i = 0; i < UNKNOWNS; i++) {
        peak.at[i] += shorter * move[i];
        gain += move[i] * pull[i];
      }
      peak.at[Z] = height.confine(peak.at[Z]);
      if (!(gain - (z + move[Z] - peak.at[Z]) * pull[Z] > CONVERGED)) {
        return;
      }
    }
  }

  /** Solves a positive definite system in place, by elimination. */
  private static double[] solve(double[] a, double[] b) {
    for (int i = 0; i < UNKNOWNS; i++) {
      for (int row = i + 1; row < UNKNOWNS; row++) {
        double factor = a[row * UNKNOWNS + i] / a[i * UNKNOWNS + i];
        for (int column = i; column < UNKNOWNS && factor != 0; column++) {
          a[row * UNKNOWNS + column] -= factor * a[i * UNKNOWNS + column];
        }
        b[row] -= factor * b[i];
      }
    }
    for (int i = UNKNOWNS - 1; i >= 0; i--) {
      for (int column = i + 1; column < UNKNOWNS; column++) {
        b[i] -= a[i * UNKNOWNS + column] * b[column];
      }
      b[i] /= a[i * UNKNOWNS + i];
    }
    return b;
  }

  /**
   * Works out the cost at a place, and the normal equations.
   *
   * @param cauchy in deviations, the width of Cauchy weights; 0 to weigh each reading by the
   *     probability that it is not wild
   */
  private void weigh(Peak peak, int used, double cauchy, double reach) {
    information.zero();
    Arrays.fill(pull, 0);
    peak.agreeing = 0;
    peak.tooShort = 0;
    peak.finest = reach * reach;
    peak.cost =
        believe(Z, height.mean() - peak.at[Z], height.variance())
            + believe(OFFSET, -peak.at[OFFSET], 1);
    believe(0, 0, reach * reach);
    believe(1, 0, reach * reach);
    believe(TURN, 0, 1);
    if (prior != null) {
      Ellipse e = prior.ellipse();
      double determinant = e.xx() * e.yy() - e.xy() * e.xy();
      double dx = prior.x() - peak.at[0];
      double dy = prior.y() - peak.at[1];
      information.add(0, 0, e.yy() / determinant);
      information.add(1, 1, e.xx() / determinant);
      information.add(0, 1, -e.xy() / determinant);
      information.add(1, 0, -e.xy() / determinant);
      pull[0] += (e.yy() * dx - e.xy() * dy) / determinant;
      pull[1] += (e.xx() * dy - e.xy() * dx) / determinant;
      peak.cost += e.distance(dx, dy) / 2;
    }
    double cos = Math.cos(peak.at[TURN]);
    double sin = Math.sin(peak.at[TURN]);
    for (int r = 0; r < heard.size(); r++) {
      if ((used >> r & 1) != 0) {
        weighOne(peak, r, cos, sin, cauchy);
      }
    }
  }

  private double believe(int unknown, double miss, double variance) {
    information.add(unknown, unknown, 1 / variance);
    pull[unknown] += miss / variance;
    return miss * miss / variance / 2;
  }

  private void weighOne(Peak peak, int r, double cos, double sin, double cauchy) {
    AgedReading aged = heard.get(r);
    PastReading seen = aged.sighting();
    Reading reading = seen.reading();
    double[] at = peak.at;
    double east = cos * aged.movedX() - sin * aged.movedY();
    double north = sin * aged.movedX() + cos * aged.movedY();
    double z = seen.spatial() ? at[Z] : seen.poses().get(seen.self()).z();
    List<Pose> all = poses.get(r);
    all.set(
        seen.self(), new Pose(at[0] - east, at[1] - north, z, at[TURN] + seen.track().heading()));
    Pose by = reading.gradient(all, seen.self());
    slopes[0] = seen.stretch() * by.x();
    slopes[1] = seen.stretch() * by.y();
    slopes[Z] = seen.spatial() ? seen.stretch() * by.z() : 0;
    slopes[TURN] = by.heading() + slopes[0] * north - slopes[1] * east;
    slopes[OFFSET] = Math.sqrt(seen.commonVariance());
    double miss =
        reading.residual(
            seen.stretch() * reading.predict(all) + seen.bias() + slopes[OFFSET] * at[OFFSET]);
    double steepness = by.x() * by.x() + by.y() * by.y() + by.z() * by.z();
    double variance =
        scale * scale * seen.variance()
            + steepness * aged.blur()
            + by.heading() * by.heading() * aged.turnVariance();
    double squared = miss * miss / variance;
    double fit = cauchy > 0 ? 0 : Math.exp(-squared / 2);
    // A wild reading is as likely however wide the others are taken to be.
    double wild = Math.max(scale * Math.exp(-WILD), mayBeLong(seen, miss) ? Math.exp(-tooLong) : 0);
    double weight =
        (cauchy > 0 ? 1 / (1 + squared / (cauchy * cauchy)) : fit / (fit + wild)) / variance;
    for (int i = 0; i < UNKNOWNS; i++) {
      pull[i] += weight * slopes[i] * miss;
      for (int j = 0; j < UNKNOWNS; j++) {
        information.data[i * UNKNOWNS + j] += weight * slopes[i] * slopes[j];
      }
    }
    if (cauchy == 0) {
      peak.cost -= Math.log((fit + wild) / (1 + wild) / scale);
      peak.agreeing += squared < AGREES * AGREES ? 1 : 0;
      peak.tooShort += squared >= AGREES * AGREES && !mayBeLong(seen, miss) ? 1 : 0;
      peak.finest = Math.min(peak.finest, variance / steepness);
    }
  }

  private static boolean mayBeLong(PastReading seen, double miss) {
    if (!seen.reading().errors().isRadioPath()) {
      return true;
    }
    for (int radio = 1; radio < seen.poses().size(); radio++) {
      if (seen.reading().sign(radio) * miss > 0) {
        return true;
      }
    }
    return false;
  }
}
