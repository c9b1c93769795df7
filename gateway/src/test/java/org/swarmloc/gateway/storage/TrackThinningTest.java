package org.swarmloc.gateway.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.swarmloc.protocol.Estimate;

class TrackThinningTest {
  private final List<Estimate> stored = new ArrayList<>();
  private final TrackThinning thinning = new TrackThinning(stored::add);

  private static Estimate.Builder at(double time, double x) {
    return Estimate.newBuilder().setNode("a").setTime(time).setX(x).setCovXx(1).setCovYy(1);
  }

  private void offer(Estimate.Builder estimate) {
    thinning.offer(estimate.build(), 0);
  }

  @Test
  void aRestKeepsAPointEveryFiveSecondsAndItsLastOne() {
    for (int i = 0; i <= 24; i++) {
      offer(at(i / 2.0, i % 2 * 0.03));
    }
    offer(at(12.5, 0.5));
    offer(at(13, 1));

    assertThat(stored)
        .extracting(Estimate::getTime)
        .containsExactly(0.0, 5.0, 10.0, 12.0, 12.5, 13.0);
  }

  @Test
  void aChangeOfFloorOrOfCertaintyIsNoRest() {
    offer(at(0, 0));
    offer(at(1, 0).setFloor(1));
    offer(at(2, 0).setFloor(1).setCovXx(9));

    assertThat(stored).hasSize(3);
  }

  @Test
  void theLastEstimateOfANodeThatFallsSilentIsStored() {
    offer(at(0, 0));
    offer(at(1, 0));
    thinning.endIdle(1_000_000_000L);
    assertThat(stored).hasSize(1);

    thinning.endIdle(4_000_000_000L);
    assertThat(stored).extracting(Estimate::getTime).containsExactly(0.0, 1.0);
  }

  @Test
  void roundingKeepsTheDigitsThatAreShownAndANarrowEllipseWhole() {
    offer(at(0, 1.234_56).setCovXx(Math.PI));
    offer(at(9, 0).setCovXy(0.999_999_99));

    assertThat(stored.get(0).getX()).isEqualTo(1.2346);
    assertThat(stored.get(0).getCovXx()).isCloseTo(Math.PI, within(2e-6));
    assertThat(stored.get(1).getCovXy()).isEqualTo(0.999_999_99);
  }
}
