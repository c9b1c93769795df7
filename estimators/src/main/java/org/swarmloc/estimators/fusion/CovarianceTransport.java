package org.swarmloc.estimators.fusion;

import static org.swarmloc.estimators.gaussian.State.DRIVE_X;
import static org.swarmloc.estimators.gaussian.State.DRIVE_Y;
import static org.swarmloc.estimators.gaussian.State.OFFSET;
import static org.swarmloc.estimators.gaussian.State.SCALE;
import static org.swarmloc.estimators.gaussian.State.X;
import static org.swarmloc.estimators.gaussian.State.Y;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.swarmloc.estimators.gaussian.FactoredGaussian;
import org.swarmloc.estimators.gaussian.Innovation;

/**
 * Carries the covariance along with a correction to the mean.
 *
 * <p>Ranges cannot tell a larger scale from a smaller track, nor, far from a clump of anchors,
 * their offsets from a turn of the track about them. Those blind directions depend on the mean. A
 * covariance that is left facing the old way lets the next range seem to see them, and the filter
 * grows sure of whatever it drifts to. Invariant Kalman filters avoid this in the same way.
 */
final class CovarianceTransport {
  /** Below this share of a clump's effect, it is not worth the work. */
  private static final double NEGLIGIBLE = 0.01;

  private CovarianceTransport() {}

  /** Keeps scale and track one blind direction. */
  static void alongScale(FactoredGaussian belief, Innovation.Correction step, double stretch) {
    double by = step.innovation / stretch;
    for (int state = X; state <= DRIVE_Y; state++) {
      belief.shear(SCALE, state, -step.gain[state] * by);
    }
    belief.shear(SCALE, SCALE, step.gain[SCALE] * by);
  }

  /**
   * Makes a sideways correction an arc about an anchor.
   *
   * @param clumped from 0 if the node's anchors surround it, to 1 if all lie one way
   */
  static void about(
      FactoredGaussian belief, Innovation.Correction step, Direction from, double clumped) {
    if (clumped < NEGLIGIBLE) {
      return;
    }
    double by = clumped * step.innovation / from.metres();
    DMatrixRMaj jacobian = CommonOps_DDRM.identity(DRIVE_Y + 1);
    for (int first = X; first <= DRIVE_X; first += DRIVE_X) {
      for (int axis = X; axis <= Y; axis++) {
        double turned = axis == X ? -step.gain[first + Y] : step.gain[first + X];
        jacobian.add(first + axis, X, -by * turned * from.north());
        jacobian.add(first + axis, Y, by * turned * from.east());
      }
    }
    belief.propagate(jacobian);
    double sideways = step.innovation * from.across(step.gain, X);
    double sag = clumped * sideways * sideways / (2 * from.metres());
    belief.mean[X] -= sag * from.east();
    belief.mean[Y] -= sag * from.north();
    for (int first = X; first <= DRIVE_X; first += DRIVE_X) {
      double turn = by * from.across(step.gain, first);
      belief.shear(OFFSET, first + X, turn * from.north());
      belief.shear(OFFSET, first + Y, -turn * from.east());
    }
  }
}
