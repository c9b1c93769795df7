package org.swarmloc.estimators.gaussian;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.protobuf.ByteString;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import org.junit.jupiter.api.Test;

class SharedFactorsTest {
  @Test
  void keepsEachQuantitysCoefficientsToFourDigits() {
    var factors = new Factors(2);
    factors.add(8, 0, 0.3);
    factors.add(-3, 0, 0.004);
    factors.add(-3, 1, -50);
    ByteString packed = SharedFactors.pack(factors, List.of(Gradient.of(0), Gradient.of(1)));

    SharedFactors shared = SharedFactors.unpack(packed, 2).orElseThrow();
    assertThat(shared.sources).containsExactly(-3, 8);
    assertThat(shared.covariance(0, 0)).isCloseTo(0.090016, within(1e-5));
    assertThat(shared.covariance(0, 1)).isCloseTo(-0.2, within(3e-4));
  }

  @Test
  void refusesFactorsThatAreDamaged() {
    assertThat(SharedFactors.unpack(packed(3, 8, 0.5f), 1)).isPresent();
    assertThat(SharedFactors.unpack(packed(3, 8, 0.5f).substring(1), 1)).isEmpty();
    assertThat(SharedFactors.unpack(packed(8, 3, 0.5f), 1)).isEmpty();
    assertThat(SharedFactors.unpack(packed(3, 3, 0.5f), 1)).isEmpty();
    assertThat(SharedFactors.unpack(packed(3, 8, Float.NaN), 1)).isEmpty();
    assertThat(SharedFactors.unpack(packed(3, 8, Float.POSITIVE_INFINITY), 1)).isEmpty();
  }

  private static ByteString packed(int first, int second, float unit) {
    var bytes = ByteBuffer.allocate(16).order(ByteOrder.LITTLE_ENDIAN).putFloat(unit);
    bytes.putInt(first).putShort((short) 1).putInt(second).putShort((short) 2);
    return ByteString.copyFrom(bytes.array());
  }
}
