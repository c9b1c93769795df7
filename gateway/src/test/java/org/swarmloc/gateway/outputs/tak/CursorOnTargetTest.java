package org.swarmloc.gateway.outputs.tak;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Estimate;

class CursorOnTargetTest {
  @Test
  void anAlertGivesTheHeightAndSaysIfItsFloorIsInDoubtOrItsPlaceOld() {
    var at = Estimate.newBuilder().setTime(100).setLat(50).setLon(10).setFloor(2).setZ(7.31);
    var about = new CursorOnTarget("site", "p", Site.empty().profile("p"));
    assertThat(about.alert(Optional.of(at.setFloorProbability(0.625).build()), 140))
        .contains("<remarks>Floor 2 (62% sure), 7.3 m above datum, last measured 40 s ago<");
    assertThat(about.alert(Optional.of(at.setFloorProbability(0.99).clearZ().build()), 101))
        .contains("<remarks>Floor 2<");
  }
}
