package org.swarmloc.devices.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.swarmloc.devices.decoding.Formats;

class DeviceTest {
  private double now = 100;

  @Test
  void itsStateAndRateFollowWhatComes() {
    var device =
        new Device(
            Formats.standard().named("test", "nmea"), "here", () -> now, (it, source, found) -> {});
    assertThat(device.status().state()).isEqualTo(DeviceStatus.State.WAITING);
    for (int i = 0; i < 120; i++, now += 0.25) {
      device.accepted(List.of(), 3);
    }
    assertThat(device.status().state()).isEqualTo(DeviceStatus.State.LIVE);
    assertThat(device.status().rate()).isCloseTo(12, within(0.01));
    now += 11;
    assertThat(device.status().state()).isEqualTo(DeviceStatus.State.SILENT);
    assertThat(device.status().rate()).isZero();
    device.skipped("no fix", 1, "indoors");
    assertThat(device.status().state()).isEqualTo(DeviceStatus.State.UNUSABLE);
  }
}
