package org.swarmloc.gateway.alerts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Event;
import org.swarmloc.runtime.wire.NodeStatus;

class ZonesTest {
  private static final String HOT = Scene.square("zone", "hot", 0, "");

  private static double mass(Estimate estimate, String... parts) {
    return Regions.zonesOf(Scene.site(parts))
        .all()
        .get(0)
        .mass(PositionGaussian.of(estimate).orElseThrow());
  }

  @Test
  void massesAreThoseOfTheNormalTables() {
    var scene = new Scene(1);
    assertThat(mass(scene.estimate(1, 5, 1), HOT)).isCloseTo(0.8413, within(2e-4));
    assertThat(mass(scene.estimate(-1e-9, 5, 1), HOT)).isCloseTo(0.5, within(2e-4));
    assertThat(mass(scene.estimate(5, 5, 5), HOT)).isCloseTo(0.6827 * 0.6827, within(2e-4));
    assertThat(mass(scene.estimate(5, 5, 0), HOT)).isCloseTo(1, within(1e-9));
    // A quadrant holds 1/4 + asin(correlation) / 2π.
    Estimate slanted = scene.estimate(0, 0, 1).toBuilder().setCovXy(0.5).build();
    assertThat(mass(slanted, HOT)).isCloseTo(1.0 / 3, within(2e-4));
    String holed = "[[0,0],[0,10],[10,10],[10,0],[0,0]],[[4,4],[4,6],[6,6],[6,4],[4,4]]";
    assertThat(mass(scene.estimate(5, 5, 1), Scene.area("zone", "z", holed, "")))
        .isCloseTo(1 - 0.6827 * 0.6827, within(2e-4));
    assertThat(mass(scene.estimate(10, 5, 1), HOT, Scene.square("zone", "hot", 7, "")))
        .isCloseTo(1, within(2e-4));
  }

  @Test
  void aWalkRaisesWhatEachZoneOnItsFloorAsksFor() {
    var scene =
        new Scene(
            1,
            HOT,
            Scene.square("zone", "in", 20, ",'alert':'enter'"),
            Scene.square("zone", "out", 40, ",'alert':'exit'"),
            Scene.square("zone", "above", 40, ",'floor':1"));
    scene.move(70, 0.3, time -> time - 10);
    assertThat(scene.news())
        .containsExactly(
            "JOINED", "ZONE_ENTER hot!", "ZONE_EXIT hot!", "ZONE_ENTER in!", "ZONE_EXIT out!");
    scene.rest(5, 0.3, 45);
    scene.floor = 1;
    scene.rest(5, 0.3, 45);
    assertThat(scene.news()).containsExactly("ZONE_EXIT out!", "ZONE_ENTER above!");
  }

  @Test
  void restingOnABoundaryRaisesOneEvent() {
    for (int seed = 0; seed < 20; seed++) {
      var scene = new Scene(seed, HOT);
      scene.rest(900, seed % 2 == 0 ? 0.15 : 0.5, 0);
      assertThat(scene.count(Event.Type.ZONE_ENTER, Event.Type.ZONE_EXIT))
          .as("seed %d", seed)
          .isEqualTo(1);
    }
  }

  @Test
  void aLargeErrorThatPersistsSeldomRaisesASecondEvent() {
    String wide = Scene.area("zone", "wide", "[[0,-99],[99,-99],[99,99],[0,99],[0,-99]]", "");
    int repeated = 0;
    for (int seed = 0; seed < 200; seed++) {
      var scene = new Scene(seed, wide);
      scene.rest(900, 3, 0);
      repeated += scene.count(Event.Type.ZONE_EXIT) > 0 ? 1 : 0;
    }
    assertThat(repeated).isLessThanOrEqualTo(6);
  }

  @Test
  void aNodeJustOutsideLeavesAfterAWhile() {
    var scene = new Scene(1, HOT);
    scene.rest(5, 0.1, 5);
    scene.news();
    for (int second = 0; second <= 8; second++) {
      assertThat(scene.news()).isEmpty();
      scene.now++;
      scene.report(14, 5, 1);
    }
    assertThat(scene.news()).containsExactly("ZONE_EXIT hot!");
  }

  @Test
  void aVagueNodeOrOneWildEstimateNeitherEntersNorLeaves() {
    var scene = new Scene(1, HOT);
    scene.rest(100, 20, 5);
    scene.rest(0.5, 0.1, 5);
    scene.rest(5, 0.1, -20);
    assertThat(scene.news()).containsExactly("JOINED");
    scene.rest(5, 0.1, 5);
    scene.rest(0.5, 0.1, -20);
    scene.rest(5, 0.1, 5);
    scene.rest(20, 100, 5);
    assertThat(scene.news()).containsExactly("ZONE_ENTER hot!");
  }

  @Test
  void onlyANewZoneFiresWhenTheSiteChanges() {
    var scene =
        new Scene(
            1, HOT, Scene.square("zone", "moved", 0, ""), Scene.square("zone", "deleted", 0, ""));
    scene.rest(5, 0.3, 5);
    assertThat(scene.news()).hasSize(4);
    scene.redraw(
        Scene.square("zone", "hot", 1, ""),
        Scene.square("zone", "moved", 50, ""),
        Scene.square("zone", "new", 2, ""));
    scene.rest(5, 0.3, 5);
    assertThat(scene.news()).containsExactly("ZONE_ENTER new!");
    scene.rest(5, 0.3, 20);
    assertThat(scene.news()).containsExactly("ZONE_EXIT hot!", "ZONE_EXIT new!");
  }

  @Test
  void theRollCallSaysHowSureItIs() {
    var scene =
        new Scene(
            1, HOT, Scene.square("room", "west", 0, ""), Scene.square("room", "east", 10, ""));
    scene.report(9, 5, 1);
    scene.node = "outside";
    scene.report(-30, 5, 1);
    scene.node = "went";
    scene.report(5, 5, 1);
    scene.go(NodeStatus.Presence.LEFT);
    scene.observe(NodeStatus.newBuilder().setId("new").setLastHeard(scene.now).build());
    scene.pass(40);
    RollCall call = scene.rollCall();
    assertThat(call.zones().get(0).occupants())
        .extracting(RollCall.Occupant::node)
        .containsExactly("p");
    RollCall.Occupant west = call.rooms().get(0).occupants().get(0);
    assertThat(west.probability()).isCloseTo(0.841, within(1e-3));
    assertThat(west.age()).isEqualTo(40);
    assertThat(call.rooms().get(1).occupants()).isEmpty();
    assertThat(call.rooms().get(1).possible().get(0).probability()).isCloseTo(0.159, within(1e-3));
    assertThat(call.elsewhere()).containsExactly("outside");
    assertThat(call.unlocated()).containsExactly("new");
    assertThat(scene.alerts.roomOf(scene.estimate(11, 5, 1))).contains("east");
    assertThat(scene.alerts.zonesOf(scene.estimate(9, 5, 1))).containsExactly("hot");
  }
}
