package org.swarmloc.estimators.sensors.range;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.swarmloc.estimators.model.Pose;
import org.swarmloc.estimators.site.Position;
import org.swarmloc.estimators.world.Hall;
import org.swarmloc.protocol.Measurement;

class AnchorPairsTest {
  private static final Hall HALL = new Hall(Hall.standard().anchors().subList(0, 4), "");

  private final AnchorPairs pairs = new AnchorPairs();

  /** The site gives the anchors' places in that order. */
  private void hear(double noise, double excess, int... order) {
    for (Measurement row : HALL.record(Hall.Sensor.RANGE, Hall::lap, 90, 0.5, noise, 1)) {
      String anchor = row.getRange().getPeer();
      Pose at = HALL.anchors().get(order[anchor.charAt(1) - '0']);
      double metres = row.getRange().getRange() + excess;
      pairs.add(Hall.TAG, anchor, new Position(at.x(), at.y()), row.getTime(), metres);
    }
  }

  @Test
  void aSwapMakesTwoSidesIntoDiagonalsThatTheRangesDoNotSpan() {
    hear(0.1, 0, 0, 2, 1, 3);

    assertThat(pairs.misfits(Set.of())).containsOnlyKeys("A0", "A2");
    assertThat(List.copyOf(pairs.misfits(Set.of()).get("A0"))).containsExactly("A1");
    assertThat(pairs.misfits(Set.of("A1", "A2"))).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"0.1, 0", "0.1, -0.4", "0.1, 5", "3, 0"})
  void noiseOffsetsAndBlockedPathsAreNoMisfit(double noise, double excess) {
    hear(noise, excess, 0, 1, 2, 3);

    assertThat(pairs.misfits(Set.of())).isEmpty();
  }
}
