package org.swarmloc.estimators.centralised;

import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** One Gaussian over named blocks of variables, with the algebra of an extended Kalman filter. */
final class JointState {
  /** For each variable, the name of its block. */
  final List<String> owners = new ArrayList<>();

  DMatrixRMaj mean = new DMatrixRMaj(0, 1);
  DMatrixRMaj covariance = new DMatrixRMaj(0, 0);

  /** The index of the block's first variable, or -1. */
  int find(String block) {
    return owners.indexOf(block);
  }

  /** Appends independent variables, and returns the index of the first. */
  int add(String block, double[] means, double[] variances) {
    int first = owners.size();
    int size = first + means.length;
    var grownMean = new DMatrixRMaj(size, 1);
    var grown = new DMatrixRMaj(size, size);
    CommonOps_DDRM.insert(mean, grownMean, 0, 0);
    CommonOps_DDRM.insert(covariance, grown, 0, 0);
    for (int i = 0; i < means.length; i++) {
      owners.add(block);
      grownMean.set(first + i, means[i]);
      grown.set(first + i, first + i, variances[i]);
    }
    mean = grownMean;
    covariance = grown;
    return first;
  }

  /** P ← F·P·Fᵀ + Q, where F and Q touch one block alone. The caller moves the mean. */
  void propagate(int first, DMatrixRMaj jacobian, DMatrixRMaj noise) {
    int end = first + jacobian.numRows;
    for (int side = 0; side < 2; side++) {
      DMatrixRMaj rows = CommonOps_DDRM.extract(covariance, first, end, 0, owners.size());
      CommonOps_DDRM.insert(CommonOps_DDRM.mult(jacobian, rows, null), covariance, first, 0);
      CommonOps_DDRM.transpose(covariance);
    }
    DMatrixRMaj block = CommonOps_DDRM.extract(covariance, first, end, first, end);
    CommonOps_DDRM.addEquals(block, noise);
    CommonOps_DDRM.insert(block, covariance, first, first);
  }

  /** A scalar update. Returns false, having changed nothing, beyond so many standard deviations. */
  boolean observe(DMatrixRMaj gradient, double innovation, double noise, double gate) {
    DMatrixRMaj spread = CommonOps_DDRM.mult(covariance, gradient, null);
    double variance = CommonOps_DDRM.dot(gradient, spread) + noise;
    if (innovation * innovation > gate * gate * variance) {
      return false;
    }
    CommonOps_DDRM.addEquals(mean, innovation / variance, spread);
    CommonOps_DDRM.multAddTransB(-1 / variance, spread, spread, covariance);
    return true;
  }

  /** A column with a 1 for that variable. */
  DMatrixRMaj unit(int index) {
    var unit = new DMatrixRMaj(owners.size(), 1);
    unit.set(index, 1);
    return unit;
  }
}
