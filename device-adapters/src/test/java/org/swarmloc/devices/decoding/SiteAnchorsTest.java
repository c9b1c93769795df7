package org.swarmloc.devices.decoding;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class SiteAnchorsTest {
  private static final String SITE =
      """
      {"type":"FeatureCollection","units":"m","features":[
       {"type":"Feature","geometry":{"type":"Point","coordinates":[1,1]},"properties":{"kind":"anchor","id":"placed"}},
       {"type":"Feature","geometry":null,"properties":{"kind":"anchor","id":"listed","floor":2}}]}""";

  @Test
  void fillsGapsAndLeavesWhatAPersonPlaced() {
    var site = new SiteAnchors(SITE);
    assertThat(site.take(new ReportedAnchor("placed", 4, 5, 2)).orElseThrow())
        .contains("5 m from its place");
    assertThat(site.changed()).isFalse();
    site.take(new ReportedAnchor("listed", 7, 8, 2));
    site.take(new ReportedAnchor("new", 3, 0, 2));
    assertThat(site.geoJson())
        .contains(
            "[1,1]",
            "[7.0,8.0,2.0]},\"properties\":{\"kind\":\"anchor\",\"id\":\"listed\",\"floor\":2",
            "\"new\"");
  }

  @Test
  void aReportedAnchorFollowsReportsUntilAPersonMovesIt() {
    var site = new SiteAnchors(SITE);
    site.take(new ReportedAnchor("new", 3, 0, 2));
    assertThat(site.take(new ReportedAnchor("new", 6, 0, 2))).isEmpty();
    var moved =
        new SiteAnchors(site.geoJson().replace("\"coordinates\":[6.0", "\"coordinates\":[9.0"));
    assertThat(moved.take(new ReportedAnchor("new", 6, 0, 2)).orElseThrow()).contains("3 m");
    assertThat(moved.changed()).isFalse();
  }

  @Test
  void metresAreNotPutIntoASiteInDegrees() {
    var site = new SiteAnchors(SITE.replace("\"units\":\"m\",", ""));
    assertThat(site.take(new ReportedAnchor("new", 3, 0, 2)).orElseThrow()).contains("degrees");
  }
}
