package org.swarmloc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.swarmloc.protocol.codec.Trace;
import org.swarmloc.protocol.codec.TraceReader;
import org.swarmloc.protocol.text.Json;

class MatchCommandTest {
  /** East along the equator for 1,113 m, and then north for 1,106 m. */
  static final String ROADS =
      """
      <osm><node id="1" lat="0" lon="0"/><node id="2" lat="0" lon="0.01"/>
      <node id="3" lat="0.01" lon="0.01"/>
      <way id="1"><nd ref="1"/><nd ref="2"/><nd ref="3"/><tag k="highway" v="primary"/></way></osm>
      """;

  private static final String CSV = "time,lat,lon\n0,0.00005,0.005\n60,0.005,0.01005\n";
  private static final String ROUTE = "[[0.005,0],[0.01,0],[0.01,0.005]]";

  @TempDir Path folder;

  private String file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text).toString();
  }

  private Run match(String trace, String... more) throws IOException {
    var words =
        new ArrayList<>(
            List.of("match", "--roads", file("roads.osm", ROADS), file("trip.txt", trace)));
    words.addAll(List.of(more));
    if (!words.contains("--out")) {
      words.addAll(List.of("--out", folder.resolve("out.geojson").toString()));
    }
    return Run.of(words.toArray());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        CSV,
        "Latitude;Longitude\r\n0,00005;0,005\r\n0,005;0,01005\r\n",
        "time,node,type,lat,lon\n60,a,fix,0.005,0.01005\n1,a,sos,,\n0,a,fix,0.00005,0.005\n",
        "{\"type\":\"LineString\",\"coordinates\":[[0.005,0.00005,9],[0.01005,0.005,9]]}",
        """
        {"features":[{"geometry":{"type":"Point","coordinates":[0.005,0.00005]},"properties":null},
        {"geometry":null},{"geometry":{"type":"Point","coordinates":[0.01005,0.005]}}]}
        """,
        """
        <gpx><wpt lat="5" lon="5"/><trk><trkseg><trkpt lat="0.00005" lon="0.005">
        <time>2026-01-01T00:00:00Z</time><extensions><x:time>?</x:time></extensions></trkpt></trkseg>
        <trkseg><trkpt lat="0.005" lon="0.01005"><time>2026-01-01T00:01:00Z</time></trkpt></trkseg></trk></gpx>
        """
      })
  void everyFormatGivesTheSameRoute(String trace) throws IOException {
    Run run = match(trace);
    assertThat(run.err()).contains("2 of 2 fixes matched, 1.11 km by car").hasLineCount(1);
    assertThat(run.err().contains("a guess")).isEqualTo(!trace.contains("time"));
    JsonNode features =
        Json.MAPPER.readTree(folder.resolve("out.geojson").toFile()).get("features");
    assertThat(features).hasSize(3);
    assertThat(features.at("/0/geometry/coordinates")).hasToString(ROUTE);
    assertThat(features.findValuesAsText("matched")).containsExactly("true", "true");
  }

  @Test
  void itsGpxHasTheBendsAndTimesBetweenTheFixes() throws IOException {
    Path out = folder.resolve("out.gpx");
    match(CSV, "--out", out.toString(), "--every", "20");
    List<Trace.Point> points = TraceReader.read(out, Assertions::fail).get(0).points();
    assertThat(points)
        .extracting(it -> Math.round(it.time()))
        .containsExactly(0L, 20L, 30L, 40L, 60L);
    assertThat(points.get(2).lon()).isEqualTo(0.01);
  }

  @ParameterizedTest
  @ValueSource(strings = {"out.html", "out.gpx"})
  void aNameStaysText(String name) throws IOException {
    match("node,lat,lon\n<b>&,0,0.001\n<b>&,0,0.002\n", "--out", folder.resolve(name).toString());
    assertThat(folder.resolve(name)).content().contains("&lt;b&gt;&amp;").doesNotContain("<b>");
  }

  @Test
  void aTraceOutsideTheMapIsNamedAndFailsOnlyIfAllAre() throws IOException {
    String far = "lat,lon\n48,2\n91,2\n";
    Run alone = match(far);
    assertThat(alone.status()).isEqualTo(2);
    assertThat(alone.err()).contains("trip: lies outside the map", "trip.txt:3: lat is 91");
    Run both = match(CSV, file("far.csv", far));
    assertThat(both.status()).isZero();
    assertThat(folder.resolve("out.geojson"))
        .content()
        .contains(ROUTE, "\"trace\":\"far\",\"matched\":false");
  }

  @Test
  void aGpxFileLoadsNoExternalEntity() throws IOException {
    String entity = Path.of(file("other.txt", "private")).toUri().toString();
    Run run =
        match(
            "<!DOCTYPE gpx [<!ENTITY e SYSTEM '%s'>]><gpx><rte><name>&e;</name><rtept lat='0' lon='0'/></rte></gpx>"
                .formatted(entity));
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("trip.txt:1: not valid XML").doesNotContain("private");
  }
}
