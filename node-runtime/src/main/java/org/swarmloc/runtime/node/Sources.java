package org.swarmloc.runtime.node;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.swarmloc.estimators.Filter.Outcome;
import org.swarmloc.runtime.wire.Source;

/** The sensors, anchors or peers that a node has had lately, for its status. */
final class Sources {
  /** As many as a person can read in a list. */
  private static final int MAX_SOURCES = 32;

  /** A source is listed for this many seconds after its last row. */
  private static final double MEMORY = 60;

  private final Map<String, Source> byId = new LinkedHashMap<>(4, 0.75f, true);

  void note(String id, double time, Outcome outcome) {
    Source last = byId.get(id);
    var source = last == null ? Source.newBuilder().setId(id).setLastHeard(time) : last.toBuilder();
    source.setLastHeard(Math.max(source.getLastHeard(), time));
    if (outcome == Outcome.USED) {
      source.setUsed(source.getUsed() + 1).setLastUsed(source.getLastHeard());
    } else if (outcome == Outcome.OUTLIER) {
      source.setRejected(source.getRejected() + 1);
    }
    byId.put(id, source.build());
    if (byId.size() > MAX_SOURCES) {
      byId.remove(byId.keySet().iterator().next());
    }
  }

  void load(List<Source> sources) {
    sources.forEach(source -> byId.put(source.getId(), source));
  }

  /** In id order. */
  List<Source> recent(double now, Predicate<String> blocked) {
    List<Source> recent = new ArrayList<>(byId.size());
    for (var source : byId.values()) {
      if (now - source.getLastHeard() <= MEMORY) {
        boolean isBlocked = blocked.test(source.getId());
        recent.add(
            isBlocked == source.getBlocked()
                ? source
                : source.toBuilder().setBlocked(isBlocked).build());
      }
    }
    recent.sort(Comparator.comparing(Source::getId));
    return recent;
  }
}
