package org.swarmloc.protocol.table;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.text.BadRowException;
import org.swarmloc.protocol.text.BoundedReader;
import org.swarmloc.protocol.text.DecimalMark;
import org.swarmloc.protocol.text.Ids;
import org.swarmloc.protocol.text.TextInput;

/** CSV as spreadsheets save it. The header is the first line that has the needed columns. */
final class CsvRows implements RowReader {
  private static final String SEPARATORS = ",;\t|";
  private static final int MAX_TITLE_LINES = 100;
  private static final int SAMPLE_LINES = 200;

  private record Header(
      int linesAbove,
      char separator,
      List<String> headings,
      List<String> columns,
      Map<String, String> faults) {}

  private final String source;
  private final BoundedReader text;
  private final Header header;
  private final DecimalMark mark;
  private final Map<String, Integer> positions = new LinkedHashMap<>();
  private final Iterator<CsvRecord> records;

  private CsvRows(String source, Reader text, Header header, DecimalMark mark, Layout layout) {
    this.source = source;
    this.text = new BoundedReader(source, text);
    this.header = header;
    this.mark = mark;
    for (int i = 0; i < header.columns().size(); i++) {
      String column = header.columns().get(i);
      if (positions.putIfAbsent(column, i) != null && layout.known().contains(column)) {
        header.faults().putIfAbsent(column, "two columns are named " + column);
      }
    }
    header
        .faults()
        .forEach(
            (column, fault) -> {
              if (!layout.seldomRead().contains(column)) {
                throw new BadInputException(source + ":" + (header.linesAbove() + 1), fault);
              }
            });
    this.records = parser(header.separator()).ofCsvRecord(this.text).iterator();
  }

  static RowReader open(String source, BufferedReader text, String head, Layout layout)
      throws IOException {
    List<String> lines = head.lines().limit(MAX_TITLE_LINES + SAMPLE_LINES).toList();
    Header header = findHeader(lines, layout).orElseThrow(() -> noHeader(source, lines, layout));
    String sample = String.join("\n", lines.subList(header.linesAbove() + 1, lines.size()));
    DecimalMark mark =
        DecimalMark.shownBy(
            cells(sample, header.separator()).stream(),
            header.separator() == ';' ? DecimalMark.EITHER : DecimalMark.UNKNOWN);
    for (int i = 0; i < header.linesAbove(); i++) {
      text.readLine();
    }
    return new CsvRows(source, text, header, mark, layout);
  }

  @Override
  public @Nullable Row next() throws IOException {
    try {
      while (records.hasNext()) {
        CsvRecord record = records.next();
        long line = header.linesAbove() + record.getStartingLineNumber();
        text.beginRow(line + 1);
        if (record.getStartingLineNumber() > 1 && !isFiller(record)) {
          return row(line, record);
        }
      }
      return null;
    } catch (UncheckedIOException e) {
      throw TextInput.failure(source, Objects.requireNonNull(e.getCause()));
    } catch (CsvParseException e) {
      // The parser wraps whatever the reader throws.
      throw e.getCause() instanceof BadInputException bad
          ? bad
          : new BadInputException(source, "not readable as CSV: " + e.getMessage(), e);
    }
  }

  private Row row(long line, CsvRecord record) {
    int width = header.columns().size();
    for (int i = 0; i < record.getFieldCount(); i++) {
      if (swallowsRows(record.getField(i))) {
        throw new BadInputException(
            source + ":" + line, "a quote is not closed, and hides the rows after it");
      }
      if (i >= width && !Ids.trim(record.getField(i)).isEmpty()) {
        return Row.malformed(
            line, "the row has " + record.getFieldCount() + " cells, the header " + width);
      }
    }
    return new Row(line, positions.keySet(), column -> cell(record, column), mark)
        .withHeadings(this::heading);
  }

  private String heading(String column) {
    return SpreadsheetText.unguard(header.headings().get(header.columns().indexOf(column)));
  }

