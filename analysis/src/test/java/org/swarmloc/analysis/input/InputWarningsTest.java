package org.swarmloc.analysis.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.InstanceOfAssertFactories.STRING;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.swarmloc.estimators.CellMap;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Measurement;

class InputWarningsTest {
  private static final Site HALL = site("'units':'m','origin':[11.5,48.1],", "0,0", "30,40");

  private static Site site(String top, String one, String other) {
    String anchor =
        "{'properties':{'kind':'anchor','id':'%s'},'geometry':{'type':'Point','coordinates':[%s]}}";
    String features = anchor.formatted("A", one) + "," + anchor.formatted("B", other);
    return Site.parse("site", ("{" + top + "'features':[" + features + "]}").replace('\'', '"'));
  }

  private static List<Measurement> ranges(double period, double range) {
    var body = Measurement.Range.newBuilder().setPeer("A").setRange(range);
    return IntStream.range(0, 20)
        .mapToObj(
            i -> Measurement.newBuilder().setTime(i * period).setNode("a").setRange(body).build())
        .toList();
  }

  private static List<Measurement> fix(double lat, double lon) {
    var body = Measurement.Fix.newBuilder().setLat(lat).setLon(lon);
    return List.of(Measurement.newBuilder().setNode("n").setFix(body).build());
  }

  @Test
  void soundLogsRaiseNoDoubt() {
    assertThat(InputWarnings.in(HALL, ranges(0.1, 12))).isEmpty();
    assertThat(InputWarnings.in(HALL, ranges(1, 200))).isEmpty();
    assertThat(InputWarnings.in(Site.empty(), ranges(60.5, 600))).isEmpty();
    assertThat(InputWarnings.in(HALL, fix(48.1, 11.5))).isEmpty();
    assertThat(InputWarnings.in(HALL, fix(-30, 20))).as("far away either way round").isEmpty();
  }

  @Test
  void timesInMilliseconds() {
    assertThat(InputWarnings.in(HALL, ranges(100, 12)))
        .singleElement(STRING)
        .contains("100 s", "milliseconds");
  }

  @Test
  void rangesInMillimetresOrCentimetres() {
    assertThat(InputWarnings.in(Site.empty(), ranges(1, 12_000)))
        .singleElement(STRING)
        .contains("millimetres");
    assertThat(InputWarnings.in(HALL, ranges(1, 900)))
        .singleElement(STRING)
        .contains("900 m", "centimetres");
  }

  @Test
  void latitudeAndLongitudeSwapped() {
    assertThat(InputWarnings.in(HALL, fix(11.5, 48.1))).singleElement(STRING).contains("swapped");
    assertThatThrownBy(() -> site("", "35.6,139.7", "35.6,139.7")).hasMessageContaining("swapped");
    assertThatThrownBy(() -> site("'origin':[11.5,48.1],", "48.1,11.5", "48.1,11.5"))
        .hasMessageContaining("swapped");
  }

  @Test
  void unitsMissingOrOutOfPlace() {
    assertThatThrownBy(() -> site("", "0,0", "3,4")).hasMessageContaining("add \"units\": \"m\"");
    assertThat(InputWarnings.in(site("'units':'m',", "11.5,48.1", "11.5003,48.1004"), List.of()))
        .singleElement(STRING)
        .contains("0.0005 m", "degrees");
  }

  @Test
  void aCellTableTheWrongWayRound(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("cells"), "id,lat,lon,radio\nc,11.5,48.1,LTE");
    assertThat(InputWarnings.inCells(HALL, CellMap.read(file))).get(STRING).contains("swapped");
    Files.writeString(file, "id,lon,lat,radio\nc,11.5,48.1,LTE");
    assertThat(InputWarnings.inCells(HALL, CellMap.read(file))).isEmpty();
  }

  private static List<Measurement> rows(IntFunction<Measurement.Builder> row) {
    return IntStream.range(0, 20)
        .mapToObj(i -> row.apply(i).setTime(i).setNode("n").build())
        .toList();
  }

  private static List<Measurement> heard(String peer) {
    return rows(
        i ->
            Measurement.newBuilder()
                .setRss(Measurement.Rss.newBuilder().setPeer(peer).setRss(-60)));
  }

  @Test
  void idsThatDifferInCaseOrSeparators() {
    Site site = Site.parse("site", HALL.geoJson().replace("\"A\"", "\"0A:1B:2C\""));
    for (String spelling : List.of("0a:1b:2c", "0A-1B-2C", "0x0a1b2c")) {
      assertThat(InputWarnings.inRows(site, heard(spelling)))
          .singleElement(STRING)
          .contains(spelling, "0A:1B:2C");
    }
    assertThat(InputWarnings.in(site, heard("0A:1B:2C"))).isEmpty();
    assertThat(InputWarnings.in(site, heard("0A:1B:2D")))
        .singleElement(STRING)
        .contains("none of", "0A:1B:2D");
  }

  @Test
  void anglesInDegrees() {
    DoubleFunction<List<Measurement>> angles =
        unit ->
            rows(
                i ->
                    Measurement.newBuilder()
                        .setAoa(
                            Measurement.Aoa.newBuilder().setPeer("A").setAzimuth(i % 5 * unit)));
    DoubleFunction<List<Measurement>> steps =
        unit ->
            rows(
                i ->
                    Measurement.newBuilder()
                        .setStep(Measurement.Step.newBuilder().setHeading(18 * i * unit)));
    assertThat(InputWarnings.in(HALL, angles.apply(1)))
        .singleElement(STRING)
        .contains("azimuth", "degrees");
    assertThat(InputWarnings.in(HALL, steps.apply(1)))
        .singleElement(STRING)
        .contains("headings", "degrees");
    assertThat(InputWarnings.in(HALL, angles.apply(Math.PI / 180))).isEmpty();
    assertThat(InputWarnings.in(HALL, steps.apply(Math.PI / 18))).as("unwrapped").isEmpty();
  }
}
