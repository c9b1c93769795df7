package org.swarmloc.estimators.fusion.cloud;

import static org.assertj.core.api.Assertions.assertThat;
import static org.swarmloc.estimators.fusion.cloud.Walker.Sensor.BAROMETER;
import static org.swarmloc.estimators.fusion.cloud.Walker.Sensor.RSS;
import static org.swarmloc.estimators.fusion.cloud.Walker.Sensor.STEPS;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.swarmloc.estimators.Filter.Outcome;
import org.swarmloc.estimators.FilterFactory;
import org.swarmloc.estimators.Filters;
import org.swarmloc.estimators.RadioMap;
import org.swarmloc.estimators.fusion.cloud.Walker.Mark;
import org.swarmloc.estimators.maps.radio.PlanMaps;
import org.swarmloc.estimators.maps.radio.survey.Survey;
import org.swarmloc.estimators.sensors.signal.AccessPoint;
import org.swarmloc.estimators.sensors.signal.SignalAudit;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.estimators.world.Rows;
import org.swarmloc.protocol.Measurement;

/** What goes wrong with signal strength and plans in the field. */
class SignalFaultsTest {
  private static Walker walker(Premises premises) {
    return new Walker(premises, Filters.standard().create(premises.site(), "a", 1), 1);
  }

  @Test
  void followsATagToEachOfThreeFloorsThoughTheMiddleOneHasTwiceTheReceivers() {
    for (Premises premises : List.of(new Premises(1, 2, 1), new Premises(1, 2, 1).reversed())) {
      Walker tag = walker(premises).with(RSS);
      for (int floor = 0; floor < 3; floor++) {
        tag.climb(floor * Premises.STOREY - tag.height, 8).to(14, 6).marks.clear();
        tag.to(12, 6).to(12, 3).to(12, 6).to(23, 6);
        assertThat(tag.marks).extracting(mark -> mark.estimate().getFloor()).containsOnly(floor);
        assertThat(tag.mean(mark -> mark.estimate().getFloorProbability())).isBetween(0.8, 1.0);
      }
    }
  }

  @Test
  void aBarometerChangesFloorOnTheStairsAndTheWeatherDoesNot() {
    Walker walker = walker(new Premises(0, 0, 0)).with(STEPS, BAROMETER).fix();
    walker.to(22, 6).climb(2 * Premises.STOREY, 20).stand(10);
    assertThat(walker.now().estimate().getFloor()).isEqualTo(2);
    walker.climb(-Premises.STOREY, 10).stand(900);
    assertThat(walker.now().estimate().getFloor()).isEqualTo(1);
  }

  @Test
  void aStillTagHeardAtUnevenGapsStaysInItsRoom() {
    Walker tag = walker(new Premises(2));
    tag.x = 11;
    tag.y = 2.5;
    var gaps = new SplittableRandom(1);
    for (int heard = 0; heard < 30; heard++) {
      tag.scan();
      double gap = 2 * Math.pow(50, gaps.nextDouble());
      for (double later : List.of(0.1, gap - 0.1)) {
        var estimate = tag.filter.estimate(tag.time + later).orElseThrow();
        assertThat(Premises.room(estimate.getX(), estimate.getY())).isEqualTo(1);
      }
      tag.time += gap;
    }
  }

  @Test
  void aReceiverThatReads18DecibelsHighDoesNotCaptureTheTagAndIsNamed() {
    var premises = new Premises(2);
    double sound = walker(premises).with(RSS).round().meanError();
    Walker tag = walker(premises).with(RSS);
    tag.gain = receiver -> receiver.id().equals("r040") ? 18 : 0;
    Map<String, AccessPoint> receivers = audit(tag, premises.site());
    tag.round();
    assertThat(receivers.keySet())
        .filteredOn(id -> receivers.get(id).judge(tag.time) != AccessPoint.Condition.SOUND)
        .containsExactly("r040");
    assertThat(tag.marks)
        .noneMatch(
            m -> Premises.room(m.estimate().getX(), m.estimate().getY()) == 4 && m.error() > 4);
    assertThat(tag.meanError()).isLessThan(1.4 * sound);
  }

  @Test
  void withHalfOfTheSurveyedAccessPointsGoneErrorAndEllipseGrowTogether() {
    var premises = new Premises(2);
    Site site = premises.site();
    RadioMap map = survey(premises, site);
    FilterFactory factory = Filters.standard().withRadioMap(() -> Optional.of(map));
    Walker all = new Walker(premises, factory.create(site, "a", 1), 1).with(RSS).round();
    Walker half = new Walker(premises, factory.create(site, "a", 1), 1).with(RSS);
    half.gain = receiver -> receiver.id().endsWith("1") ? Double.NEGATIVE_INFINITY : 0;
    half.round();
    assertThat(half.mean(Mark::spread)).isGreaterThan(1.1 * all.mean(Mark::spread));
    assertThat(half.mean(mark -> mark.inside95() ? 1 : 0)).isGreaterThan(0.85);
    assertThat(half.meanError()).isLessThan(1.6 * all.meanError());
  }

  @Test
  void findsATagAgainThatWasCarriedOffUnseen() {
    Walker walker = walker(new Premises(1)).with(RSS, STEPS).to(4, 6).to(4, 2);
    walker.x = 20;
    walker.y = 10;
    walker.to(22, 10).to(18, 10).to(22, 10).to(18, 10);
    assertThat(walker.now().error()).isLessThan(3.5);
  }

  @Test
  void getsThroughAWallThatIsOnlyInThePlan() {
    Premises premises = new Premises(1).withPhantomWall("[[10,5],[10,7]]");
    for (Walker walker : List.of(walker(premises).with(RSS), walker(premises).with(RSS, STEPS))) {
      assertThat(walker.to(20, 6).stand(3).now().error()).isLessThan(3.5);
    }
  }

  @Test
  void signalStrengthIsOfNoUseWithNoMapAndNoAnchors() {
    var heard = Measurement.Rss.newBuilder().setPeer("r").setRss(-60);
    assertThat(
            Filters.standard()
                .create(Site.empty(), "a", 1)
                .update(Rows.at(0, "a").setRss(heard).build()))
        .isEqualTo(Outcome.UNSUPPORTED);
  }

  /** What each receiver comes to believe of itself, from the tag's estimates. */
  private static Map<String, AccessPoint> audit(Walker tag, Site site) {
    var map = PlanMaps.of(site, 0).orElseThrow();
    var receivers = new TreeMap<String, AccessPoint>();
    var audit = new SignalAudit();
    tag.tap = row -> audit.hear(row.getRss().getPeer(), row.getTime(), row.getRss().getRss());
    tag.afterStep =
        () -> {
          if (tag.time % 2 == 0) {
            for (var report : audit.close(map, tag.now().estimate())) {
              receivers.computeIfAbsent(report.getAnchor(), id -> new AccessPoint()).take(report);
            }
          }
        };
    return receivers;
  }

  private static RadioMap survey(Premises premises, Site site) {
    var rows = new ArrayList<Measurement>();
    var surveyor = new Walker(premises, Filters.standard().create(Site.empty(), "a", 1), 2);
    surveyor.tap = rows::add;
    for (int spot = 0; spot < 72; spot++) {
      int row = spot / 12;
      surveyor.x = 1 + 2 * (spot % 12);
      surveyor.y = 0.5 + 2.2 * row;
      surveyor.fix().scan().time += 1;
      surveyor.fix().time += 1;
    }
    return Survey.of("survey", site, rows).map();
  }
}
