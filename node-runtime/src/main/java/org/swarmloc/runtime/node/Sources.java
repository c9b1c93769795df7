package org.swarmloc.runtime.node;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.swarmloc.estimators.Filter.Outcome;
import org.swarmloc.runtime.wire.Source;

/** The sensors, anchors or peers that a node has had lately, for its status. */
final class Sources {
  /** As many as a person can read in a list. */
  private static final int MAX_SOURCES = 32;

  /** A source is listed for this many seconds after its last row. */
  private static final double MEMORY = 60;

  /** In id order. Every status lists them all, so what it asks of each is kept side by side. */
  private Source[] sources = {};

  private String[] ids = {};
  private double[] heard = {};

  /** A bit for each source: whether it says that it is blocked. */
  private long blockedBits;

  void note(String id, double time, Outcome outcome) {
    int at = Arrays.binarySearch(ids, id);
    var source = at < 0 ? Source.newBuilder().setId(id) : sources[at].toBuilder();
    source.setLastHeard(at < 0 ? time : Math.max(heard[at], time));
    if (outcome == Outcome.USED) {
      source.setUsed(source.getUsed() + 1).setLastUsed(source.getLastHeard());
    } else if (outcome == Outcome.OUTLIER) {
      source.setRejected(source.getRejected() + 1);
    }
    if (at < 0) {
      add(source.build());
    } else {
      set(at, source.build());
    }
  }

  void load(List<Source> saved) {
    saved.forEach(this::add);
  }

  /** In id order. */
  List<Source> recent(double now, Predicate<String> blocked) {
    List<Source> recent = new ArrayList<>(ids.length);
    for (int at = 0; at < ids.length; at++) {
      if (now - heard[at] <= MEMORY) {
        boolean isBlocked = blocked.test(ids[at]);
        if (isBlocked != ((blockedBits >>> at & 1) == 1)) {
          set(at, sources[at].toBuilder().setBlocked(isBlocked).build());
        }
        recent.add(sources[at]);
      }
    }
    return recent;
  }

  /** When there is no room, the one that has been silent longest gives way. */
  private void add(Source source) {
    List<Source> all = new ArrayList<>(Arrays.asList(sources));
    if (all.size() == MAX_SOURCES) {
      all.remove(Collections.min(all, Comparator.comparingDouble(Source::getLastHeard)));
    }
    all.add(source);
    all.sort(Comparator.comparing(Source::getId));
    sources = new Source[all.size()];
    ids = all.stream().map(Source::getId).toArray(String[]::new);
    heard = new double[all.size()];
    for (int at = 0; at < all.size(); at++) {
      set(at, all.get(at));
    }
  }

  private void set(int at, Source source) {
    sources[at] = source;
    heard[at] = source.getLastHeard();
    blockedBits = source.getBlocked() ? blockedBits | 1L << at : blockedBits & ~(1L << at);
  }
}
