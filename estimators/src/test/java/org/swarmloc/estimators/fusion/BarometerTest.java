package org.swarmloc.estimators.fusion;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.swarmloc.estimators.Filter;
import org.swarmloc.estimators.Filters;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.estimators.world.Hall;
import org.swarmloc.estimators.world.Rows;
import org.swarmloc.estimators.world.Track;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.PeerRange;

/** Floors that come from air pressure. */
class BarometerTest {
  private static final Site NO_PLAN = Hall.site("'kind':'person'", "");
  private static final Site STOREYS_OF_THREE = Hall.site("'kind':'person'", floors());

  private static String floors() {
    var features = new StringJoiner(",");
    for (int floor = 0; floor < 5; floor++) {
      features.add(
          ("{'properties':{'kind':'floor','floor':%s,'elevation':%s},'geometry':{'type':'Polygon',"
                  + "'coordinates':[[[-99,-99],[99,-99],[99,99],[-99,99],[-99,-99]]]}}")
              .formatted(floor, 3 * floor));
    }
    return features.toString();
  }

  /** A fix, then a pressure each second, with 2 Pa of noise, by the standard atmosphere. */
  private static List<Measurement> climb(String node, DoubleUnaryOperator height, int seconds) {
    return climb(node, height, seconds, 1);
  }

  private static List<Measurement> climb(
      String node, DoubleUnaryOperator height, int seconds, long seed) {
    var random = new Random(seed);
    var rows = new ArrayList<>(List.of(Rows.fix(0, node, 0, 0, 0.5)));
    for (int time = 0; time <= seconds; time++) {
      double hpa = 1013.25 * Math.pow(1 - height.applyAsDouble(time) / 44_330, 5.255);
      var row = Rows.at(time, node);
      row.getPressureBuilder().setHpa(hpa + 0.02 * random.nextGaussian());
      rows.add(row.build());
    }
    return rows;
  }

  /** Rises by so many metres at that speed, from that time on. */
  private static double rise(double time, double from, double metres, double speed) {
    return Math.min(metres, Math.max(0, speed * (time - from)));
  }

  private static void assertEndsOn(int floor, Site site, List<Measurement> rows) {
    Track track = Track.of(site, rows);
    for (List<Estimate> end : track.from(track.last().getTime() - 10).both()) {
      assertThat(end).extracting(Estimate::getFloor).containsOnly(floor);
    }
    for (List<Estimate> start : track.between(0, 15).both()) {
      assertThat(start).extracting(Estimate::getFloor).containsOnly(0);
    }
  }

