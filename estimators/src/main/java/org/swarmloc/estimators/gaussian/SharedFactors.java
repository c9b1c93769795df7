package org.swarmloc.estimators.gaussian;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Optional;

/**
 * The factors in a summary: each of its quantities' coefficient on each named source.
 *
 * <p>Packed, little-endian: a float for each quantity, its unit; then for each source, in ascending
 * order, its 32-bit name and a 16-bit multiple of each unit.
 */
public final class SharedFactors {
  /** Ascending. */
  public final long[] sources;

  private final float[][] rows;

  private SharedFactors(int quantities, int count) {
    sources = new long[count];
    rows = new float[quantities][count];
  }

  public static SharedFactors none(int quantities) {
    return new SharedFactors(quantities, 0);
  }

  public static ByteString pack(Factors factors, List<Gradient> quantities) {
    int size = quantities.size();
    var bytes = ByteBuffer.allocate(Float.BYTES * size + sourceBytes(size) * factors.count());
    bytes.order(ByteOrder.LITTLE_ENDIAN);
    var byColumn = new float[size][];
    var inUnits = new float[size];
    for (int q = 0; q < size; q++) {
      byColumn[q] = quantities.get(q).times(factors);
      float largest = 1e-30f;
      for (float coefficient : byColumn[q]) {
        largest = Math.max(largest, Math.abs(coefficient));
      }
      bytes.putFloat(largest / Short.MAX_VALUE);
      inUnits[q] = Short.MAX_VALUE / largest;
    }
    for (int rank = 0; rank < factors.count(); rank++) {
      bytes.putInt((int) factors.source(rank));
      for (int q = 0; q < size; q++) {
        bytes.putShort((short) Math.round(byColumn[q][factors.column(rank)] * inUnits[q]));
      }
    }
    return UnsafeByteOperations.unsafeWrap(bytes.array());
  }

  /** Empty unless the sources are in order, and all numbers finite. No bytes are no factors. */
  public static Optional<SharedFactors> unpack(ByteString packed, int quantities) {
    int body = packed.size() - Float.BYTES * quantities;
    if (body < 0 || body % sourceBytes(quantities) != 0) {
      return packed.isEmpty() ? Optional.of(none(quantities)) : Optional.empty();
    }
    var shared = new SharedFactors(quantities, body / sourceBytes(quantities));
    ByteBuffer bytes = packed.asReadOnlyByteBuffer().order(ByteOrder.LITTLE_ENDIAN);
    var units = new float[quantities];
    boolean sound = true;
    for (int q = 0; q < quantities; q++) {
      units[q] = bytes.getFloat();
    }
    for (int f = 0; f < shared.sources.length; f++) {
      shared.sources[f] = bytes.getInt();
      sound &= f == 0 || shared.sources[f - 1] < shared.sources[f];
      for (int q = 0; q < quantities; q++) {
        shared.rows[q][f] = bytes.getShort() * units[q];
      }
    }
    for (float[] row : shared.rows) {
      sound &= Float.isFinite(Vectors.roughDot(row, row, row.length));
    }
    return sound ? Optional.of(shared) : Optional.empty();
  }

  private static int sourceBytes(int quantities) {
    return Integer.BYTES + quantities * Short.BYTES;
  }

  public int quantities() {
    return rows.length;
  }

  /** The coefficients of a weighted sum of the quantities. */
  public float[] sum(double[] weights) {
    var coefficients = new float[sources.length];
    for (int q = 0; q < rows.length; q++) {
      Vectors.addScaled(coefficients, rows[q], weights[q], coefficients.length);
    }
    return coefficients;
  }

  public double covariance(int a, int b) {
    return Vectors.dot(rows[a], rows[b], sources.length);
  }
}
