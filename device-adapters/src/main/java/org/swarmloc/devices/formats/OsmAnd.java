package org.swarmloc.devices.formats;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.swarmloc.devices.Decoder;
import org.swarmloc.devices.Frame;
import org.swarmloc.devices.Framer;
import org.swarmloc.devices.Readings;
import org.swarmloc.devices.decoding.Parameters;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.text.BadRowException;
import org.swarmloc.protocol.text.DecimalMark;
import org.swarmloc.protocol.text.Decimals;
import org.swarmloc.protocol.text.Json;
import org.swarmloc.protocol.text.Times;

/** The OsmAnd protocol, as Traccar Client speaks it: a query, or from version 9 a JSON body. */
public final class OsmAnd implements Decoder {
  private static final String SPEED_UNIT = "speed-unit";

  /** A query with what a log of requests has around it. */
  private static final Pattern REQUEST = Pattern.compile("(?:[^?=]*\\?)?(.*?=.*?)(?: HTTP/\\S+)?");

  @Override
  public String format() {
    return "osmand";
  }

  @Override
  public Framer framer() {
    return Framer.objects(Values.MAX_OBJECT);
  }

  /** In a query, Traccar Client sends knots and the OsmAnd app metres a second. */
  @Override
  public Map<String, List<String>> options() {
    return Map.of(SPEED_UNIT, List.of("knots", "ms", "kmh"));
  }

  @Override
  public void decode(Frame frame, Readings out) {
    Matcher request = REQUEST.matcher(frame.text());
    if (frame.text().endsWith("}")) {
      json(frame, out);
    } else if (frame.text().contains("=") && request.matches()) {
      query(frame, Parameters.parse(request.group(1)), out);
    } else {
      throw Faults.unknown(frame);
    }
  }

  private static void json(Frame frame, Readings out) {
    JsonNode message = Values.json(frame);
    String node = frame.option("node").orElseGet(() -> Values.text(message, "device_id"));
    JsonNode locations = message.path("location");
    for (JsonNode location : locations.isArray() ? locations : List.of(locations)) {
      boolean sos = isSos(location.path("alarm").asText(location.at("/extras/alarm").asText()));
      Measurement.Builder row = dated(node, location, sos);
      if (location.has("coords")) {
        Values.part(out, () -> out.add(row.setFix(coords(location.path("coords"))).build()));
      }
      callIf(sos, row, out);
      Rows.battery(row, location.at("/battery/level"), 100, out);
    }
  }

  private static Measurement.Fix coords(JsonNode coords) {
    return new GlobeFix(Values.number(coords, "latitude"), Values.number(coords, "longitude"))
        .accuracy(Values.optional(coords, "accuracy"))
        .speed(Values.optional(coords, "speed"), GlobeFix.METRE_PER_SECOND)
        .course(Values.optional(coords, "heading"))
        .build();
  }

  private static void query(Frame frame, Parameters query, Readings out) {
    ObjectNode fields = Json.MAPPER.createObjectNode();
    query.names().forEach(name -> fields.put(name, query.first(name).orElseThrow()));
    String node =
        frame
            .option("node")
            .or(() -> query.first("deviceid"))
            .orElseGet(() -> Values.text(fields, "id"));
    String[] location = fields.path("location").asText().split(",", -1);
    if (location.length == 2) {
      fields.put("lat", location[0]).put("lon", location[1]);
    }
    boolean sos = isSos(fields.path("alarm").asText());
    Measurement.Builder row = dated(node, fields, sos);
    if (fields.has("lat") || fields.has("lon")) {
      Values.part(out, () -> out.add(row.setFix(fix(frame, node, fields)).build()));
    }
    for (String wifi : query.all("wifi")) {
      Values.part(out, () -> out.add(row.setRss(wifi(wifi.split(",", -1))).build()));
    }
    for (String cell : query.all("cell")) {
      Values.part(out, () -> out.add(row.setCell(cell(cell.split(",", -1))).build()));
    }
    callIf(sos, row, out);
    Rows.battery(row, fields.path("batt"), 1, out);
  }

  private static Measurement.Fix fix(Frame frame, String node, JsonNode fields) {
    if (fields.path("valid").asText().matches("false|0")) {
      throw Faults.noFix(node);
    }
    double unit =
        switch (frame.option(SPEED_UNIT).orElse("knots")) {
          case "ms" -> GlobeFix.METRE_PER_SECOND;
          case "kmh" -> GlobeFix.KILOMETRE_PER_HOUR;
          default -> GlobeFix.KNOT;
        };
    return new GlobeFix(Values.number(fields, "lat"), Values.number(fields, "lon"))
        .accuracy(Values.optional(fields, "accuracy"))
        .speed(Values.optional(fields, "speed"), unit)
        .course(Values.optional(fields, fields.has("bearing") ? "bearing" : "heading"))
        .build();
  }

  private static Measurement.Rss.Builder wifi(String[] parts) {
    if (parts.length != 2) {
      throw Faults.cut("wifi must be an address and a level");
    }
    return Rows.rss(parts[0], Values.number("wifi", parts[1]));
  }

  private static Measurement.Cell.Builder cell(String[] parts) {
    if (parts.length < 4) {
      throw Faults.cut("cell must be a country, a network, an area and a cell");
    }
    String id =
        Stream.of(parts)
            .limit(4)
            .map(part -> Decimals.exact(Values.number("cell", part)))
            .collect(Collectors.joining("-"));
    var cell = Measurement.Cell.newBuilder().setPeer(id);
    return parts.length > 4 ? cell.setRss(Values.number("cell", parts[4])) : cell;
  }

  private static boolean isSos(String alarm) {
    return alarm.equalsIgnoreCase("sos");
  }

  /** The call follows the position that came with it, so that the node is placed by then. */
  private static void callIf(boolean sos, Measurement.Builder row, Readings out) {
    if (sos) {
      out.add(row.setSos(Measurement.Sos.getDefaultInstance()).build());
    }
  }

  /** A call for help is not lost to a garbled time. */
  private static Measurement.Builder dated(String node, JsonNode fields, boolean sos) {
    Measurement.Builder row = Rows.of(node);
    if (fields.hasNonNull("timestamp")) {
      // The plus of a zone that was not percent-encoded arrives as a space.
      String text = fields.get("timestamp").asText().replaceFirst("(T\\S+) (\\d)", "$1+$2");
      try {
        double time = Times.parse(text, DecimalMark.POINT);
        row.setTime(time >= Integer.MAX_VALUE && !text.contains(":") ? time / 1000 : time);
      } catch (BadRowException e) {
        if (!sos) {
          throw e;
        }
      }
    }
    return row;
  }
}
