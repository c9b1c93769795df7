package org.swarmloc.protocol;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class FuzzerTest {
  @Test
  void findsAParserThatTrustsItsInput() {
    assertThatThrownBy(() -> Fuzzer.standard().text("12", Integer::parseInt))
        .isInstanceOf(AssertionError.class)
        .hasCauseInstanceOf(NumberFormatException.class)
        .hasMessageContaining("in round");
  }
}
