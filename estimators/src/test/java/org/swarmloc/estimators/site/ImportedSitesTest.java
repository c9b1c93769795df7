package org.swarmloc.estimators.site;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.InstanceOfAssertFactories.STRING;

import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.swarmloc.protocol.Fuzzer;

/** Sites as GIS tools and OpenStreetMap give them. */
class ImportedSitesTest {
  private static final String INDOORS =
      text(
          "'units':'m',",
          box("'indoor':'level','level':'0;1'", 0, 0, 20, 10),
          box("'indoor':'room','level':'1','ref':'1.07'", 0, 0, 4, 4),
          feature("'door':'hinged','level':'1','width':'2'", "Point", "[4,2]"),
          feature("'door':'hinged','level':'0'", "Point", "[2,4]"),
          box("'tags':{'indoor':'room','name':'Store'}", 10, 0, 14, 4),
          box("'indoor':'area','stairs':'yes','level':'-1-1'", 16, 0, 20, 4),
          box("'indoor':'room','level':'0.5'", 5, 5, 6, 6));

  private static String feature(String properties, String type, String coordinates) {
    return "{'properties':{%s},'geometry':{'type':'%s','coordinates':%s}}"
        .formatted(properties, type, coordinates);
  }

  private static String box(String properties, int west, int south, int east, int north) {
    return feature(
        properties,
        "Polygon",
        "[[[%1$s,%2$s],[%3$s,%2$s],[%3$s,%4$s],[%1$s,%4$s]]]".formatted(west, south, east, north));
  }

  private static String text(String top, String... features) {
    return ("{" + top + "'features':[" + String.join(",", features) + "]}").replace('\'', '"');
  }

  private static String projected(String crs, double x, double y) {
    return text(
        "'crs':{'type':'name','properties':{'name':'" + crs + "'}},",
        feature("'kind':'anchor','id':'A'", "Point", "[" + x + "," + y + ",2.5]"),
        feature("'kind':'anchor','id':'B'", "Point", "[" + (x + 100) + "," + y + "]"));
  }

  /**
   * Mercator's scale at 60 degrees is 2, on a sphere whose parallels are 0.25% shorter than the
   * ellipsoid's. UTM's is 0.9996 on a zone's middle meridian.
   */
  @ParameterizedTest
  @CsvSource({
    "urn:ogc:def:crs:EPSG::3857, 1113194.908, 8399737.890, 60, 10, 50.126",
    "EPSG:32633, 500000, 0, 0, 15, 100.040",
    "http://www.opengis.net/def/crs/EPSG/0/32733, 500000, 10000000, 0, 15, 100.040"
  })
  void aCrsGivesMetresOnTheGround(
      String crs, double x, double y, double lat, double lon, double apart) {
    Site read = Site.parse("site", projected(crs, x, y));
    Site site = Site.parse("again", read.geoJson());
    assertThat(read.warnings()).isEmpty();
    assertThat(site.frame().orElseThrow().origin().lat()).isCloseTo(lat, within(1e-7));
    assertThat(site.frame().orElseThrow().origin().lon()).isCloseTo(lon, within(1e-7));
    assertThat(site.anchors().get(0).height()).hasValue(2.5);
    assertThat(site.anchors().get(1).position().orElseThrow().x()).isCloseTo(apart, within(0.002));
  }

  @Test
  void aCrsThatCannotBeUsedIsNamed() {
    assertThatThrownBy(() -> Site.parse("site", projected("EPSG:999999", 5e5, 5e6)))
        .hasMessageContaining("\"EPSG:999999\" is not known");
    Site inMetres =
        Site.parse("site", projected("EPSG:3857", 1, 2).replaceFirst("\\{", "{\"units\":\"m\","));
    assertThat(inMetres.anchors().get(0).position()).contains(new Position(1, 2));
    assertThat(inMetres.warnings()).singleElement(STRING).contains("EPSG:3857", "ignored");
    assertThat(
            Site.parse(
                    "site", text("'crs':{'properties':{'name':'urn:ogc:def:crs:OGC:1.3:CRS84'}},"))
                .warnings())
        .isEmpty();
  }

  @Test
  void indoorTagsMakeAPlanWhoseRoomsCanBeEntered() {
    Site read = Site.parse("site", INDOORS);
    assertThat(read.warnings()).first(STRING).contains("feature 7", "whole numbers", "left out");
    Site site = Site.parse("again", read.geoJson());
    assertThat(site.plan()).hasSameSizeAs(read.plan());
    assertThat(site.plan(PlanFeature.Floor.class)).map(PlanFeature::floor).containsExactly(0, 1);
    assertThat(site.plan(PlanFeature.Room.class))
        .map(it -> it.id() + "@" + it.floor())
        .startsWith("1.07@1", "Store@0");
    assertThat(site.plan(PlanFeature.Wall.class))
        .map(it -> it.geometry().getLength())
        .containsExactly(16.0);
    assertThat(site.plan(PlanFeature.Door.class))
        .map(it -> it.geometry().toText())
        .containsExactly("LINESTRING (4 1, 4 3)");
    assertThat(site.plan(PlanFeature.Stairs.class).get(0).floors()).containsExactly(-1, 0, 1);
  }

  @Test
  void featuresThatAreNotUsedAreCounted() {
    String misspelt = feature("'kind':'ancor','id':'A'", "Point", "[1,1]");
    assertThat(Site.parse("site", text("", misspelt, feature("", "Point", "[1,1]"))).warnings())
        .singleElement(STRING)
        .contains("none of the site's features", "the kind \"ancor\" or no kind");
    assertThat(
            Site.parse("site", text("'units':'m',", misspelt, box("'kind':'floor'", 0, 0, 5, 5)))
                .warnings())
        .singleElement(STRING)
        .contains("1 of 2 features");
  }

  @Test
  void spoiltImportsAreReadOrRefused() {
    for (String good : new String[] {INDOORS, projected("EPSG:32633", 5e5, 5e6)}) {
      Fuzzer.standard()
          .bytes(
              good.getBytes(StandardCharsets.UTF_8),
              bytes -> Site.parse("site", new String(bytes, StandardCharsets.UTF_8)));
    }
  }
}
