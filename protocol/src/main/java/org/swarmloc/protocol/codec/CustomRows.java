package org.swarmloc.protocol.codec;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.table.Line;
import org.swarmloc.protocol.table.Row;
import org.swarmloc.protocol.text.BadRowException;
import org.swarmloc.protocol.text.Decimals;
import org.swarmloc.protocol.text.Ids;
import org.swarmloc.protocol.text.Json;

/** Rows of the types that plug-ins declare, whose columns are not known in advance. */
final class CustomRows {
  /** The CSV column that holds such a row's cells as one JSON object, when a log is written. */
  static final String PACKED = "custom";

  private static final int MAX_CELLS = 64;
  private static final int MAX_TEXT_CHARS = 256;
  private static final Pattern NAME = Pattern.compile("[a-z][a-z0-9_.-]{0,63}");
  private static final Pattern COLUMN = Pattern.compile("[a-z][a-z0-9_]{0,63}");

  /** These name radios, and stay text though they look like numbers. */
  private static final Set<String> ID_COLUMNS = Set.of("peer", "reference", "tag");

  private static final Pattern PADDED_WITH_ZEROS = Pattern.compile("0\\d+");

  private CustomRows() {}

  static boolean isFreeName(String type) {
    return NAME.matcher(type).matches() && !RowTypes.isBuiltIn(type);
  }

  /** Takes every filled cell whose column has a plain name. */
  static Measurement.Custom read(String type, Row row) {
    Measurement.Custom.Builder custom = Measurement.Custom.newBuilder().setType(type);
    for (String column : row.columns()) {
      if (isFreeColumn(column) && row.hasValue(column)) {
        put(custom, column, row);
      }
    }
    if (row.has(PACKED)) {
      unpack(custom, row.text(PACKED));
    }
    return custom.build();
  }

  static void check(String node, Measurement.Custom custom) {
    if (!isFreeName(custom.getType())) {
      throw new BadRowException(
          BadRowException.Reason.UNKNOWN_TYPE,
          Ids.quote(custom.getType()) + " cannot be the name of a plug-in's type");
    }
    if (custom.getNumbersCount() + custom.getTextsCount() > MAX_CELLS) {
      throw malformed("the row has more than " + MAX_CELLS + " values");
    }
    custom
        .getNumbersMap()
        .forEach((column, number) -> Limits.number("value", checkedColumn(column), number));
    for (var cell : custom.getTextsMap().entrySet()) {
      String column = checkedColumn(cell.getKey());
      if (custom.containsNumbers(column)) {
        throw malformed(column + " is given twice");
      } else if (ID_COLUMNS.contains(column)) {
        MeasurementValidator.checkValue(node, column, cell.getValue());
      } else if (cell.getValue().length() > MAX_TEXT_CHARS) {
        throw malformed(column + " is longer than " + MAX_TEXT_CHARS + " characters");
      }
    }
  }

  /** Adds the cells to a line, in the order of their names. */
  static Line spell(Measurement.Custom custom, Line line) {
    new TreeMap<>(custom.getTextsMap()).forEach(line::text);
    new TreeMap<>(custom.getNumbersMap())
        .forEach((column, number) -> line.literal(column, Decimals.exact(number)));
    return line;
  }

  private static void put(Measurement.Custom.Builder custom, String column, Row row) {
    String text = row.text(column);
    if (ID_COLUMNS.contains(column) || PADDED_WITH_ZEROS.matcher(text).matches()) {
      custom.putTexts(column, text);
      return;
    }
    try {
      custom.putNumbers(column, row.number(column));
    } catch (BadRowException noNumber) {
      custom.putTexts(column, text);
    }
  }

  private static void unpack(Measurement.Custom.Builder custom, String json) {
    try {
      if (!(Json.MAPPER.readTree(json) instanceof ObjectNode cells)) {
        throw malformed(PACKED + " must be a JSON object");
      }
      for (var cell : cells.properties()) {
        JsonNode value = cell.getValue();
        if (value.isNumber()) {
          custom.putNumbers(cell.getKey(), value.doubleValue());
        } else {
          custom.putTexts(cell.getKey(), value.asText());
        }
      }
    } catch (JsonProcessingException e) {
      throw malformed(PACKED + ": " + Json.cause(e));
    }
  }

  private static boolean isFreeColumn(String column) {
    return COLUMN.matcher(column).matches()
        && !RowTypes.COMMON.contains(column)
        && !column.equals(PACKED);
  }

  private static String checkedColumn(String column) {
    if (!isFreeColumn(column)) {
      throw malformed(Ids.quote(column) + " cannot be the name of a value");
    }
    return column;
  }

  private static BadRowException malformed(String detail) {
    return new BadRowException(BadRowException.Reason.MALFORMED, detail);
  }
}
