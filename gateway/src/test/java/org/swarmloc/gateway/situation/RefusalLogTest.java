package org.swarmloc.gateway.situation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class RefusalLogTest {
  private final List<String> lines = new ArrayList<>();
  private double now;
  private final RefusalLog log = new RefusalLog(() -> now, lines::add);

  @Test
  void eachCauseIsLoggedOnceInTenMinutesWhateverItsValues() {
    for (int second = 0; second < 900; now = ++second) {
      log.note("a row", "range is -" + second + " for \"n" + second + "\"");
      log.note("a row", "id is\nmissing");
    }
    assertThat(lines)
        .containsExactly(
            "refused a row: range is -0 for \"n0\"",
            "refused a row: id is?missing",
            "refused a row: range is -600 for \"n600\"",
            "refused a row: id is?missing");
  }

  @Test
  void aFloodOfCausesIsCutShort() {
    for (int length = 1; length < 200; length++) {
      log.note("a row", "x".repeat(length));
    }
    assertThat(lines).hasSize(50);
  }
}
