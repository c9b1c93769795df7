package org.swarmloc.estimators;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.swarmloc.protocol.BadInputException;

class FiltersTest {
  @Test
  void anUnknownNameIsRefusedWithTheKnownOnes() {
    assertThat(Filters.names()).startsWith("default").contains("locspeck");
    assertThatThrownBy(() -> Filters.named("kalman"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("kalman", "default", "locspeck");
  }

  @Test
  void locspeckHasThePapersParticlesUnlessTold() {
    assertThat(Filters.named("locspeck")).isEqualTo(Filters.locspeck(150));
    assertThatThrownBy(() -> Filters.locspeck(0))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("10 to 100000 particles");
  }
}
