package org.swarmloc.protocol.table;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.swarmloc.protocol.text.Ids;

/**
 * The columns of one kind of table.
 *
 * @param known every column that is read; others are ignored
 * @param needed a header must hold all the columns of one of these lists
 * @param seldomRead columns whose heading, if it stands twice or has the wrong unit, costs only the
 *     rows that read it, and not the file
 */
public record Layout(Set<String> known, List<List<String>> needed, Set<String> seldomRead) {
  private static final Pattern GAP = Pattern.compile("[\\s\u00A0-]+");
  private static final Map<String, String> SYNONYMS =
      Map.of("latitude", "lat", "longitude", "lon", "lng", "lon");

  public Layout(Set<String> known, List<List<String>> needed) {
    this(known, needed, Set.of());
  }

  /** The column that a header cell or a JSON key names. */
  String column(String heading) {
    if (known.contains(heading)) {
      return heading;
    }
    String name = GAP.matcher(Ids.trim(heading).toLowerCase(Locale.ROOT)).replaceAll("_");
    return SYNONYMS.getOrDefault(name, name);
  }

  /**
   * The columns that a header's cells name. A heading with a unit stands for its column unless
   * another is that column's bare name.
   *
   * @param wrongUnit is told the column and the fault of each such heading whose unit is not the
   *     column's own
   */
  List<String> columns(List<String> headings, BiConsumer<String, String> wrongUnit) {
    List<String> columns = new ArrayList<>(headings.stream().map(this::column).toList());
    // The right unit goes first, so that of range_mm and range_m the latter is read.
    for (boolean strict : new boolean[] {true, false}) {
      for (int i = 0; i < columns.size(); i++) {
        Optional<Units.Marked> marked = Units.split(columns.get(i));
        String column = marked.map(it -> column(it.name())).orElse("");
        List<String> units = Units.of(column, known);
        if (known.contains(column)
            && !units.isEmpty()
            && !columns.contains(column)
            && units.contains(marked.orElseThrow().unit()) == strict) {
          columns.set(i, column);
          if (!strict) {
            wrongUnit.accept(
                column,
                "the column "
                    + Ids.quote(headings.get(i))
                    + " must be in "
                    + units.get(0)
                    + "; convert its values, and name it "
                    + column);
          }
        }
      }
    }
    return columns;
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
