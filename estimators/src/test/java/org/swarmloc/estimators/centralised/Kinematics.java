package org.swarmloc.estimators.centralised;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.swarmloc.protocol.Measurement;

/** The layout and the motion of one node's block of the joint state. */
final class Kinematics {
  static final int X = 0;
  static final int Y = 1;
  static final int VX = 2;
  static final int VY = 3;
  static final int HEADING = 4;

  /** The time of the block, and 1 once it has had odometry. Both are known exactly. */
  static final int TIME = 5;

  static final int DRIVEN = 6;
  static final int SIZE = 7;

  /** m²/s³: a walker's velocity changes by about half a metre a second within a second. */
  private static final double ACCELERATION_DENSITY = 0.3;

  /** m² for each metre, and rad² for each second: the odometer of the test world. */
  private static final double DISTANCE_VARIANCE = 0.05 * 0.05;

  private static final double TURN_VARIANCE = 0.02 * 0.02;

  private Kinematics() {}

  /** Constant velocity, for a node that has had no odometry. */
  static void coast(JointState state, int node, double time) {
    double dt = time - state.mean.get(node + TIME);
    if (dt <= 0 || state.mean.get(node + DRIVEN) > 0) {
      return;
    }
    DMatrixRMaj jacobian = CommonOps_DDRM.identity(SIZE);
    var noise = new DMatrixRMaj(SIZE, SIZE);
    for (int axis = 0; axis < 2; axis++) {
      state.mean.plus(node + X + axis, dt * state.mean.get(node + VX + axis));
      jacobian.set(X + axis, VX + axis, dt);
      noise.set(X + axis, X + axis, dt * dt * dt / 3);
      noise.set(X + axis, VX + axis, dt * dt / 2);
      noise.set(VX + axis, X + axis, dt * dt / 2);
      noise.set(VX + axis, VX + axis, dt);
    }
    CommonOps_DDRM.scale(ACCELERATION_DENSITY, noise);
    state.mean.set(node + TIME, time);
    state.propagate(node, jacobian, noise);
  }

  static void drive(JointState state, int node, double time, Measurement.Odometry odometry) {
    double distance = odometry.getDistance();
    double course = state.mean.get(node + HEADING) + odometry.getTurn() / 2;
    double cos = Math.cos(course);
    double sin = Math.sin(course);
    DMatrixRMaj jacobian = CommonOps_DDRM.identity(SIZE);
    jacobian.set(X, HEADING, -distance * sin);
    jacobian.set(Y, HEADING, distance * cos);
    double along = DISTANCE_VARIANCE * Math.abs(distance);
    var noise = new DMatrixRMaj(SIZE, SIZE);
    noise.set(X, X, along * cos * cos);
    noise.set(X, Y, along * cos * sin);
    noise.set(Y, X, along * cos * sin);
    noise.set(Y, Y, along * sin * sin);
    noise.set(HEADING, HEADING, TURN_VARIANCE * Math.max(0, time - state.mean.get(node + TIME)));
    state.mean.plus(node + X, distance * cos);
    state.mean.plus(node + Y, distance * sin);
    state.mean.plus(node + HEADING, odometry.getTurn());
    state.mean.set(node + TIME, time);
    state.mean.set(node + DRIVEN, 1);
    state.propagate(node, jacobian, noise);
  }
}
