package org.swarmloc.gateway.alerts;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.swarmloc.protocol.Event;
import org.swarmloc.runtime.wire.NodeStatus;
import org.swarmloc.runtime.wire.Source;

/** An alert means that something happened. */
class NeedlessAlertsTest {
  private static String zone(String id, String more) {
    return Scene.square("zone", id, 0, more);
  }

  private static Scene pallet(String... features) {
    var scene = new Scene(1, features);
    scene.node = "pallet";
    return scene;
  }

  @Test
  void anAssetNeedsNoAcknowledgementForAZoneThatItWasAlwaysIn() {
    Scene scene = pallet(zone("dock", ""));
    scene.rest(5, 0.2, 5);
    assertThat(scene.news()).containsExactly("JOINED", "ZONE_ENTER dock");
    scene.redraw(zone("dock", ""), Scene.square("zone", "drawn", 1, ""));
    scene.rest(5, 0.2, 5);
    assertThat(scene.news()).containsExactly("ZONE_ENTER drawn");
    scene.redraw(zone("dock", ""));
    scene.rest(5, 0.2, 20);
    scene.rest(5, 0.2, 5);
    assertThat(scene.news()).containsExactly("ZONE_EXIT dock!", "ZONE_ENTER dock!");
  }

  @Test
  void aRenameRaisesNothing() {
    var scene = new Scene(1, zone("hot", ""));
    scene.rest(5, 0.2, 5);
    assertThat(scene.news()).containsExactly("JOINED", "ZONE_ENTER hot!");
    scene.redraw(zone("fire", ""));
    scene.rest(5, 0.2, 5);
    scene.rest(5, 0.2, 20);
    assertThat(scene.news()).containsExactly("ZONE_EXIT fire!");
  }

  @Test
  void aZoneAlertsOnlyOnThoseItIsFor() {
    var scene =
        new Scene(
            1,
            zone("people", ",'for':['person']"),
            zone("goods", ",'for':['asset']"),
            zone("counted", ",'alert':'none'"));
    scene.rest(5, 0.2, 5);
    assertThat(scene.news()).containsExactly("JOINED", "ZONE_ENTER people!");
    assertThat(scene.rollCall().zones()).allMatch(it -> it.occupants().size() == 1).hasSize(3);
  }

  @Test
  void aTagThatBlinksEveryTenMinutesIsLostOnlyAfterMissingBlinks() {
    Scene scene = pallet();
    scene.rhythm = 600;
    scene.report(5, 5, 0.2);
    scene.pass(120);
    scene.go(NodeStatus.Presence.SILENT);
    scene.pass(1300);
    assertThat(scene.news()).containsExactly("JOINED");
    scene.pass(100);
    assertThat(scene.news()).containsExactly("LOST");
  }

  @Test
  void aPersonIsNeverWaitedForLonger() {
    var scene = new Scene(1);
    scene.rhythm = 600;
    scene.report(5, 5, 0.2);
    scene.pass(30);
    assertThat(scene.news()).containsExactly("JOINED", "LOST!");
  }

  /** Estimates too vague to show a walk, from a device that sends its steps in batches. */
  @Test
  void stepsTellAWalkerFromSomeoneWhoLiesStill() {
    var scene = new Scene(1);
    var steps = Source.newBuilder().setId("step");
    for (int second = 0; second < 300; second++) {
      scene.pass(1);
      if (second < 200 && second % 4 == 0) {
        steps.setLastHeard(scene.now).setUsed(steps.getUsed() + 7);
      }
      var status = NodeStatus.newBuilder().setId("p").setLastHeard(scene.now).addSensors(steps);
      scene.observe(status.setMeasured(scene.estimate(5, 5, second < 200 ? 3 : 6)).build());
      assertThat(scene.count(Event.Type.STILL))
          .as("at %d s", second)
          .isEqualTo(second < 256 ? 0 : 1);
    }
  }

  @Test
  void nobodyIsStillInAStandbyZoneAndTheClockStartsOutsideIt() {
    var scene = new Scene(1, zone("staging", ",'alert':'none','standby':true"));
    scene.rest(200, 0.2, 5);
    scene.redraw();
    scene.rest(50, 0.2, 5);
    assertThat(scene.count(Event.Type.STILL)).isZero();
    scene.rest(20, 0.2, 5);
    assertThat(scene.count(Event.Type.STILL)).isOne();
  }
}
