package org.swarmloc.protocol.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.codec.EstimateFormat;
import org.swarmloc.protocol.codec.TrackPoint;
import org.swarmloc.protocol.codec.TrackReader;
import org.swarmloc.protocol.text.Json;

class EstimateFileTest {
  private static final Estimate SAMPLE =
      Estimate.newBuilder()
          .setTime(0.1 + 0.2)
          .setNode("=a<b")
          .setX(1.000049)
          .setY(-0.00001)
          .setFloor(-1)
          .setCovXx(1 / 3.0)
          .setCovXy(-0.00002)
          .setCovYy(1200)
          .setLat(48.5)
          .setLon(-2.25)
          .build();

  private static final Estimate RAISED =
      SAMPLE.toBuilder().setZ(4.25).setCovZz(0.09).setFloorProbability(0.875).build();

  @TempDir Path folder;

  @Test
  void writesTidyCsv() {
    assertThat(write("out.csv", true, List.of(SAMPLE)))
        .hasContent(
            """
            time,node,x,y,floor,cov_xx,cov_xy,cov_yy,lat,lon,frame,z,cov_zz,floor_probability
            0.3,'=a<b,1,0,-1,0.333333,-0.00002,1200,48.5,-2.25,,,,
            """);
  }

  @ParameterizedTest
  @ValueSource(strings = {"out.csv", "out.csv.gz", "out.jsonl", "out.GeoJSON"})
  void readsBackWhatItWrote(String name) {
    var point = new TrackPoint(0.3, "=a<b", 1, 0, -1, 48.5, -2.25, 0.333333, -0.00002, 1200);
    assertThat(read(write(name, true, List.of(SAMPLE, SAMPLE)))).containsExactly(point, point);
    assertThat(read(write(name, false, List.of(SAMPLE))).get(0).hasLatLon()).isFalse();
    assertThat(read(write(name, true, List.of()))).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"out.csv", "out.jsonl", "out.geojson"})
  void readsBackHeights(String name) {
    assertThat(read(write(name, true, List.of(RAISED, SAMPLE))))
        .map(point -> List.of(point.z(), point.covZz(), point.floorProbability()))
        .containsExactly(List.of(4.25, 0.09, 0.875), Collections.nCopies(3, Double.NaN));
  }

  @Test
  void gpxHasTheHeightAsItsElevation() {
    assertThat(write("out.gpx", true, List.of(RAISED)))
        .content()
        .contains("<ele>4.25</ele><time>", ">0.09</cov_zz>", ">0.875</floor_probability>");
  }

  @Test
  void onlyAStoredTrackHasAColumnForPredicted() throws IOException {
    Estimate predicted = SAMPLE.toBuilder().setPredicted(true).build();
    var track = new StringWriter();
    try (var writer = EstimateFormat.CSV.openStored("track", track, false, false)) {
      writer.write(predicted);
    }
    assertThat(track.toString()).contains(",predicted\n").endsWith(",true\n");
    assertThat(write("out.csv", false, List.of(predicted))).content().doesNotContain("true");
  }

  @Test
  void geoJsonPutsLongitudeFirst() throws IOException {
    JsonNode json = Json.MAPPER.readTree(write("out.geojson", true, List.of(SAMPLE)).toFile());
    assertThat(json.at("/features/0/geometry/coordinates")).hasToString("[-2.25,48.5]");
  }

  @Test
  void roundingKeepsTheDeterminantOfAnyEllipse() {
    var random = new Random(1);
    var estimates = new ArrayList<Estimate>();
    for (int i = 0; i < 5000; i++) {
      double xx = Math.pow(10, random.nextDouble(-30, 20));
      double yy = Math.pow(10, random.nextDouble(-30, 20));
      double xy = (1 - Math.pow(10, random.nextDouble(-14, 0))) * Math.sqrt(xx * yy);
      estimates.add(
          SAMPLE.toBuilder().setCovXx(xx).setCovXy(i % 2 == 0 ? xy : -xy).setCovYy(yy).build());
    }
    List<TrackPoint> read = read(write("out.csv", false, estimates));
    for (int i = 0; i < estimates.size(); i++) {
      Estimate e = estimates.get(i);
      TrackPoint p = read.get(i);
      double before = e.getCovXx() * e.getCovYy() - e.getCovXy() * e.getCovXy();
      assertThat((p.covXx() * p.covYy() - p.covXy() * p.covXy()) / before)
          .isCloseTo(1, within(0.01));
    }
  }

  @Test
  void gpxHasOneTrackForEachNode() throws Exception {
    Estimate other = SAMPLE.toBuilder().setNode("z").build();
    Path file =
        write("out.gpx", true, List.of(SAMPLE, other, SAMPLE.toBuilder().setTime(1e9).build()));
    var gpx = DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(file.toFile());
    assertThat(gpx.getElementsByTagName("trk").getLength()).isEqualTo(2);
    assertThat(gpx.getElementsByTagName("trk").item(0).getTextContent().lines())
        .containsExactly("=a<b", "1970-01-01T00:00:00.300Z", "2001-09-09T01:46:40Z");
  }

  @Test
  void gpxOffTheGlobeIsRefusedAtOnce() {
    assertThatThrownBy(() -> EstimateFile.create(folder.resolve("out.gpx"), false))
        .hasMessageContaining("origin");
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void anAbandonedFileLeavesTheEarlierOne() throws IOException {
    Path path = Files.writeString(folder.resolve("out.csv"), "earlier");
    try (var file = EstimateFile.create(path, false)) {
      Collections.nCopies(5000, SAMPLE).forEach(file::write);
    }
    assertThat(path).hasContent("earlier");
    assertThat(folder.toFile().list()).containsExactly("out.csv");
  }

  @Test
  void writesThroughALinkAndKeepsPermissions() throws IOException {
    Path real = Files.writeString(folder.resolve("real.csv"), "earlier");
    Files.setPosixFilePermissions(real, PosixFilePermissions.fromString("rw-------"));
    Files.createSymbolicLink(folder.resolve("link.csv"), Path.of("real.csv"));
    assertThat(write("link.csv", false, List.of(SAMPLE))).isSymbolicLink();
    assertThat(read(real)).hasSize(1);
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(real)))
        .isEqualTo("rw-------");
  }

  @Test
  void aPathThatCannotBeWrittenIsNamed() {
    assertThatThrownBy(() -> EstimateFile.create(folder.resolve("no/out.csv"), false))
        .hasMessageEndingWith("out.csv: its folder does not exist");
    assertThatThrownBy(() -> EstimateFile.create(folder, false))
        .hasMessageEndingWith("is a folder, not a file");
  }

  private Path write(String name, boolean onGlobe, List<Estimate> estimates) {
    try (var file = EstimateFile.create(folder.resolve(name), onGlobe)) {
      estimates.forEach(file::write);
      file.commit();
    }
    return folder.resolve(name);
  }

  private static List<TrackPoint> read(Path file) {
    var points = new ArrayList<TrackPoint>();
    TrackReader.read(
        file,
        points::add,
        row -> {
          throw new AssertionError(row.message());
        });
    return points;
  }
}
