package org.swarmloc.estimators.site;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.swarmloc.protocol.BadInputException;

class SiteTest {
  private static final String METRES = "'units':'m',";
  private static final String SQUARE = "[[[0,0],[4,0],[4,4],[0,4],[0,0]]]";

  @Test
  void readsAnchorsWithAndWithoutPositions() {
    Site site =
        site(
            METRES,
            feature(
                "'kind':'anchor','id':'A','power':-41,'floor':'2','colour':'red'",
                "Point",
                "[1,2,2.5]"),
            feature("'Kind':'Anchor','id':7,'floor':null", "MultiPoint", "[[3,4]]"),
            "{'properties':{'kind':'anchor','id':'B'},'geometry':null}",
            feature("'kind':'tree'", "Blob", "7"));
    assertThat(site.anchors())
        .extracting(Anchor::id, Anchor::position, Anchor::height, Anchor::floor)
        .containsExactly(
            tuple("A", Optional.of(new Position(1, 2)), OptionalDouble.of(2.5), 2),
            tuple("7", Optional.of(new Position(3, 4)), OptionalDouble.empty(), 0),
            tuple("B", Optional.empty(), OptionalDouble.empty(), 0));
    assertThat(site.anchor("A").orElseThrow().power()).hasValue(-41);
    assertThat(site.frame()).isEmpty();
  }

  @Test
  void readsThePlan() {
    Site site =
        site(
            METRES,
            feature(
                "'kind':'floor'", "MultiPolygon", "[" + SQUARE + ",[[[2,0],[6,0],[6,4],[2,4]]]]"),
            feature(
                "'kind':'obstacle'",
                "Polygon",
                "[[[0,0],[4,0],[4,4],[0,4]],[[1,1],[2,1],[2,2],[1,2]]]"),
            feature("'kind':'wall','material':'brick','loss':6", "LineString", "[[0,0],[3,4]]"),
            feature("'kind':'door'", "LineString", "[[0,0],[0,1]]"),
            feature("'kind':'stairs','floors':[1,0]", "Polygon", SQUARE),
            feature("'kind':'stairs','floors':'-1, 0'", "Polygon", SQUARE),
            feature("'kind':'room','id':'hall'", "Polygon", SQUARE),
            feature("'kind':'zone','id':'pit','alert':'exit'", "Polygon", SQUARE));
    assertThat(site.plan())
        .extracting(part -> part.geometry().getArea())
        .containsExactly(24.0, 15.0, 0.0, 0.0, 16.0, 16.0, 16.0, 16.0);
    assertThat(site.plan(PlanFeature.Wall.class))
        .extracting(wall -> wall.geometry().getLength(), PlanFeature.Wall::loss)
        .containsExactly(tuple(5.0, OptionalDouble.of(6)));
    assertThat(site.plan(PlanFeature.Stairs.class))
        .extracting(PlanFeature.Stairs::floors)
        .containsExactly(List.of(0, 1), List.of(-1, 0));
    assertThat(site.plan(PlanFeature.Zone.class))
        .extracting(
            PlanFeature.Zone::id, PlanFeature.Zone::alertsOnEnter, PlanFeature.Zone::alertsOnExit)
        .containsExactly(tuple("pit", false, true));
  }

  @Test
  void floorsWithoutAnElevationAreSpacedEvenly() {
    Site site =
        site(
            METRES,
            feature("'kind':'floor','elevation':100", "Polygon", SQUARE),
            feature("'kind':'floor','floor':2,'elevation':110", "Polygon", SQUARE));
    assertThat(IntStream.rangeClosed(-1, 3).mapToDouble(site::elevation))
        .containsExactly(97.0, 100.0, 105.0, 110.0, 113.0);
  }

  @Test
  void defaultsAreMergedFieldByField() {
    Site site =
        site(
            "'nodes':{'a':{'height':1,'tags':{'t':'wrist'}},'*':{'kind':'person','height':2,'team':'red'}},");
    assertThat(Stream.of("a", "stranger").map(site::profile))
        .extracting(NodeProfile::kind, NodeProfile::height, NodeProfile::team, NodeProfile::tags)
        .containsExactly(
            tuple(NodeKind.PERSON, 1.0, Optional.of("red"), Map.of("t", TagPlacement.WRIST)),
            tuple(NodeKind.PERSON, 2.0, Optional.of("red"), Map.of()));
  }

