package org.swarmloc.estimators.collaborative;

import java.util.List;
import java.util.function.DoubleConsumer;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;

/** In-place steps on a covariance matrix, for which EJML's general ones would copy it. */
final class Symmetric {
  private Symmetric() {}

  static DMatrixRMaj grown(DMatrixRMaj matrix, int size) {
    var grown = new DMatrixRMaj(size, size);
    CommonOps_DDRM.insert(matrix, grown, 0, 0);
    return grown;
  }

  /** Copies one row and its column over another. */
  static void copy(DMatrixRMaj matrix, int from, int to) {
    int n = matrix.numCols;
    System.arraycopy(matrix.data, from * n, matrix.data, to * n, n);
    for (int i = 0; i < n; i++) {
      matrix.data[i * n + to] = matrix.data[i * n + from];
    }
  }

  /** Multiplies one row and its column. */
  static void multiply(DMatrixRMaj matrix, int state, double by) {
    int n = matrix.numCols;
    for (int j = 0; j < n; j++) {
      matrix.data[state * n + j] *= by;
      matrix.data[j * n + state] *= by;
    }
  }

  /** Adds a multiple of one row to another, and likewise for their columns. */
  static void shear(DMatrixRMaj matrix, int from, int to, double by) {
    int n = matrix.numCols;
    double[] data = matrix.data;
    for (int j = 0; j < n; j++) {
      data[to * n + j] += by * data[from * n + j];
    }
    for (int i = 0; i < n; i++) {
      data[i * n + to] += by * data[i * n + from];
    }
  }

  /** Adds {@code weight·v·vᵀ}, rounded so that the matrix stays symmetric to the bit. */
  static void addOuter(DMatrixRMaj matrix, double[] v, double weight) {
    int n = matrix.numCols;
    for (int i = 0; i < n; i++) {
      for (int j = 0, at = i * n; j < n; j++, at++) {
        matrix.data[at] += weight * (v[i] * v[j]);
      }
    }
  }

  /**
   * The Joseph form for a scalar measurement, {@code (I−Kh)·P·(I−Kh)ᵀ + K·r·Kᵀ}, multiplied out. It
   * holds for any gain.
   *
   * @param cross {@code P·hᵀ}
   * @param variance {@code h·P·hᵀ + r}
   */
  static void joseph(DMatrixRMaj matrix, double[] gain, double[] cross, double variance) {
    int n = matrix.numCols;
    var half = new double[n];
    for (int i = 0; i < n; i++) {
      half[i] = 0.5 * variance * gain[i] - cross[i];
    }
    for (int i = 0; i < n; i++) {
      for (int j = 0, at = i * n; j < n; j++, at++) {
        matrix.data[at] += gain[i] * half[j] + half[i] * gain[j];
      }
    }
  }

  /** {@code F·P·Fᵀ}, where F is the identity beyond the given leading block. */
  static void transformLeading(DMatrixRMaj matrix, DMatrixRMaj block) {
    int n = matrix.numCols;
    int k = block.numRows;
    var scratch = new double[k];
    for (int j = 0; j < n; j++) {
      multiplyLeading(block, matrix.data, j, n, scratch);
    }
    for (int i = 0; i < k; i++) {
      multiplyLeading(block, matrix.data, i * n, 1, scratch);
    }
    for (int i = 0; i < k; i++) {
      for (int j = i + 1; j < n; j++) {
        matrix.data[j * n + i] = matrix.data[i * n + j];
      }
    }
  }

  /** Replaces the leading entries of a strided vector by the block's product with it. */
  static void multiplyLeading(
      DMatrixRMaj block, double[] vector, int start, int stride, double[] scratch) {
    for (int i = 0; i < block.numRows; i++) {
      double sum = 0;
      for (int j = 0; j < block.numCols; j++) {
        sum += block.unsafe_get(i, j) * vector[start + j * stride];
      }
      scratch[i] = sum;
    }
    for (int i = 0; i < block.numRows; i++) {
      vector[start + i * stride] = scratch[i];
    }
  }

  /** Gives the upper triangle by rows, or nothing if it is all zero. */
  static void pack(DMatrixRMaj matrix, DoubleConsumer out) {
    if (!MatrixFeatures_DDRM.isZeros(matrix, 0)) {
      for (int i = 0; i < matrix.numRows; i++) {
        for (int j = i; j < matrix.numCols; j++) {
          out.accept(matrix.unsafe_get(i, j));
        }
      }
    }
  }

  static void unpack(List<Double> triangle, DMatrixRMaj matrix) {
    int at = 0;
    for (int i = 0; i < matrix.numRows && !triangle.isEmpty(); i++) {
      for (int j = i; j < matrix.numCols; j++) {
        double value = triangle.get(at++);
        matrix.unsafe_set(i, j, value);
        matrix.unsafe_set(j, i, value);
      }
    }
  }
}
