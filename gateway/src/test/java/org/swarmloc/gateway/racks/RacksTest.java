package org.swarmloc.gateway.racks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.swarmloc.gateway.SiteSketch;

class RacksTest {
  private static final String SHELVES = "'kind':'rack','bays':10,'levels':[0,2,4],";

  /** Back to back, and numbered from opposite ends. */
  private static final Racks RACKS =
      new Racks(
          SiteSketch.site(
              "",
              SiteSketch.box(SHELVES + "'id':'S'", 0, 0, 20, 1),
              SiteSketch.box(SHELVES + "'id':'N'", 20, 1, 0, 2)));

  private static Optional<Slot> slot(double x, double y, double z, double sigma) {
    return RACKS.slotOf(SiteSketch.at("p", 0, x, y, sigma).setZ(z).setCovZz(sigma * sigma).build());
  }

  @Test
  void baysCountFromTheFirstCornerAndLevelsFromTheFloor() {
    assertThat(slot(5, 0.5, 3, 0.05).orElseThrow())
        .extracting(Slot::rack, Slot::bay, Slot::level)
        .containsExactly("S", 3, OptionalInt.of(2));
    assertThat(slot(5, 1.5, 5, 0.05).orElseThrow())
        .extracting(Slot::rack, Slot::bay, Slot::level)
        .containsExactly("N", 8, OptionalInt.of(3));
    assertThat(slot(5, -1.5, 0.5, 0.1)).isEmpty();
    assertThat(RACKS.slotOf(SiteSketch.at("p", 0, 5, 0.5, 0.1).build()).orElseThrow().level())
        .isEmpty();
  }

  @Test
  void theProbabilityIsTheShareThatIsRight() {
    var random = new Random(1);
    var claimed = new DoubleSummaryStatistics();
    int right = 0;
    for (int i = 0; i < 4000; i++) {
      double x = 20 * random.nextDouble();
      double y = 2 * random.nextDouble();
      double z = 5.8 * random.nextDouble();
      Slot truth = slot(x, y, z, 0).orElseThrow();
      Slot told =
          slot(
                  x + 0.3 * random.nextGaussian(),
                  y + 0.3 * random.nextGaussian(),
                  z + 0.3 * random.nextGaussian(),
                  0.3)
              .orElse(null);
      if (told != null) {
        claimed.accept(told.probability());
        right +=
            told.rack().equals(truth.rack())
                    && told.bay() == truth.bay()
                    && told.level().equals(truth.level())
                ? 1
                : 0;
      }
    }

    assertThat(claimed.getCount()).isGreaterThan(3900);
    assertThat(right / (double) claimed.getCount())
        .isLessThan(0.85)
        .isCloseTo(claimed.getAverage(), within(0.03));
  }
}
