package org.swarmloc.estimators.gaussian;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;

/**
 * A covariance matrix that is changed in place. It keeps only its lower triangle, which halves a
 * node's memory, with an array to a row, so that the compiler vectorises the loops.
 */
public final class Symmetric {
  private double[][] rows = new double[0][];

  public Symmetric(int size) {
    grow(size);
  }

  public void save(DoubleBuffer out) {
    for (double[] row : rows) {
      out.put(row);
    }
  }

  public void load(DoubleBuffer in) {
    for (double[] row : rows) {
      in.get(row);
    }
  }

  public int size() {
    return rows.length;
  }

  /** Adds rows and columns of zeros. */
  public void grow(int size) {
    int old = rows.length;
    rows = Arrays.copyOf(rows, size);
    for (int i = old; i < size; i++) {
      rows[i] = new double[i + 1];
    }
  }

  public boolean isZero() {
    for (double[] row : rows) {
      for (double entry : row) {
        if (entry != 0) {
          return false;
        }
      }
    }
    return true;
  }

  public double get(int i, int j) {
    return i >= j ? rows[i][j] : rows[j][i];
  }

  /** Adds to an entry, which is its mirror image too. */
  public void add(int i, int j, double value) {
    rows[Math.max(i, j)][Math.min(i, j)] += value;
  }

  /** Adds to the block of two neighbouring states. */
  public void add(int first, Ellipse block) {
    add(first, first, block.xx());
    add(first, first + 1, block.xy());
    add(first + 1, first + 1, block.yy());
  }

  private void set(int i, int j, double value) {
    rows[Math.max(i, j)][Math.min(i, j)] = value;
  }

  /** Adds another matrix to this one, and leaves that one zero. */
  public void drain(Symmetric other) {
    for (int i = 0; i < rows.length; i++) {
      Vectors.addScaled(rows[i], other.rows[i], 1, i + 1);
      Arrays.fill(other.rows[i], 0);
    }
  }

  /** Adds a multiple of one row to a vector. */
  public void addRowTo(double[] vector, int state, double by) {
    Vectors.addScaled(vector, rows[state], by, state + 1);
    for (int i = state + 1; i < rows.length; i++) {
      vector[i] += by * rows[i][state];
    }
  }

  /** Copies one row and its column over another. */
  public void copy(int from, int to) {
    for (int j = 0; j < rows.length; j++) {
      set(to, j, get(from, j == to ? from : j));
    }
  }

  /** Multiplies one row and its column. */
  public void multiply(int state, double by) {
    double[] row = rows[state];
    for (int j = 0; j < row.length; j++) {
      row[j] *= by;
    }
    for (int i = state; i < rows.length; i++) {
      rows[i][state] *= by;
    }
  }

  /** Adds a multiple of one row to another, and likewise for their columns. */
  public void shear(int from, int to, double by) {
    double corner = get(to, to) + by * (2 * get(from, to) + by * get(from, from));
    int beyond = Math.max(from, to) + 1;
    for (int j = 0; j < beyond; j++) {
      if (j != to) {
        add(to, j, by * get(from, j));
      }
    }
    for (int i = beyond; i < rows.length; i++) {
      rows[i][to] += by * rows[i][from];
    }
    rows[to][to] = corner;
  }

  /** Adds {@code weight·v·vᵀ}. */
  public void addOuter(double[] v, double weight) {
    for (int i = 0; i < rows.length && weight != 0; i++) {
      Vectors.addScaled(rows[i], v, weight * v[i], i + 1);
    }
  }

  /**
   * The Joseph form for a scalar measurement, {@code (I−Kh)·P·(I−Kh)ᵀ + K·r·Kᵀ}, multiplied out. It
   * holds for any gain.
   *
   * @param cross {@code P·hᵀ}
   * @param variance {@code h·P·hᵀ + r}
   */
  public void joseph(double[] gain, double[] cross, double variance) {
    var half = new double[rows.length];
    for (int i = 0; i < half.length; i++) {
      half[i] = 0.5 * variance * gain[i] - cross[i];
    }
    for (int i = 0; i < half.length; i++) {
      double[] row = rows[i];
      double gainHere = gain[i];
      double halfHere = half[i];
      for (int j = 0; j < row.length; j++) {
        row[j] += gainHere * half[j] + halfHere * gain[j];
      }
    }
  }

  /** {@code F·P·Fᵀ}, where F is the identity beyond the given leading block. */
  public void transformLeading(DMatrixRMaj block) {
    int k = block.numRows;
    var product = new double[k][rows.length];
    for (int i = 0; i < k; i++) {
      for (int l = 0; l < block.numCols; l++) {
        if (block.unsafe_get(i, l) != 0) {
          addRowTo(product[i], l, block.unsafe_get(i, l));
        }
      }
    }
    for (int i = 0; i < k; i++) {
      for (int j = 0; j <= i; j++) {
        double sum = 0;
        for (int l = 0; l < block.numCols; l++) {
          sum += product[i][l] * block.unsafe_get(j, l);
        }
        rows[i][j] = sum;
      }
      for (int j = k; j < rows.length; j++) {
        rows[j][i] = product[i][j];
      }
    }
  }
}
