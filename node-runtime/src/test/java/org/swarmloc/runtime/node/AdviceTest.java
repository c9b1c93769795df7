package org.swarmloc.runtime.node;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.runtime.wire.NodeStatus;

class AdviceTest {
  private static final Site SITE =
      Site.parse(
          "site", "{\"units\": \"m\", \"nodes\": {\"tag\": {\"height\": 1}}, \"features\": []}");

  /** On floor 1, which is 3 m up. */
  private static NodeStatus.Builder at(String node, double z, double deviation) {
    var status = NodeStatus.newBuilder().setId(node);
    status.getEstimateBuilder().setFloor(1).setZ(z).setCovZz(deviation * deviation);
    return status;
  }

  @Test
  void aHeightFarFromTheDeclaredOneIsToldWithBoth() {
    assertThat(Advice.onHeight(SITE, at("tag", 5.5, 0.2)).orElseThrow())
        .contains("a height of 1 m", "put it at 2.5 m");
  }

  @Test
  void aDoubtfulASmallOrAnUndeclaredDepartureIsNot() {
    assertThat(Advice.onHeight(SITE, at("tag", 5.5, 0.6))).isEmpty();
    assertThat(Advice.onHeight(SITE, at("tag", 4.4, 0.01))).isEmpty();
    assertThat(Advice.onHeight(SITE, at("other", 5.5, 0.2))).isEmpty();
  }

  @Test
  void aNodeWithABarometerMayBeOnTheStairs() {
    var status = at("tag", 5.5, 0.2);
    status.addSensorsBuilder().setId("pressure");

    assertThat(Advice.onHeight(SITE, status)).isEmpty();
  }
}