  @ParameterizedTest
  @CsvSource({"6, 2", "-3, -1", "0, 0"})
  void withNoPlanAStoreyIsThreeMetres(double metres, int floor) {
    DoubleUnaryOperator height =
        time -> Math.signum(metres) * rise(time, 20, Math.abs(metres), 0.25);

    assertEndsOn(floor, NO_PLAN, climb(Hall.TAG, height, 90));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.04, 0.1, 0.3, 2})
  void aClimbCountsAtAnySpeed(double speed) {
    assertEndsOn(3, STOREYS_OF_THREE, climb(Hall.TAG, time -> rise(time, 20, 9, speed), 290));
  }

  /** Noise must not make either end of a flight look like a fan. */
  @ParameterizedTest
  @ValueSource(doubles = {0.15, 0.25, 0.35, 0.45})
  void ordinaryStairsAreNotTakenForAFan(double speed) {
    var wrong = new ArrayList<Integer>();
    for (int seed = 0; seed < 20; seed++) {
      var rows = climb(Hall.TAG, time -> rise(time, 20, 6, speed), 90, seed);
      if (Track.of(STOREYS_OF_THREE, rows).last().getFloor() != 2) {
        wrong.add(seed);
      }
    }
    assertThat(wrong).hasSizeLessThan(2);
  }

  @ParameterizedTest
  @CsvSource({"2.1, 3", "-2.1, 3", "4, 2", "-2.5, 1"})
  void aFanThatStartsIsSeldomTakenForAFloor(double metres, double seconds) {
    var wrong = new ArrayList<Integer>();
    for (int seed = 0; seed < 20; seed++) {
      var rows = climb(Hall.TAG, time -> metres * rise(time, 40, 1, 1 / seconds), 90, seed);
      if (Track.of(STOREYS_OF_THREE, rows).last().getFloor() != 0) {
        wrong.add(seed);
      }
    }
    assertThat(wrong).hasSizeLessThan(4);
  }

  @Test
  void restsOnHalfLandingsLoseNoHeight() {
    DoubleUnaryOperator height =
        time -> rise(time, 20, 1.5, 0.25) + rise(time, 90, 3, 0.25) + rise(time, 170, 1.5, 0.25);

    assertEndsOn(2, STOREYS_OF_THREE, climb(Hall.TAG, height, 220));
  }

  /** 25 Pa are about 2 m. */
  @Test
  void aFanThatStartsIsNoChangeOfFloor() {
    DoubleUnaryOperator seeming = time -> rise(time, 20, 6, 0.25) - rise(time, 90, 2.1, 0.7);

    assertEndsOn(2, STOREYS_OF_THREE, climb(Hall.TAG, seeming, 150));
  }

  @Test
  void aClimbDuringASilenceCounts() {
    var rows = climb(Hall.TAG, time -> rise(time, 30, 6, 0.25), 130);
    rows.removeIf(it -> it.getTime() > 25 && it.getTime() < 100);

    assertEndsOn(2, STOREYS_OF_THREE, rows);
  }

  @Test
  void savingAndRestoringChangesNothing() {
    var rows = walking(climb(Hall.TAG, time -> rise(time, 20, 4, 0.25), 80));

    EachSensorTest.assertRestoringChangesNothing(NO_PLAN, rows);
  }

  /** Adds a step after each pressure, round a small circle. */
  private static List<Measurement> walking(List<Measurement> pressures) {
    var rows = new ArrayList<Measurement>();
    for (Measurement row : pressures) {
      rows.add(row);
      if (row.hasPressure()) {
        var step = Rows.at(row.getTime() + 0.5, row.getNode());
        step.getStepBuilder().setLength(0.7).setHeading(row.getTime() / 4);
        rows.add(step.build());
      }
    }
    return rows;
  }

  /** 12.6 m are four storeys of 3 m, or three of 4.2 m. */
  @Test
  void aStoreysHeightIsLearntByWalkingAndPassedToAPeer() {
    Filter scout = Filters.standard().create(NO_PLAN, "scout", 1);
    DoubleUnaryOperator floorByFloor = time -> rise(time, 20, 4.2, 0.3) + rise(time, 80, 4.2, 0.3);
    Track.feed(scout, NO_PLAN, walking(climb("scout", floorByFloor, 150)));
    assertThat(scout.estimate(151).orElseThrow().getFloor()).isEqualTo(2);

    Filter rider = Filters.standard().create(NO_PLAN, "rider", 2);
    var ride = climb("rider", time -> rise(time, 100, 12.6, 0.5), 160);
    Track.feed(rider, NO_PLAN, ride.stream().filter(it -> it.getTime() <= 151).toList());
    Estimate alone = rider.estimate(151).orElseThrow();
    assertThat(alone.getFloor()).isEqualTo(4);
    assertThat(alone.getFloorProbability()).isLessThan(0.8);

    var range =
        PeerRange.newBuilder()
            .setRow(Rows.range(151, "scout", "rider", 6, 1))
            .setLife(1)
            .setNumber(1)
            .build();
    rider.fuse(range, scout.summarize(range));
    Track.feed(rider, NO_PLAN, ride.stream().filter(it -> it.getTime() > 151).toList());
    assertThat(rider.estimate(160).orElseThrow().getFloor()).isEqualTo(3);
  }
}
