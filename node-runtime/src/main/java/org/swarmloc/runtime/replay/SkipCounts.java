package org.swarmloc.runtime.replay;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Counts skipped rows by reason, and keeps the first few of each. */
public final class SkipCounts {
  /** Enough to see a pattern, and few enough to read. */
  private static final int EXAMPLES = 3;

  /** The rows skipped for one reason. */
  public record Entry(String reason, long count, List<String> examples) {}

  private final Map<String, Entry> byReason = new LinkedHashMap<>();

  public void add(String reason, Supplier<String> example) {
    Entry entry = byReason.getOrDefault(reason, new Entry(reason, 0, List.of()));
    List<String> examples = entry.examples();
    if (examples.size() < EXAMPLES) {
      var more = new ArrayList<>(examples);
      more.add(example.get());
      examples = List.copyOf(more);
    }
    byReason.put(reason, new Entry(reason, entry.count() + 1, examples));
  }

  /** In the order in which they first came up. */
  public List<Entry> reasons() {
    return List.copyOf(byReason.values());
  }
}
