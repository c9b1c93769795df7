package org.swarmloc.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.swarmloc.gateway.situation.ServerFaults;
import org.swarmloc.gateway.storage.StorageStatus;
import org.swarmloc.runtime.live.Strain;

class StrainWatchTest {
  private double now;
  private Strain swarm = Strain.NONE;
  private StorageStatus store = new StorageStatus(Optional.empty(), 0, 0, Optional.empty());
  private final ServerFaults faults = new ServerFaults(() -> now);
  private final StrainWatch watch = new StrainWatch(() -> swarm, () -> store, faults);

  private List<String> shown() {
    watch.tick();
    return faults.current().stream().map(it -> it.id() + ": " + it.detail()).toList();
  }

  @Test
  void whatIsDeletedDroppedOrLeftOutShowsWhileItGoesOn() {
    assertThat(shown()).isEmpty();

    var trim = new StorageStatus.Trim("--max-disk is reached", 86_400.5, 1);
    store = new StorageStatus(Optional.empty(), 0, 12, Optional.of(trim));
    swarm = new Strain(0, 1, OptionalDouble.empty());
    assertThat(shown())
        .satisfiesExactly(
            it -> assertThat(it).contains("disk: --max-disk", "up to 1970-01-02T00:00:00Z"),
            it -> assertThat(it).startsWith("dropped: 12 rows"),
            it -> assertThat(it).startsWith("nodes: there is no room"));

    now += 31;
    assertThat(shown()).isEmpty();
  }

  @Test
  void aMapsProgressShowsUntilItIsBuilt() {
    swarm = new Strain(0, 0, OptionalDouble.of(0.425));
    assertThat(shown()).singleElement().asString().contains("signal-map", "42%");

    swarm = Strain.NONE;
    assertThat(shown()).isEmpty();
  }
}
