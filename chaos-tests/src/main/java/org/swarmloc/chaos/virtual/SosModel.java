package org.swarmloc.chaos.virtual;

import java.util.Map;
import java.util.concurrent.CompletableFuture;

/**
 * A model of how the gateway keeps an SOS or its acknowledgement: on its disk, and on another
 * member's if one answers, before it confirms. Members that meet swap all that they have.
 */
final class SosModel {
  /** Seconds for which a member waits for another to confirm a copy. */
  private static final double PATIENCE = 1;

  private final VirtualProcess member;
  private final Map<String, Boolean> disk;
  private final VirtualNetwork network;

  SosModel(VirtualProcess member, Map<String, Boolean> disk, VirtualNetwork network) {
    this.member = member;
    this.disk = disk;
    this.network = network;
  }

  void raise(String node, Runnable confirmed) {
    spread(Map.of(node, false), confirmed);
  }

  void acknowledge(String node, Runnable confirmed) {
    if (disk.containsKey(node)) {
      spread(Map.of(node, true), confirmed);
    }
  }

  void meet(VirtualProcess other) {
    Map<String, Boolean> all = Map.copyOf(disk);
    network.stream(member, other, ModelMessage.SOS_COPY, () -> other.calls().keep(all));
  }

  private void spread(Map<String, Boolean> news, Runnable confirmed) {
    keep(news);
    var safe = new CompletableFuture<Boolean>();
    var unused = safe.thenRun(() -> member.after(0, confirmed));
    for (VirtualProcess other : member.company()) {
      network.stream(
          member,
          other,
          ModelMessage.SOS_COPY,
          () -> {
            other.calls().keep(news);
            network.stream(other, member, ModelMessage.SOS_KEPT, () -> safe.complete(true));
          });
    }
    member.after(member.company().isEmpty() ? 0 : PATIENCE, () -> safe.complete(false));
  }

  private void keep(Map<String, Boolean> copies) {
    copies.forEach((node, acknowledged) -> disk.merge(node, acknowledged, Boolean::logicalOr));
  }
}
