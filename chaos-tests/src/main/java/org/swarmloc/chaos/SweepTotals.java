package org.swarmloc.chaos;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.swarmloc.chaos.checks.Finding;

/** How each checker fared over a sweep. */
public final class SweepTotals {
  private final Map<String, List<Finding.Result>> results = new LinkedHashMap<>();
  private final List<Long> failedSeeds = new ArrayList<>();

  public void add(Sweep.Outcome outcome) {
    for (Finding finding : outcome.findings()) {
      results.computeIfAbsent(finding.check(), it -> new ArrayList<>()).add(finding.result());
    }
    if (!outcome.violations().isEmpty()) {
      failedSeeds.add(outcome.seed());
    }
  }

  public List<Long> failedSeeds() {
    return List.copyOf(failedSeeds);
  }

  /** A table for a terminal. */
  public String text() {
    String row = "%-20s %8s %8s %8s\n";
    var text =
        new StringBuilder(String.format(Locale.ROOT, row, "", "holds", "violated", "skipped"));
    results.forEach(
        (check, all) ->
            text.append(
                String.format(
                    Locale.ROOT,
                    row,
                    check,
                    Collections.frequency(all, Finding.Result.HOLDS),
                    Collections.frequency(all, Finding.Result.VIOLATED),
                    Collections.frequency(all, Finding.Result.SKIPPED))));
    return text.toString();
  }
}
