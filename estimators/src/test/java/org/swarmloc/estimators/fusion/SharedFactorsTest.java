package org.swarmloc.estimators.fusion;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.junit.jupiter.api.Test;

class SharedFactorsTest {
  @Test
  void readsEachQuantitysCoefficients() {
    SharedFactors shared = SharedFactors.unpack(packed(3, 8, 0.5f)).orElseThrow();

    assertThat(shared.sources).containsExactly(3, 8);
    assertThat(shared.covariance(0, 1)).isEqualTo(0.5);
  }

  @Test
  void refusesFactorsThatAreDamaged() {
    assertThat(SharedFactors.unpack(packed(3, 8, 0.5f).substring(1))).isEmpty();
    assertThat(SharedFactors.unpack(packed(8, 3, 0.5f))).isEmpty();
    assertThat(SharedFactors.unpack(packed(3, 3, 0.5f))).isEmpty();
    assertThat(SharedFactors.unpack(packed(3, 8, Float.NaN))).isEmpty();
    assertThat(SharedFactors.unpack(packed(3, 8, Float.POSITIVE_INFINITY))).isEmpty();
  }

  private static ByteString packed(long first, long second, float coefficient) {
    var bytes =
        ByteBuffer.allocate(2 * (Long.BYTES + FarEnd.QUANTITIES * Float.BYTES))
            .order(ByteOrder.LITTLE_ENDIAN)
            .putLong(first)
            .putLong(second);
    while (bytes.hasRemaining()) {
      bytes.putFloat(coefficient);
    }
    return ByteString.copyFrom(bytes.array());
  }
}
