package org.swarmloc.gateway;

import java.time.Instant;
import java.util.function.Supplier;
import org.swarmloc.gateway.situation.ServerFaults;
import org.swarmloc.gateway.storage.StorageStatus;
import org.swarmloc.runtime.live.Strain;

/** Shows as faults what the swarm and the store give up or put off. For one thread. */
final class StrainWatch {
  private static final String MAP = "signal-map";

  private final Supplier<Strain> swarm;
  private final Supplier<StorageStatus> store;
  private final ServerFaults faults;
  private long turnedAway;
  private long dropped;
  private long trims;

  StrainWatch(Supplier<Strain> swarm, Supplier<StorageStatus> store, ServerFaults faults) {
    this.swarm = swarm;
    this.store = store;
    this.faults = faults;
  }

  void tick() {
    watch(swarm.get());
    watch(store.get());
  }

  private void watch(Strain strain) {
    if (strain.turnedAway() > turnedAway) {
      turnedAway = strain.turnedAway();
      faults.report(
          "nodes",
          "there is no room for more nodes, so some that the site does not name are left out;"
              + " name those that matter, or allow more heap or --max-nodes");
    }
    strain
        .mapProgress()
        .ifPresentOrElse(
            share ->
                faults.report(
                    MAP,
                    "the signal map is being built from the plan: "
                        + (int) (100 * share)
                        + "% done"),
            () -> faults.end(MAP));
  }

  private void watch(StorageStatus status) {
    if (status.dropped() > dropped) {
      dropped = status.dropped();
      faults.report(
          "dropped", dropped + " rows and checkpoints have found no room, and are not stored");
    }
    StorageStatus.Trim trim = status.trim().orElse(null);
    if (trim != null && trim.count() > trims) {
      trims = trim.count();
      faults.report(
          "disk",
          trim.cause()
              + ", so tracks and measurements up to "
              + Instant.ofEpochSecond((long) trim.upTo())
              + " have been deleted");
    }
  }
}
