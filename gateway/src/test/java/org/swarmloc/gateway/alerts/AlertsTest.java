package org.swarmloc.gateway.alerts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.swarmloc.protocol.Event;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.runtime.wire.NodeStatus;

class AlertsTest {
  private static final String HOT = Scene.square("zone", "hot", 0, "");

  @Test
  void aPersonWhoGoesDownIsReportedOnceDespiteTheNoise() {
    for (int seed = 0; seed < 60; seed++) {
      double sigma = List.of(0.15, 1.0, 3.0).get(seed % 3);
      var scene = new Scene(seed);
      scene.move(60, sigma, time -> time - 60);
      scene.rest(30, sigma, 0);
      assertThat(scene.news()).as("seed %d", seed).containsExactly("JOINED");
      scene.rest(90, sigma, 0);
      assertThat(scene.news()).as("seed %d", seed).containsExactly("STILL!");
      scene.rest(300, sigma, 0);
      assertThat(scene.news()).as("seed %d", seed).isEmpty();
    }
  }

  @Test
  void aPersonWhoWalksAwayAndComesBackIsReportedAgain() {
    var scene = new Scene(1);
    scene.rest(70, 0.3, 0);
    scene.move(20, 0.3, time -> 10 - Math.abs(time - 10));
    scene.rest(80, 0.3, 0);
    assertThat(scene.news()).containsExactly("JOINED", "STILL!", "STILL!");
  }

  @Test
  void walkingPacingVaguenessAndGoodsAreNotStill() {
    for (int seed = 0; seed < 10; seed++) {
      var scene = new Scene(seed);
      scene.move(300, 0.3, time -> 0.2 * time);
      scene.move(300, 2, time -> 0.7 * time);
      scene.move(300, 0.3, time -> Math.abs(time % 12 - 6));
      scene.move(300, 30, time -> time);
      scene.node = "pallet";
      scene.rest(100, 0.3, 0);
      assertThat(scene.count(Event.Type.STILL)).as("seed %d", seed).isZero();
    }
  }

  @Test
  void anUnheardPersonIsLostOnceAndNotStill() {
    var scene = new Scene(1);
    scene.rest(5, 0.3, 7);
    scene.silence(29);
    assertThat(scene.news()).containsExactly("JOINED");
    scene.silence(91);
    scene.go(NodeStatus.Presence.SILENT);
    assertThat(scene.events.get(0).getEstimate().getX()).isCloseTo(7, within(1.0));
    scene.rest(5, 0.3, 7);
    scene.go(NodeStatus.Presence.LEFT);
    scene.go(NodeStatus.Presence.LEFT);
    scene.pass(200);
    assertThat(scene.news()).containsExactly("LOST!", "JOINED", "LEFT");
  }

  @Test
  void aSleepingPalletWakesNoOneAndStaysInItsZone() {
    var scene = new Scene(1, HOT);
    scene.node = "pallet";
    scene.rest(5, 0.3, 5);
    scene.silence(119);
    assertThat(scene.news()).containsExactly("JOINED", "ZONE_ENTER hot");
    scene.silence(1);
    scene.rest(5, 0.3, 5);
    assertThat(scene.news()).containsExactly("LOST", "JOINED");
  }

  @Test
  void aRestartAnnouncesNothingAgain() {
    var scene = new Scene(1, HOT);
    scene.rest(70, 0.3, 5);
    assertThat(scene.news()).containsExactly("JOINED", "ZONE_ENTER hot!", "STILL!");
    scene.restart(100);
    scene.pass(10);
    scene.rest(100, 0.3, 5);
    assertThat(scene.news()).isEmpty();
    scene.restart(20);
    scene.rest(5, 0.3, 30);
    assertThat(scene.news()).containsExactly("ZONE_EXIT hot!");
  }

  @Test
  void aNodeThatStaysAwayIsLostAfterAShortStopOnly() {
    var scene = new Scene(1);
    scene.rest(5, 0.3, 5);
    scene.restart(60);
    scene.pass(40);
    scene.rest(5, 0.3, 5);
    assertThat(scene.news()).containsExactly("JOINED", "LOST!", "JOINED");
    scene.restart(36_000);
    scene.pass(200);
    scene.restart(10);
    scene.pass(200);
    assertThat(scene.news()).isEmpty();
  }

  @Test
  void aServerThatStoodStillLosesNoOne() {
    var scene = new Scene(1);
    scene.rest(5, 0.3, 5);
    scene.now += 60;
    scene.pass(5);
    assertThat(scene.news()).containsExactly("JOINED");
  }

  @Test
  void churnLeavesNothingBehind() {
    var scene = new Scene(1, HOT);
    for (int i = 0; i < 300; i++) {
      scene.node = "n" + i;
      scene.report(5, 5, 1);
      scene.go(NodeStatus.Presence.forNumber(i % 3));
    }
    scene.pass(200);
    scene.now += 86_400;
    scene.pass(1);
    assertThat(scene.shelf.values()).containsOnlyKeys("");
    assertThat(scene.rollCall().zones().get(0).occupants()).isEmpty();
  }

  @Test
  void anSosHasTheServersTimeAndTheLastPositionIfAny() {
    var scene = new Scene(1);
    var row = Measurement.newBuilder().setNode("p").setTime(-5).build();
    assertThat(scene.alerts.sos(row, scene.now).hasEstimate()).isFalse();
    scene.report(3, 4, 1);
    assertThat(scene.alerts.sos(row, scene.now))
        .extracting(Event::getTime, Event::getDeviceTime, Event::getAlert, Event::getEstimate)
        .containsExactly(scene.now, -5.0, true, scene.estimate(3, 4, 1));
  }

  @Test
  void aChangeOfFloorIsAnnouncedOnceItLasts() {
    var stairs = new Scene(1);
    for (int floor : new int[] {2, 3, 2, 3}) {
      stairs.floor = floor;
      stairs.rest(floor == 2 ? 7 : 3, 0.3, 5);
    }
    assertThat(stairs.news()).containsExactly("JOINED");

    stairs.rest(20, 0.3, 5);
    assertThat(stairs.news()).containsExactly("FLOOR_CHANGE");
  }
}
