package org.swarmloc.protocol.codec;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.table.Layout;
import org.swarmloc.protocol.table.Row;
import org.swarmloc.protocol.table.Table;
import org.swarmloc.protocol.text.BadRowException;
import org.swarmloc.protocol.text.ClockFaults;
import org.swarmloc.protocol.text.DecimalMark;
import org.swarmloc.protocol.text.Ids;
import org.swarmloc.protocol.text.TextInput;
import org.swarmloc.protocol.text.Times;
import org.swarmloc.protocol.text.Xml;

/** Reads traces from GPX, GeoJSON, CSV or JSON Lines, telling the format from the content. */
public final class TraceReader {
  /** A month at one a second, and a few hundred megabytes to match. */
  private static final int MOST_POINTS = 3_000_000;

  private static final int HEAD_CHARS = 1 << 12;
  private static final int MOST_JSON_CHARS = 256 << 20;
  private static final Pattern GEOJSON =
      Pattern.compile("\"(features|geometry|coordinates)\"\\s*:");

  /** Sensor Logger's name for sigma. It is 0 or less where the phone gave none. */
  private static final String ACCURACY = "horizontalaccuracy";

  private static final Layout LAYOUT =
      new Layout(
          Set.of("time", "timestamp", "node", "trace", "type", "lat", "lon", "sigma", ACCURACY),
          List.of(List.of("lat", "lon")));

  private final String place;
  private final String stem;
  private final Consumer<String> skipped;
  private final Map<String, List<Trace.Point>> traces = new LinkedHashMap<>();
  private int points;

  private TraceReader(Path file, Consumer<String> skipped) {
    this.skipped = skipped;
    place = file.toString();
    stem = String.valueOf(file.getFileName()).replaceFirst("(?i)(?<=.)\\.\\w+(\\.gz)?$", "");
  }

  /**
   * The traces of a file. One that has no name there is named after the file.
   *
   * @param skipped is told the place and the cause of each point that cannot be used
   * @throws BadInputException if the file cannot be read, or has no usable point
   */
  public static List<Trace> read(Path file, Consumer<String> skipped) {
    return read(file, skipped, warning -> {});
  }

  /** The same, with a sentence for each thing that is, or seems, wrong with the times. */
  public static List<Trace> read(Path file, Consumer<String> skipped, Consumer<String> warnings) {
    var reader = new TraceReader(file, skipped);
    try (InputStream bytes = TextInput.bytes(file);
        var text = new BufferedReader(TextInput.decode(reader.place, bytes))) {
      reader.read(file, text);
    } catch (IOException e) {
      throw TextInput.failure(reader.place, e);
    }
    if (reader.traces.isEmpty()) {
      throw new BadInputException(reader.place, "has no usable latitude and longitude");
    }
    var clocks = new ClockFaults(reader.place);
    List<Trace> found = new ArrayList<>();
    reader.traces.forEach(
        (name, points) -> found.addAll(runs(Ids.printable(name), points, clocks)));
    clocks.warnings("Each run is a trace of its own").forEach(warnings);
    return found;
  }

  /** One trace, and another for each time that its clock restarts. */
  private static List<Trace> runs(String name, List<Trace.Point> points, ClockFaults clocks) {
    if (points.stream().anyMatch(point -> Double.isNaN(point.time()))) {
      return List.of(Trace.of(name, points));
    }
    // Told the latest first, it also mends dates that were behind from the start.
    clocks.mend(points.stream().mapToDouble(Trace.Point::time).max().orElseThrow());
    points.replaceAll(
        it -> new Trace.Point(clocks.mend(it.time()), it.lat(), it.lon(), it.sigma()));
    List<Trace> runs = new ArrayList<>();
    int start = 0;
    for (int i = 0; i <= points.size(); i++) {
      int since = i < points.size() ? clocks.follow(name, "fix", points.get(i).time()) : 1;
      if (since > 0) {
        String run = runs.isEmpty() ? name : name + " (run " + (runs.size() + 1) + ")";
        runs.add(Trace.of(run, points.subList(start, i + 1 - since)));
        start = i + 1 - since;
      }
    }
    return runs;
  }

