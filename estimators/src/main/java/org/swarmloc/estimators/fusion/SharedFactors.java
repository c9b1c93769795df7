package org.swarmloc.estimators.fusion;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.Optional;

/** The factors in a summary: each of its quantities' coefficient on each named source. */
final class SharedFactors {
  private static final int QUANTITIES = FarEnd.QUANTITIES;
  private static final int SOURCE_BYTES = Long.BYTES + QUANTITIES * Float.BYTES;

  static final SharedFactors NONE = new SharedFactors(0);

  /** Ascending. */
  final long[] sources;

  private final float[][] rows;

  private SharedFactors(int count) {
    sources = new long[count];
    rows = new float[QUANTITIES][count];
  }

  static ByteString pack(Factors factors, Gradient[] quantities) {
    var shared = new SharedFactors(factors.count());
    for (int rank = 0; rank < factors.count(); rank++) {
      shared.sources[rank] = factors.source(rank);
    }
    for (int q = 0; q < QUANTITIES; q++) {
      float[] byColumn = quantities[q].times(factors);
      for (int rank = 0; rank < byColumn.length; rank++) {
        shared.rows[q][rank] = byColumn[factors.column(rank)];
      }
    }
    var bytes = ByteBuffer.allocate(SOURCE_BYTES * factors.count()).order(ByteOrder.LITTLE_ENDIAN);
    bytes.asLongBuffer().put(shared.sources);
    FloatBuffer out = shared.afterSources(bytes);
    for (float[] row : shared.rows) {
      out.put(row);
    }
    return UnsafeByteOperations.unsafeWrap(bytes.array());
  }

  /** Empty unless the sources are in order, and all numbers finite. */
  static Optional<SharedFactors> unpack(ByteString packed) {
    if (packed.size() % SOURCE_BYTES != 0) {
      return Optional.empty();
    }
    var shared = new SharedFactors(packed.size() / SOURCE_BYTES);
    ByteBuffer bytes = packed.asReadOnlyByteBuffer().order(ByteOrder.LITTLE_ENDIAN);
    bytes.asLongBuffer().get(shared.sources);
    FloatBuffer in = shared.afterSources(bytes);
    boolean sound = true;
    for (float[] row : shared.rows) {
      in.get(row);
      sound &= Float.isFinite(Vectors.roughDot(row, row, row.length));
    }
    for (int f = 1; f < shared.sources.length; f++) {
      sound &= shared.sources[f - 1] < shared.sources[f];
    }
    return sound ? Optional.of(shared) : Optional.empty();
  }

  private FloatBuffer afterSources(ByteBuffer bytes) {
    return bytes.position(bytes.position() + Long.BYTES * sources.length).asFloatBuffer();
  }

  /** The coefficients of a weighted sum of the quantities. */
  float[] sum(double[] weights) {
    var coefficients = new float[sources.length];
    for (int q = 0; q < QUANTITIES; q++) {
      Vectors.addScaled(coefficients, rows[q], weights[q], coefficients.length);
    }
    return coefficients;
  }

  double covariance(int a, int b) {
    return Vectors.dot(rows[a], rows[b], sources.length);
  }
}
