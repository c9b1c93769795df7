package org.swarmloc.runtime.node;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Measurement;

class SiteContradictionsTest {
  /** Its anchors are 13 m apart, of which 12 are upwards. */
  private final RowRouter router =
      new RowRouter(
          Site.parse(
              "site",
              """
              {"units": "m", "features": [
                {"properties": {"kind": "anchor", "id": "A"}, "geometry": {"type": "Point", "coordinates": [0, 0, 1]}},
                {"properties": {"kind": "anchor", "id": "B"}, "geometry": {"type": "Point", "coordinates": [3, 4, 13]}}]}
              """));

  private RowRoute tdoa(double difference) {
    var body =
        Measurement.Tdoa.newBuilder().setPeer("A").setReference("B").setDifference(difference);
    return router.route(Measurement.newBuilder().setNode("n").setTdoa(body).build());
  }

  private RowRoute aoa(String peer) {
    var body = Measurement.Aoa.newBuilder().setPeer(peer).setAzimuth(0.5);
    return router.route(Measurement.newBuilder().setNode("n").setAoa(body).build());
  }

  @Test
  void aDifferenceFarOverItsBaselineIsRefused() {
    assertThat(tdoa(15.9)).isNotInstanceOf(RowRoute.Refused.class);
    assertThat(((RowRoute.Refused) tdoa(-16.1)).reason()).contains("far over the distance");
  }

  @Test
  void anAngleFromAnUnknownAnchorIsRefusedByName() {
    assertThat(aoa("A")).isNotInstanceOf(RowRoute.Refused.class);
    assertThat(((RowRoute.Refused) aoa("C")).reason()).contains("\"C\", which is no anchor");
  }
}
