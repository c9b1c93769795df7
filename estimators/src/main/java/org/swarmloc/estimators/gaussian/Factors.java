package org.swarmloc.estimators.gaussian;

import static org.swarmloc.estimators.gaussian.Vectors.addScaled;
import static org.swarmloc.estimators.gaussian.Vectors.dot;

import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;

/**
 * A node's {@linkplain Factor factors}: a row for each state, and a column for each source. Nearly
 * every step combines a few states for all sources, and so runs along whole rows.
 *
 * <p>They are most of a node's memory, and are kept in single precision. That is safe for a square
 * root of a covariance: however it is rounded, its square is still a covariance.
 */
public final class Factors {
  /** Columns are made so many at a time. Those not in use are zero. */
  private static final int SPARE = 4;

  private float[][] rows;
  private int count;

  /** The sources in ascending order, and the column of each. */
  private long[] sources = new long[0];

  private int[] columns = new int[0];

  public Factors(int states) {
    rows = new float[states][0];
  }

  /** The sources, in the order of their columns. */
  public long[] save(FloatBuffer out) {
    for (float[] row : rows) {
      out.put(row, 0, count);
    }
    var byColumn = new long[count];
    for (int rank = 0; rank < count; rank++) {
      byColumn[columns[rank]] = sources[rank];
    }
    return byColumn;
  }

  public void load(List<Long> byColumn, FloatBuffer in) {
    reserve(byColumn.size());
    for (long saved : byColumn) {
      // Version 1 had names of 64 bits. Every node shortens them alike.
      int name = (int) saved;
      while (Arrays.binarySearch(sources, 0, count, name) >= 0) {
        name++;
      }
      columnOf(name);
    }
    for (float[] row : rows) {
      in.get(row, 0, count);
    }
  }

  public int count() {
    return count;
  }

  /** The source that has so many lower ones. */
  public long source(int rank) {
    return sources[rank];
  }

  /** That source's column. */
  public int column(int rank) {
    return columns[rank];
  }

  /** A source that is new gets a column of zeros. */
  public int columnOf(long source) {
    int found = Arrays.binarySearch(sources, 0, count, source);
    if (found >= 0) {
      return columns[found];
    }
    if (count == sources.length) {
      reserve(count + SPARE);
    }
    int rank = -found - 1;
    System.arraycopy(sources, rank, sources, rank + 1, count - rank);
    System.arraycopy(columns, rank, columns, rank + 1, count - rank);
    sources[rank] = source;
    columns[rank] = count;
    return count++;
  }

  private void reserve(int capacity) {
    sources = Arrays.copyOf(sources, capacity);
    columns = Arrays.copyOf(columns, capacity);
    Arrays.setAll(rows, i -> Arrays.copyOf(rows[i], capacity));
  }

  /** Takes a column out, into the given vector. The last column takes its place. */
  public void remove(int column, double[] into) {
    int last = --count;
    for (int i = 0; i < rows.length; i++) {
      into[i] = rows[i][column];
      rows[i][column] = rows[i][last];
      rows[i][last] = 0;
    }
    int kept = 0;
    for (int rank = 0; rank <= last; rank++) {
      int at = columns[rank];
      if (at != column) {
        sources[kept] = sources[rank];
        columns[kept++] = at == last ? column : at;
      }
    }
  }

  public void add(long source, int state, double value) {
    int column = columnOf(source);
    rows[state][column] += (float) value;
  }

  /** Adds a multiple of a vector to a source's column. */
  public void add(long source, double[] vector, double by) {
    int column = columnOf(source);
    for (int i = 0; i < rows.length; i++) {
      rows[i][column] += (float) (by * vector[i]);
    }
  }

  /** Adds states that depend on no source. */
  public void grow(int states) {
    int old = rows.length;
    rows = Arrays.copyOf(rows, states);
    for (int i = old; i < states; i++) {
      rows[i] = new float[sources.length];
    }
  }

  public double covariance(int a, int b) {
    return dot(rows[a], rows[b], count);
  }

  /**
   * Adds each state's covariance with an error that has these coefficients, by column. It is summed
   * in single precision, which is enough for a gain.
   */
  public void addCovariancesTo(double[] vector, float[] coefficients) {
    for (int state = 0; state < rows.length; state++) {
      vector[state] += Vectors.roughDot(rows[state], coefficients, count);
    }
  }

  /** Adds a multiple of a state's row to a vector. */
  public void addRowTo(float[] vector, int state, double by) {
    addScaled(vector, rows[state], by, count);
  }

  /** Adds a multiple of a vector to a state's row. */
  public void addToRow(int state, float[] vector, double by) {
    addScaled(rows[state], vector, by, count);
  }

  /** Adds a multiple of the squares of a state's row to a vector. */
  public void addSquaresTo(float[] vector, int state, float by) {
    float[] row = rows[state];
    for (int f = 0; f < count; f++) {
      vector[f] += by * row[f] * row[f];
    }
  }

  public void multiply(int state, double by) {
    float[] row = rows[state];
    float factor = (float) by;
    for (int f = 0; f < count; f++) {
      row[f] *= factor;
    }
  }

  public void shear(int from, int to, double by) {
    addScaled(rows[to], rows[from], by, count);
  }

  public void copy(int from, int to) {
    System.arraycopy(rows[from], 0, rows[to], 0, count);
  }

  /** Replaces the leading rows by the block's product with them. */
  public void transformLeading(DMatrixRMaj block) {
    var product = new float[block.numRows][count];
    for (int i = 0; i < product.length; i++) {
      for (int j = 0; j < block.numCols; j++) {
        addScaled(product[i], rows[j], block.unsafe_get(i, j), count);
      }
    }
    for (int i = 0; i < product.length; i++) {
      System.arraycopy(product[i], 0, rows[i], 0, count);
    }
  }
}