  private void read(Path file, BufferedReader text) throws IOException {
    text.mark(HEAD_CHARS + 1);
    var head = new StringBuilder();
    for (int next = text.read(); next >= 0 && head.length() < HEAD_CHARS; next = text.read()) {
      head.append((char) next);
    }
    text.reset();
    if (head.toString().stripLeading().startsWith("<")) {
      Xml.read(place, text, "gpx", this::gpx);
    } else if (GEOJSON.matcher(head).find()) {
      TextInput.requireAtMost(file, MOST_JSON_CHARS);
      new GeoJsonTraces(this, place).read(TextInput.read(place, text, MOST_JSON_CHARS));
    } else {
      Table.read(place, text, LAYOUT, this::row, row -> skipped.accept(row.message()));
    }
  }

  private void row(Row row) {
    if (row.has("type") && !row.hasValue("lat") && !row.hasValue("lon")) {
      return; // a log's other measurements
    }
    double time =
        row.hasValue("time")
            ? row.time()
            : row.hasValue("timestamp") ? row.time("timestamp") : Double.NaN;
    double sigma = row.hasValue("sigma") ? row.number("sigma") : Double.NaN;
    if (Double.isNaN(sigma) && row.hasValue(ACCURACY) && row.number(ACCURACY) > 0) {
      sigma = row.number(ACCURACY);
    }
    put(
        row.has("node") ? row.text("node") : row.has("trace") ? row.text("trace") : stem,
        Trace.Point.checked(time, row.number("lat"), row.number("lon"), sigma));
  }

  /** A track is one trace, whatever its segments, and so is a route. Waypoints are not. */
  private void gpx(XMLStreamReader xml) throws XMLStreamException {
    String given = "";
    String name = null;
    int depth = 0;
    while (xml.hasNext()) {
      int event = xml.next();
      if (event == XMLStreamConstants.END_ELEMENT) {
        depth--;
      } else if (event == XMLStreamConstants.START_ELEMENT) {
        String element = Xml.name(xml);
        if (element.equals("trkpt") || element.equals("rtept")) {
          name = name == null ? newName(given) : name;
          gpxPoint(xml, name);
        } else if (depth == 1 && element.equals("name")) {
          given = xml.getElementText().strip();
        } else if (depth++ == 0) {
          given = "";
          name = null;
        }
      }
    }
  }

  private void gpxPoint(XMLStreamReader xml, String name) throws XMLStreamException {
    String at = place + ":" + xml.getLocation().getLineNumber();
    String lat = Xml.attribute(xml, "lat");
    String lon = Xml.attribute(xml, "lon");
    String time = "";
    for (int depth = 1; depth > 0; ) {
      xml.next();
      if (xml.isStartElement() && depth == 1 && Xml.name(xml).equals("time")) {
        time = xml.getElementText().strip();
      } else {
        depth += xml.isStartElement() ? 1 : xml.isEndElement() ? -1 : 0;
      }
    }
    add(at, name, time, lat, lon);
  }

  /** A name that no trace of this file has yet. */
  String newName(String given) {
    String base = orStem(given);
    String name = base;
    for (int number = traces.size() + 1; traces.containsKey(name); number++) {
      name = base + " " + number;
    }
    return name;
  }

  String orStem(String given) {
    return given.isEmpty() ? stem : given;
  }

  /** A point as it is spelt, with an empty time if it has none. */
  void add(String at, String name, String time, String lat, String lon) {
    try {
      DecimalMark mark = DecimalMark.POINT;
      double seconds = time.isEmpty() ? Double.NaN : Times.parse(time, mark);
      put(
          name,
          Trace.Point.checked(seconds, mark.parse("lat", lat), mark.parse("lon", lon), Double.NaN));
    } catch (BadRowException e) {
      skipped.accept(at + ": " + e.detail());
    }
  }

  private void put(String name, Trace.Point point) {
    if (++points > MOST_POINTS) {
      throw new BadInputException(place, "has more than " + MOST_POINTS + " points; split it");
    }
    if (name.indexOf(Ids.UNDECODED) >= 0 && !name.startsWith(stem)) {
      throw new BadInputException(
          place, "the name " + Ids.quote(name) + " " + Ids.UNKNOWN_ENCODING);
    }
    traces.computeIfAbsent(name, first -> new ArrayList<>()).add(point);
  }
}
