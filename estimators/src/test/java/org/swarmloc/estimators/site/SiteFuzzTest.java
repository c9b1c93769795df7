package org.swarmloc.estimators.site;

import static org.assertj.core.api.Assertions.assertThatCode;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.swarmloc.protocol.Fuzzer;

class SiteFuzzTest {
  private static final String SITE =
      """
      {"type":"FeatureCollection",%s"origin":[11.5,48.1],
      "nodes":{"*":{"height":1},"p":{"kind":"person","tags":{"t":"chest"}}},"features":[
      {"properties":{"kind":"anchor","id":"A","power":-40},"geometry":{"type":"Point","coordinates":[11.5,48.1,2]}},
      {"properties":{"kind":"floor","elevation":3,"floor":1},"geometry":{"type":"MultiPolygon","coordinates":[
       [[[11.5,48.1],[11.6,48.1],[11.6,48.2],[11.5,48.2]],[[11.52,48.12],[11.53,48.12],[11.53,48.13]]],
       [[[11.55,48.15],[11.7,48.1],[11.7,48.3]]]]}},
      {"properties":{"kind":"wall","loss":3},"geometry":{"type":"LineString","coordinates":[[11.5,48.1],[11.6,48.2]]}},
      {"properties":{"kind":"stairs","floors":[0,1]},"geometry":{"type":"Polygon","coordinates":[[[11.5,48.1],[11.6,48.1],[11.6,48.2]]]}}]}
      """;

  @ParameterizedTest
  @ValueSource(strings = {"", "\"units\":\"m\","})
  void aSpoiltSiteThatIsReadCanBeStoredAndReadAgain(String units) {
    Fuzzer.standard()
        .text(
            SITE.formatted(units),
            text -> {
              Site site = Site.parse("site", text);
              assertThatCode(() -> Site.parse("stored", site.geoJson())).doesNotThrowAnyException();
            });
  }
}
