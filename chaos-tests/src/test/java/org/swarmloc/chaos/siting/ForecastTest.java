package org.swarmloc.chaos.siting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.locationtech.jts.geom.Coordinate;
import org.swarmloc.estimators.site.Site;

class ForecastTest {
  private static final String SQUARE = anchors(0, 0, 10, 0, 10, 10, 0, 10);
  private static final String LINE = anchors(0, 0, 7, 0.1, 14, -0.1, 21, 0);

  /** Each axis has two ranges' worth, so σ²/2 each. At 45° of elevation it has half of that. */
  @Test
  void amidFourAnchorsTheErrorIsThatOfOneRangeAndMoreUnderHighOnes() {
    assertThat(amidFour(0).error()).isCloseTo(0.1, within(1e-9));
    assertThat(amidFour(5).error()).isCloseTo(0.1 * Math.sqrt(2), within(1e-9));
    assertThat(amidFour(0).rival()).isEmpty();
  }

  @Test
  void anchorsNearlyInALineAreTwoSidedUntilOneStandsOffItOrTheFloorEndsThere() {
    assertThat(at(floor(LINE), 10, 4).grade()).isEqualTo(Grade.MIRRORED);
    String off = LINE + "," + anchors(10, -4).replace("A0", "off");
    assertThat(at(floor(off), 10, 4).grade()).isEqualTo(Grade.FINE);
    String hall = feature("'floor'", "Polygon", "[[[0,0],[21,0],[21,9],[0,9],[0,0]]]");
    assertThat(at(floor(LINE + "," + hall), 10, 4).grade()).isEqualTo(Grade.FINE);
  }

  @Test
  void aThinWallAddsErrorAndAThickOneCutsOffWhatIsBehindIt() {
    String room = "[[4,4],[6,4],[6,6],[4,6],[4,4]]";
    double open = at(floor(SQUARE), 5, 5).error();
    String thin = feature("'wall','material':'drywall'", "LineString", room);
    assertThat(at(floor(SQUARE + "," + thin), 5, 5).error()).isGreaterThan(1.5 * open);
    String steel = feature("'wall','material':'metal'", "LineString", room);
    assertThat(at(floor(SQUARE + "," + steel), 5, 5).grade()).isEqualTo(Grade.UNHEARD);
    String upstairs = feature("'wall','loss':40,'floor':1", "LineString", room);
    assertThat(at(floor(SQUARE + "," + upstairs), 5, 5).error()).isEqualTo(open);
  }

  /** Four anchors and one node are five radios in a room, each of which gets about 2.1 a second. */
  @Test
  void anchorsTakeTheirShareOfTheAirAndACrowdChokesIt() {
    List<FloorForecast> site = List.of(floor(SQUARE));
    Traffic one = Traffic.simulate(site, 1);
    assertThat(one.perNode()).isCloseTo(2.1, within(0.2)).isEqualTo(one.toAnchors());
    assertThat(one.scheduled()).isCloseTo(20.17, within(0.01));
    Traffic crowd = Traffic.simulate(site, 40);
    assertThat(crowd.perNode()).isLessThan(0.05);
    assertThat(crowd.scheduled()).isCloseTo(20.17 / 40, within(0.01));
  }

  private static Trilateration amidFour(double rise) {
    return new Trilateration(
        new Coordinate(0, 0),
        List.of(
            new Sighting(5, 0, rise, 0.1),
            new Sighting(-5, 0, rise, 0.1),
            new Sighting(0, 5, rise, 0.1),
            new Sighting(0, -5, rise, 0.1)));
  }

  private static FloorForecast.Cell at(FloorForecast floor, double x, double y) {
    var place = new Coordinate(x, y);
    return floor.cells.stream()
        .min(Comparator.comparingDouble(cell -> cell.middle().distance(place)))
        .orElseThrow();
  }

  private static FloorForecast floor(String features) {
    String json = "{'type':'FeatureCollection','units':'m','features':[" + features + "]}";
    return new FloorForecast(Site.parse("site", json.replace('\'', '"')), 0, new Radios(1, 50));
  }

  private static String anchors(double... xy) {
    return String.join(
        ",",
        IntStream.range(0, xy.length / 2)
            .mapToObj(
                i ->
                    feature(
                        "'anchor','id':'A" + i + "'",
                        "Point",
                        "[" + xy[2 * i] + "," + xy[2 * i + 1] + "]"))
            .toList());
  }

  private static String feature(String kind, String type, String coordinates) {
    return "{'type':'Feature','properties':{'kind':%s},'geometry':{'type':'%s','coordinates':%s}}"
        .formatted(kind, type, coordinates);
  }
}
