package org.swarmloc.estimators.site;

import java.util.List;
import java.util.OptionalDouble;

/** Reads one of the site's {@code rules}. */
final class RuleReader {
  /** In metres: the reach of a site. */
  private static final int MAX_DISTANCE = 100_000;

  private RuleReader() {}

  static SiteRule read(JsonMembers rule) {
    String type =
        rule.word("type", "proximity", "separation", "threshold")
            .orElseThrow(() -> rule.fault("it has no type"));
    return switch (type) {
      case "proximity" -> proximity(rule);
      case "separation" ->
          new Parts.SeparationRule(rule.text("team").orElse("*"), distance(rule, "beyond"));
      default -> threshold(rule);
    };
  }

  private static SiteRule proximity(JsonMembers rule) {
    List<String> between = rule.texts("between");
    if (between.size() != 2) {
      throw rule.fault("between must name two kinds or teams, such as vehicle and person");
    }
    return new Parts.ProximityRule(between.get(0), between.get(1), distance(rule, "within"));
  }

  private static SiteRule threshold(JsonMembers rule) {
    String name = rule.text("name").orElseThrow(() -> rule.fault("it has no name of a reading"));
    OptionalDouble below = rule.number("below", Integer.MIN_VALUE, Integer.MAX_VALUE);
    OptionalDouble above = rule.number("above", Integer.MIN_VALUE, Integer.MAX_VALUE);
    if (below.isEmpty() && above.isEmpty()) {
      throw rule.fault("it needs below or above");
    }
    if (below.isPresent() && above.isPresent() && below.getAsDouble() > above.getAsDouble()) {
      throw rule.fault("below is greater than above, so every reading would raise it");
    }
    return new Parts.ThresholdRule(name, below, above);
  }

  private static double distance(JsonMembers rule, String name) {
    double distance = rule.number(name, 0, MAX_DISTANCE).orElse(0);
    if (distance == 0) {
      throw rule.fault("it needs " + name + ", a distance in metres above 0");
    }
    return distance;
  }
}