  /**
   * At 60 degrees north, WGS 84 gives a degree 111,412.3 m of latitude and 55,800.0 m of longitude.
   */
  @Test
  void degreesBecomeMetresOnTheEllipsoid() {
    Site site =
        site("", anchor("O", "[10,60]"), anchor("N", "[10,60.01]"), anchor("E", "[10.01,60]"));
    assertThat(site.anchor("N").flatMap(Anchor::position).orElseThrow().y())
        .isCloseTo(1114.123, within(0.005));
    assertThat(site.anchor("E").flatMap(Anchor::position).orElseThrow().x())
        .isCloseTo(558.000, within(0.005));
  }

  @ParameterizedTest
  @CsvSource({"0, 0", "-33.9, 151.2", "65, 179.99", "89.99, 0"})
  void theFrameConvertsBothWays(double lat, double lon) {
    Frame frame = Frame.at(lat, lon);
    LatLon far = frame.toGlobe(9000, -7000);
    Position back = frame.toLocal(far.lat(), far.lon());
    assertThat(Math.hypot(back.x() - 9000, back.y() + 7000)).isLessThan(1e-6);
  }

  @Test
  void aTiedSiteSurvivesBeingStored() {
    Site stored = Site.parse("stored", site(METRES, anchor("A", "[1,2]")).tiedTo(48, 11).geoJson());
    assertThat(stored.frame().orElseThrow().origin()).isEqualTo(new LatLon(48, 11));
    assertThat(stored.anchor("A").flatMap(Anchor::position)).contains(new Position(1, 2));
  }

  @Test
  void readsAFileSavedAsUtf16(@TempDir Path folder) throws IOException {
    String text = site(METRES, anchor("Tür", "[1,2]")).geoJson();
    assertThat(
            Site.read(Files.writeString(folder.resolve("s"), text, StandardCharsets.UTF_16))
                .anchor("Tür"))
        .isPresent();
  }

  @Test
  void errorsNameTheLineTheFeatureAndTheCause() {
    assertRefused(
        "site:3: feature 2 (anchor \"A\"): two anchors have the id \"A\"; the other is at site:2",
        METRES,
        anchor("A", "[0,0]"),
        anchor("A", "[1,1]"));
    assertRefused(
        "site:2: feature 1 (floor): the polygon crosses itself near [1.00, 1.00]",
        METRES,
        feature("'kind':'floor'", "Polygon", "[[[0,0],[2,2],[2,0],[0,2],[0,0]]]"));
    assertRefused("add \"units\": \"m\"", "", anchor("A", "[0,0]"), anchor("B", "[3,0]"));
    assertRefused("is not a longitude and a latitude", "", anchor("A", "[200,0]"));
    assertRefused("site:1: units is \"ft\"", "'units':'ft',");
    assertRefused("latitude", METRES + "'origin':[31,121],");
    assertRefused(
        "site:2: node \"a\": height must be a number", "'nodes':{\n'a':{'height':'tall'}},");
    assertRefused(
        "must be a Polygon, not \"Point\"", METRES, feature("'kind':'floor'", "Point", "[0,0]"));
    assertRefused("it has no id", METRES, feature("'kind':'anchor'", "Point", "[0,0]"));
    assertRefused("a coordinate must be a number", METRES, anchor("A", "[NaN,0]"));
    assertRefused("site:2: not valid JSON", METRES, "{'a' 1}");
  }

  private static void assertRefused(String message, String top, String... features) {
    assertThatThrownBy(() -> site(top, features))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  private static Site site(String top, String... features) {
    String text =
        "{'type':'FeatureCollection',"
            + top
            + "'features':[\n"
            + String.join(",\n", features)
            + "]}";
    return Site.parse("site", text.replace('\'', '"'));
  }

  private static String anchor(String id, String position) {
    return feature("'kind':'anchor','id':'" + id + "'", "Point", position);
  }

  private static String feature(String properties, String type, String coordinates) {
    return "{'properties':{"
        + properties
        + "},'geometry':{'type':'"
        + type
        + "','coordinates':"
        + coordinates
        + "}}";
  }
}
