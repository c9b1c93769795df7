package org.swarmloc.gateway.situation;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ServerFaultsTest {
  private double now;

  @Test
  void aFaultThatRepeatsIsOneFaultUntilItHasBeenQuiet() {
    var faults = new ServerFaults(() -> now);
    for (now = 100; now < 200; now += 20) {
      faults.report("overload", "at " + now);
    }
    assertThat(faults.current())
        .containsExactly(new ServerFaults.Fault("overload", "at 180.0", 100, 5));
    now = 211;
    assertThat(faults.current()).isEmpty();
  }
}
