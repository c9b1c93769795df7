package org.swarmloc.protocol.codec;

import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackReader;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.codec.CellEntry.Radio;
import org.swarmloc.protocol.table.Layout;
import org.swarmloc.protocol.table.Row;
import org.swarmloc.protocol.table.Table;
import org.swarmloc.protocol.text.BadRowException;
import org.swarmloc.protocol.text.Ids;
import org.swarmloc.protocol.text.TextInput;

/** Reads a table of cells: an operator's own, or OpenCellID's export. */
public final class CellReader {
  /** They take about 250 MB. */
  private static final int MAX_CELLS = 1_000_000;

  private static final List<String> ID_PARTS = List.of("mcc", "net", "area", "cell");
  private static final Layout LAYOUT =
      new Layout(
          Set.of(
              "id lat lon radio azimuth beamwidth height power mcc net area cell".split(" ", -1)),
          List.of(
              List.of("id", "lat", "lon", "radio"),
              List.of("mcc", "net", "area", "cell", "lat", "lon", "radio")));

  /** OpenCellID's files of one country come without the header of its file of the world. */
  private static final String EXPORT_HEADER =
      "radio,mcc,net,area,cell,unit,lon,lat,range,samples,changeable,created,updated,averageSignal\n";

  private static final Pattern EXPORT_ROW =
      Pattern.compile("[\" ]*[A-Z]+[\" ]*([,;\t])(?:[\" ]*[\\d.]+[\" ]*\\1){4}");
  private static final int PEEK = 64;

  private CellReader() {}

  /**
   * The cells by id, in the file's order. An export's ids are MCC-MNC-AREA-CELL.
   *
   * @throws BadInputException if the file or any row of it cannot be read, or it has no cells
   */
  public static Map<String, CellEntry> read(Path file) {
    return read(file, MAX_CELLS);
  }

  static Map<String, CellEntry> read(Path file, int most) {
    String source = file.toString();
    Map<String, CellEntry> cells = new LinkedHashMap<>();
    try (InputStream in = TextInput.bytes(file);
        var text =
            new PushbackReader(TextInput.decode(source, in), PEEK + EXPORT_HEADER.length())) {
      int addedLines = supplyHeader(text) ? 1 : 0;
      Table.read(
          source,
          text,
          LAYOUT,
          row -> {
            add(row, cells);
            if (cells.size() > most) {
              throw new BadInputException(
                  source, "has more than " + most + " cells; cut it to your region or operator");
            }
          },
          bad -> {
            throw new BadInputException(source + ":" + (bad.line() - addedLines), bad.detail());
          });
    } catch (IOException e) {
      throw TextInput.failure(source, e);
    }
    if (cells.isEmpty()) {
      throw new BadInputException(source, "has no cells");
    }
    return cells;
  }

  private static boolean supplyHeader(PushbackReader text) throws IOException {
    var start = new StringBuilder();
    for (int next; start.length() < PEEK && (next = text.read()) >= 0; ) {
      start.append((char) next);
    }
    Matcher row = EXPORT_ROW.matcher(start);
    boolean bare = row.lookingAt();
    text.unread(((bare ? EXPORT_HEADER.replace(",", row.group(1)) : "") + start).toCharArray());
    return bare;
  }

  private static void add(Row row, Map<String, CellEntry> cells) {
    boolean exported = !row.has("id") && row.has("mcc");
    String id =
        exported
            ? ID_PARTS.stream()
                .map(part -> Long.toString(row.counter(part)))
                .collect(Collectors.joining("-"))
            : Limits.id("id", row.text("id"));
    var cell =
        new CellEntry(
            id,
            Limits.number("lat", row.number("lat")),
            Limits.number("lon", row.number("lon")),
            radio(row.text("radio")),
            optional(row, "azimuth"),
            optional(row, "beamwidth"),
            optional(row, "height"),
            optional(row, "power"));
    CellEntry earlier = cells.putIfAbsent(id, cell);
    // An export may list the same numbers for two radios, which a log cannot tell apart.
    if (earlier != null && !exported && !earlier.equals(cell)) {
      throw new BadRowException(
          BadRowException.Reason.BAD_ID,
          "cell " + Ids.quote(id) + " is listed twice, with different values");
    }
  }

  private static double optional(Row row, String column) {
    return row.hasValue(column) ? Limits.number(column, row.number(column)) : Double.NaN;
  }

  private static Radio radio(String word) {
    return switch (word.toUpperCase(Locale.ROOT)) {
      case "GSM", "2G" -> Radio.GSM;
      case "CDMA" -> Radio.CDMA;
      case "UMTS", "WCDMA", "3G" -> Radio.UMTS;
      case "LTE", "NBIOT", "4G" -> Radio.LTE;
      case "NR", "5G" -> Radio.NR;
      default ->
          throw new BadRowException(
              BadRowException.Reason.MALFORMED,
              "radio must be GSM, CDMA, UMTS, LTE or NR, not " + Ids.quote(word));
    };
  }
}
