package org.swarmloc.gateway.register;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.Writer;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.swarmloc.gateway.http.Replies;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.table.Layout;
import org.swarmloc.protocol.table.Line;
import org.swarmloc.protocol.table.Row;
import org.swarmloc.protocol.table.Table;
import org.swarmloc.protocol.text.BadRowException;
import org.swarmloc.protocol.text.Ids;
import org.swarmloc.protocol.text.Json;
import org.swarmloc.protocol.text.TextInput;

/** The register as a file: read from CSV or JSON, and written as CSV. */
final class RegisterFile {
  /** Sets an attribute's column apart from a member of the same name. */
  private static final String PREFIX = RegisterEntry.ATTRIBUTES + ".";

  /** What spreadsheets and chat programs put under a table. */
  private static final Pattern FOOTER = Pattern.compile("(?i)(grand )?total:?|sum|`{3,}");

  private static final Layout LAYOUT =
      new Layout(Set.of("id", "name", "team", "kind", "height", "standby"), List.of(List.of("id")));

  /**
   * One row of a file.
   *
   * @param index counts the rows from 0
   * @param line of a CSV file, from 1; 0 for JSON
   * @param fault why the row could not be read; empty if it could
   */
  record Change(int index, long line, String id, JsonNode members, String fault) {}

  private RegisterFile() {}

  /**
   * Throws {@link BadInputException} if the whole is unreadable or has more rows than the limit.
   */
  static List<Change> read(byte[] body, int limit) {
    List<Change> changes = new ArrayList<>();
    Consumer<Change> add =
        change -> {
          if (changes.size() == limit) {
            throw new BadInputException("body", "has more than the limit of " + limit + " rows");
          }
          changes.add(change);
        };
    try (Reader in = TextInput.decode("body", new ByteArrayInputStream(body))) {
      String text = TextInput.read("body", in, Integer.MAX_VALUE);
      if (text.isBlank()) {
        throw new BadInputException("body", "is empty");
      }
      if (text.stripLeading().startsWith("[") || text.stripLeading().startsWith("{")) {
        for (JsonNode row : jsonRows(text, limit)) {
          String fault =
              row.isObject() && row.hasNonNull("id") ? "" : "it must be an object with an id";
          add.accept(
              new Change(
                  changes.size(), 0, Ids.trim(row.path("id").asText()), withoutBlanks(row), fault));
        }
      } else {
        Table.read(
            "body",
            new StringReader(text),
            LAYOUT,
            row -> add.accept(new Change(changes.size(), row.line(), idOf(row), members(row), "")),
            bad ->
                add.accept(
                    new Change(changes.size(), bad.line(), "", Replies.object(), bad.detail())));
      }
    } catch (JsonProcessingException e) {
      throw Json.failure("body", e);
    } catch (IOException e) {
      throw TextInput.failure("body", e);
    }
    return changes;
  }

  /** From arrays, single rows, or an object by id as a site's {@code nodes} is. */
  private static List<JsonNode> jsonRows(String text, int limit) throws IOException {
    Json.requireAtMost("body", text, 40 * limit);
    List<JsonNode> rows = new ArrayList<>();
    try (JsonParser parser = Json.MAPPER.createParser(text)) {
      while (parser.nextToken() != null) {
        JsonNode value = Json.MAPPER.readValue(parser, JsonNode.class);
        JsonNode table = value.has("nodes") && !value.has("id") ? value.get("nodes") : value;
        if (table.isArray()) {
          table.forEach(rows::add);
        } else if (table.isObject() && table.valueStream().allMatch(JsonNode::isObject)) {
          table.forEachEntry((id, entry) -> rows.add(((ObjectNode) entry).put("id", id)));
        } else {
          rows.add(table);
        }
      }
    }
    return rows;
  }

  /** A load deletes nothing, so a member with no value is as one that is absent. */
  private static JsonNode withoutBlanks(JsonNode row) {
    for (JsonNode part : List.of(row, row.path(RegisterEntry.ATTRIBUTES))) {
      if (part instanceof ObjectNode members) {
        members.removeIf(RegisterEntry::isBlank);
      }
    }
    return row;
  }

  private static String idOf(Row row) {
    String id = row.text("id");
    if (FOOTER.matcher(id).matches() && !row.has("name") && !row.has("kind")) {
      throw new BadRowException(
          BadRowException.Reason.MALFORMED,
          Ids.quote(id) + " looks like the end of the table; give it a kind if it is a node");
    }
    return id;
  }

  /** An empty cell changes nothing. */
  private static ObjectNode members(Row row) {
    ObjectNode members = Replies.object();
    ObjectNode attributes = members.putObject(RegisterEntry.ATTRIBUTES);
    for (String column : row.columns()) {
      if (column.isEmpty() || !row.has(column)) {
        continue;
      }
      switch (column) {
        case "id", "name", "team", "kind" -> members.put(column, row.text(column));
        case "standby" -> members.put(column, row.flag(column));
        case "height" -> {
          if (row.hasValue(column)) {
            members.put(column, row.number(column));
          }
        }
        default -> {
          String heading = row.heading(column);
          attributes.put(
              heading.substring(heading.startsWith(PREFIX) ? PREFIX.length() : 0),
              row.text(column));
        }
      }
    }
    return members;
  }

  static void write(List<ObjectNode> rows, Writer out) throws IOException {
    Set<String> columns = new LinkedHashSet<>(RegisterEntry.COLUMNS);
    List<Line> lines = new ArrayList<>();
    for (ObjectNode row : rows) {
      var line = new Line();
      row.forEachEntry(
          (name, value) -> {
            if (value.isTextual()) {
              line.text(name, value.asText());
            } else if (value.isValueNode()) {
              columns.add(name);
              line.literal(name, value.asText());
            }
          });
      row.path(RegisterEntry.ATTRIBUTES)
          .forEachEntry(
              (name, value) -> {
                columns.add(columnOf(name));
                line.text(columnOf(name), value.asText());
              });
      lines.add(line);
    }
    List<String> order = List.copyOf(columns);
    var header = new Line();
    order.forEach(column -> header.text(column, column));
    out.write(header.csv(order) + "\n");
    for (Line line : lines) {
      out.write(line.csv(order) + "\n");
    }
  }

  private static String columnOf(String attribute) {
    String plain = attribute.toLowerCase(Locale.ROOT);
    return RegisterEntry.RESERVED.contains(plain)
            || plain.startsWith(PREFIX)
            || plain.startsWith("height")
        ? PREFIX + attribute
        : attribute;
  }
}
