package org.swarmloc.protocol.table;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.swarmloc.protocol.text.Ids;

/**
 * The columns of one kind of table.
 *
 * @param known every column that is read; others are ignored
 * @param needed a header must hold all the columns of one of these lists
 */
public record Layout(Set<String> known, List<List<String>> needed) {
  private static final Pattern GAP = Pattern.compile("[\\s\u00A0-]+");
  private static final Map<String, String> SYNONYMS =
      Map.of("latitude", "lat", "longitude", "lon", "lng", "lon");

  /** The column that a header cell or a JSON key names. */
  String column(String heading) {
    if (known.contains(heading)) {
      return heading;
    }
    String name = GAP.matcher(Ids.trim(heading).toLowerCase(Locale.ROOT)).replaceAll("_");
    return SYNONYMS.getOrDefault(name, name);
  }

  boolean fits(Collection<String> columns) {
    return needed.stream().anyMatch(columns::containsAll);
  }

  String wanted() {
    return needed.stream()
        .map(names -> String.join(", ", names))
        .collect(Collectors.joining("; or "));
  }
}
