package org.swarmloc.runtime.node;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.swarmloc.protocol.AnchorSummary;
import org.swarmloc.runtime.wire.AnchorStatus;

/**
 * The anchors' latest summaries on one member, from which a rover takes its first. An answer to its
 * first report would come after the ranges that need the learnt offset most. Thread-safe.
 */
public final class AnchorSummaries {
  private final Map<String, AnchorSummary> summaries = new ConcurrentHashMap<>();

  public void pin(AnchorStatus status) {
    if (status.hasSummary()) {
      summaries.put(status.getId(), status.getSummary());
    }
  }

  Optional<AnchorSummary> summaryOf(String anchor) {
    return Optional.ofNullable(summaries.get(anchor));
  }
}
