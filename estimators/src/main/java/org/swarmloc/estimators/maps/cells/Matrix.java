package org.swarmloc.estimators.maps.cells;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** EJML's operations as expressions, on matrices that are small and never changed. */
public final class Matrix {
  private final DMatrixRMaj values;

  private Matrix(DMatrixRMaj values) {
    this.values = values;
  }

  static Matrix of(double[][] rows) {
    return new Matrix(new DMatrixRMaj(rows));
  }

  static Matrix column(double... values) {
    return new Matrix(new DMatrixRMaj(values));
  }

  public static Matrix diagonal(double... values) {
    return new Matrix(CommonOps_DDRM.diag(values));
  }

  double get(int row, int column) {
    return values.get(row, column);
  }

  /** The first so many rows and columns. */
  Matrix corner(int rows, int columns) {
    return new Matrix(CommonOps_DDRM.extract(values, 0, rows, 0, columns));
  }

  public Matrix plus(Matrix other) {
    return new Matrix(CommonOps_DDRM.add(values, other.values, null));
  }

  public Matrix minus(Matrix other) {
    return new Matrix(CommonOps_DDRM.subtract(values, other.values, null));
  }

  public Matrix times(Matrix other) {
    return new Matrix(CommonOps_DDRM.mult(values, other.values, null));
  }

  public Matrix transposed() {
    return new Matrix(CommonOps_DDRM.transpose(values, null));
  }

  /** This times the inverse of a covariance; zero if that is singular. */
  public Matrix over(Matrix covariance) {
    var solution = new DMatrixRMaj(values.numCols, values.numRows);
    if (!CommonOps_DDRM.solve(covariance.values, transposed().values, solution)) {
      solution.zero();
    }
    return new Matrix(solution).transposed();
  }
}
