package org.swarmloc.protocol.codec;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.swarmloc.protocol.Fuzzer;
import org.swarmloc.protocol.Measurement;

class CodecFuzzTest {
  private static final String LOG =
      """
      A title
      Time (s),node,type,peer,range,x,y,t1,t2,t3,t4,serving,floor
      0.5,Zoë,range,A1,2.25,,,,,,,,
      2026-03-01T14:05:09.5+01:00,b,fix,,,"1,5",2,,,,,,1
      1 Mar 2026 2:05:09 PM,b,twr,c,,,,0x10,50,20000050,20002016,,
      3,b,cell,c7,,,,,,,,true,
      """;
  private static final String ROW =
      "{\"time\":1,\"node\":\"a\",\"type\":\"fix\",\"lat\":48.1,\"lon\":11.5}";

  @TempDir Path folder;

  static Stream<String> logs() {
    return Stream.of(
        LOG, "sep=;\n" + LOG.replace(',', ';'), ROW + "\n" + ROW, "[" + ROW + ",\n" + ROW + "]");
  }

  static Stream<String> traces() {
    return Stream.of(
        "time,node,lat,lon,sigma\n1,a,48.1,11.5,3\n2,a,48.2,11.6,\n",
        """
        <?xml version="1.0" encoding="ISO-8859-2"?><gpx><trk><name>a &amp; b</name><trkseg>
        <trkpt lat="48.1" lon="11.5"><ele>3</ele><time>2026-03-01T14:05:09Z</time></trkpt>
        </trkseg></trk><rte><rtept lat="1" lon="2"/></rte></gpx>""",
        """
        {"features":[{"properties":{"node":"a","time":1},"geometry":{"type":"Point","coordinates":[1,2]}},
        {"properties":{"times":[[1,2]]},"geometry":{"type":"MultiLineString","coordinates":[[[1,2],[3,4]]]}}]}""");
  }

  @ParameterizedTest
  @MethodSource("logs")
  void whatIsReadFromASpoiltLogCanBeWrittenAndReadAgain(String log) {
    Fuzzer.standard().bytes(log.getBytes(UTF_8), CodecFuzzTest::readTwice);
  }

  @Test
  void soItIsInUtf16AndPacked() throws IOException {
    var packed = new ByteArrayOutputStream();
    try (var out = new GZIPOutputStream(packed)) {
      out.write(LOG.getBytes(UTF_8));
    }
    Fuzzer.standard().bytes(packed.toByteArray(), CodecFuzzTest::readTwice);
    Fuzzer.standard().bytes(LOG.getBytes(UTF_16), CodecFuzzTest::readTwice);
  }

  @ParameterizedTest
  @MethodSource("traces")
  void aSpoiltTraceStaysOnTheGlobe(String trace) throws IOException {
    Fuzzer.standard()
        .file(
            Files.writeString(folder.resolve("trace"), trace),
            file ->
                assertThat(TraceReader.read(file, skipped -> {}))
                    .flatMap(Trace::points)
                    .allMatch(it -> Math.abs(it.lat()) <= 90 && Math.abs(it.lon()) <= 180));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "time,node,x,y,floor,cov_xx,cov_xy,cov_yy\n1,a,2,3,0,0.5,0.1,0.5\n",
        "{\"type\":\"FeatureCollection\",\"features\":[{\"properties\":" + ROW + "}]}"
      })
  void aSpoiltEstimateHasAPlace(String track) throws IOException {
    Fuzzer.standard()
        .file(
            Files.writeString(folder.resolve("track"), track),
            file ->
                TrackReader.read(
                    file, it -> assertThat(it.hasXy() || it.hasLatLon()).isTrue(), skipped -> {}));
  }

  private static void readTwice(byte[] log) throws IOException {
    List<Measurement> rows = read(log);
    var text = new StringWriter();
    var writer = MeasurementWriter.jsonLines(text);
    for (Measurement row : rows) {
      writer.write(row);
    }
    assertThat(read(text.toString().getBytes(UTF_8))).hasSameSizeAs(rows);
  }

  private static List<Measurement> read(byte[] log) {
    var rows = new ArrayList<Measurement>();
    MeasurementReader.LOG.read("log", new ByteArrayInputStream(log), rows::add, skipped -> {});
    return rows;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "id,lat,lon,radio,azimuth,beamwidth,height,power\nc1,48.5,11.25,LTE,120,65,30,43\n",
        "GSM,262,2,801,86355,0,11.25,48.5,1000,7,1,1282569574,1300155341,0\n",
        "GSM;262;2;801;86355;0;11,25;48,5;1000;7;1;1282569574;1300155341;0\n",
        "\"GSM\"\t\"262\"\t2\t801\t86355\t0\t11.25\t48.5\n"
      })
  void aSpoiltCellTableIsReadOrRefused(String table) throws IOException {
    Path file = Files.writeString(folder.resolve("cells"), table);
    assertThat(CellReader.read(file).values()).extracting(CellEntry::lat).containsExactly(48.5);
    Fuzzer.standard().file(file, CellReader::read);
  }
}