  private @Nullable String cell(CsvRecord record, String column) {
    String cell = cellAt(record, positions.get(column));
    String fault = cell == null || cell.isEmpty() ? null : header.faults().get(column);
    if (fault != null) {
      throw new BadRowException(BadRowException.Reason.MALFORMED, fault);
    }
    return cell;
  }

  /** A note may run over several lines, but they do not look like whole rows. */
  private boolean swallowsRows(String cell) {
    return (cell.indexOf('\n') >= 0 || cell.indexOf('\r') >= 0)
        && cell.lines()
            .skip(1)
            .anyMatch(
                line ->
                    line.chars().filter(c -> c == header.separator()).count()
                        >= header.columns().size() - 1);
  }

  /** An empty row, a comment, or the header again where files were joined. */
  private boolean isFiller(CsvRecord record) {
    String first = Ids.trim(record.getField(0));
    if (first.isEmpty()) {
      return record.getFields().stream().allMatch(cell -> Ids.trim(cell).isEmpty());
    }
    if (repeatsHeading(record, 0)) {
      return record.getFieldCount() == header.columns().size()
          && IntStream.range(0, record.getFieldCount()).allMatch(i -> repeatsHeading(record, i));
    }
    return first.startsWith("#") && record.getFieldCount() == 1;
  }

  private boolean repeatsHeading(CsvRecord record, int position) {
    String cell = Ids.trim(record.getField(position));
    return cell.equalsIgnoreCase(header.headings().get(position))
        || cell.equalsIgnoreCase(header.columns().get(position));
  }

  private static @Nullable String cellAt(CsvRecord record, @Nullable Integer position) {
    if (position == null || position >= record.getFieldCount()) {
      return null;
    }
    String raw = record.getField(position);
    return SpreadsheetText.unguard(raw.startsWith(" ") ? unquote(raw) : Ids.trim(raw));
  }

  /** The parser leaves the quotes on a cell that has a space before them. */
  private static String unquote(String raw) {
    String cell = Ids.trim(raw);
    return cell.length() > 1 && cell.startsWith("\"") && cell.endsWith("\"")
        ? cell.substring(1, cell.length() - 1).replace("\"\"", "\"")
        : cell;
  }

  private static Optional<Header> findHeader(List<String> lines, Layout layout) {
    String separators = SEPARATORS;
    for (int i = 0; i < Math.min(lines.size(), MAX_TITLE_LINES); i++) {
      String line = lines.get(i);
      if (line.matches("(?i)sep=[^\"]")) {
        separators = line.substring(4) + SEPARATORS;
      }
      for (int s = 0; s < separators.length(); s++) {
        char separator = separators.charAt(s);
        List<String> headings =
            cells(line.replaceFirst("^#\\s*", ""), separator).stream()
                .map(CsvRows::unquote)
                .toList();
        var wrongUnits = new LinkedHashMap<String, String>();
        List<String> columns = layout.columns(headings, wrongUnits::put);
        if (layout.fits(columns)) {
          return Optional.of(new Header(i, separator, headings, columns, wrongUnits));
        }
      }
    }
    return Optional.empty();
  }

  private static BadInputException noHeader(String source, List<String> lines, Layout layout) {
    int first =
        IntStream.range(0, lines.size()).filter(i -> !lines.get(i).isBlank()).findFirst().orElse(0);
    String found = lines.get(first);
    if (found.indexOf('\0') >= 0 || found.stripLeading().startsWith("<")) {
      return new BadInputException(source, "is neither CSV nor JSON");
    }
    return new BadInputException(
        source + ":" + (first + 1),
        "unknown column layout "
            + Ids.quote(found)
            + "; the header needs the columns "
            + layout.wanted());
  }

  private static List<String> cells(String text, char separator) {
    try {
      return parser(separator).ofCsvRecord(text).stream()
          .flatMap(record -> record.getFields().stream())
          .toList();
    } catch (CsvParseException tooManyCells) {
      return List.of();
    }
  }

  private static CsvReader.CsvReaderBuilder parser(char separator) {
    return CsvReader.builder().fieldSeparator(separator).skipEmptyLines(false);
  }
}
