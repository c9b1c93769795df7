package org.swarmloc.estimators.maps.roads.matching;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.swarmloc.estimators.maps.roads.Mode;
import org.swarmloc.estimators.maps.roads.RoadNetwork;
import org.swarmloc.estimators.maps.roads.Streets;

class TraceMatcherTest {
  private static final RoadNetwork GRID = Streets.grid().network();

  /** 1,400 m. */
  private static Travel zigzag() {
    return new Travel(100, 0).go(14, 400, 0, 400, 600, 900, 600);
  }

  private static Match match(List<Fix> fixes) {
    return new TraceMatcher(GRID).match(fixes, Optional.empty());
  }

  private static void assertOneRoute(Match match, double metres) {
    assertThat(match.routes()).hasSize(1);
    assertThat(match.routes().get(0).length()).isCloseTo(metres, within(35.0));
  }

  @ParameterizedTest
  @CsvSource({"1.4, FOOT", "6, BICYCLE", "14, CAR"})
  void findsTheRouteAndTheModeAndStandingStillAddsNothing(double speed, Mode mode) {
    Match match =
        match(new Travel(100, 0).go(speed, 400, 0).stand(300).go(speed, 400, 500).fixes(1, 1));
    assertOneRoute(match, 800);
    assertThat(match.mode()).isEqualTo(mode);
    assertThat(match.matched()).isEqualTo(match.fixes().size());
    assertThat(match.at(300 / speed + 150).orElseThrow().spot().distance(400, 0)).isLessThan(10);
  }

  @Test
  void interpolatesRoundTheCornerBetweenSparseFixes() {
    Match match = match(new Travel(100, 0).go(10, 200, 0, 200, 100).fixes(20, 1));
    assertThat(match.at(10).orElseThrow().spot().distance(200, 0)).isLessThan(10);
    assertThat(match.at(21)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"1, true", "1, false", "6, true"})
  void fixesThatAre500MetresOffAreMarkedAndChangeNothing(int count, boolean timed) {
    List<Fix> fixes = zigzag().fixes(1, 2);
    for (int i = 40; i < 40 + count; i++) {
      fixes.set(i, new Fix(i, 1000, fixes.get(i).y(), 5));
    }
    fixes.replaceAll(it -> timed ? it : new Fix(Double.NaN, it.x(), it.y(), 5));
    Match match = match(fixes);
    assertOneRoute(match, 1400);
    assertThat(match.placement(40)).isEmpty();
    assertThat(match.matched()).isEqualTo(fixes.size() - count);
  }

  @Test
  void aTunnelGapAndRepeatedTimesLeaveOneRoute() {
    var fixes = new ArrayList<Fix>();
    for (Fix fix : zigzag().fixes(1, 3)) {
      if (fix.time() < 28 || fix.time() > 58) {
        fixes.add(new Fix(2 * Math.floor(fix.time() / 2), fix.x(), fix.y(), 5));
      }
    }
    assertOneRoute(match(fixes), 1400);
  }

  @ParameterizedTest
  @ValueSource(ints = {470, 500, 530, 600})
  void followsAUTurn(int at) {
    assertOneRoute(
        match(new Travel(100, 200).go(8, at, 200, 100, 200).fixes(1, 4)), 2 * (at - 100));
  }

  @Test
  void aWalkAcrossAFieldIsNotForcedOntoARoad() {
    Match match =
        match(
            new Travel(700, 1000)
                .go(1.4, 900, 1000, 900, 1300, 500, 1300, 500, 1000, 300, 1000)
                .fixes(1, 5));
    assertThat(match.routes())
        .hasSize(2)
        .allSatisfy(it -> assertThat(it.length()).isCloseTo(200, within(20.0)));
    assertThat(match.at(500)).isEmpty();
  }

  @Test
  void learnsThatATraceIsNoisierThanItSays() {
    var random = new Random(6);
    List<Fix> fixes = zigzag().fixes(1, 6);
    fixes.replaceAll(
        it ->
            new Fix(
                it.time(),
                it.x() + 20 * random.nextGaussian(),
                it.y() + 20 * random.nextGaussian(),
                5));
    Match match = match(fixes);
    assertThat(match.routes())
        .singleElement()
        .satisfies(it -> assertThat(it.length()).isCloseTo(1400, within(80.0)));
  }

  @Test
  void aCarKeepsToItsOwnCarriagewayThoughTheOtherIsNearer() {
    RoadNetwork roads =
        new Streets()
            .way("highway=motorway", 0, -9, 2000, -9)
            .way("highway=motorway", 2000, 5, 0, 5)
            .network();
    Match match =
        new TraceMatcher(roads)
            .match(new Travel(100, 0).go(30, 1900, 0).fixes(1, 7), Optional.empty());
    assertThat(match.routes())
        .singleElement()
        .satisfies(it -> assertThat(it.at(900).y()).isCloseTo(-9, within(0.1)));
  }

  @Test
  void oneFixIsEnough() {
    assertThat(
            match(List.of(new Fix(0, 50, 7, 5))).placement(0).orElseThrow().spot().distance(50, 0))
        .isLessThan(0.1);
  }

  /** On the grid's street, with 15 m of drift on each axis that lasts half a minute. */
  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8})
  void driftDuringALongStopAddsNoTrips(long seed) {
    List<Fix> fixes = new Travel(100, 0).go(8, 500, 0).stand(1500).go(8, 900, 0).fixes(1, seed);
    var random = new Random(seed);
    double keep = Math.exp(-1 / 30.0);
    double[] drift = {0, 0};
    for (int i = 50; i < 1550; i++) {
      Arrays.setAll(
          drift,
          axis -> keep * drift[axis] + 15 * Math.sqrt(1 - keep * keep) * random.nextGaussian());
      fixes.set(i, new Fix(i, 500 + drift[0], drift[1], 5));
    }
    assertOneRoute(match(fixes), 800);
  }

  @Test
  void aSlowWalkThereAndBackIsNoStop() {
    assertOneRoute(match(new Travel(100, 0).go(1, 250, 0, 100, 0, 250, 0).fixes(1, 1)), 450);
  }

  /** The left turn at (200, 0) is 300 m; round the block to the east it is 700 m. */
  @ParameterizedTest
  @CsvSource({
    "restriction=no_left_turn, 3, 70, 700",
    "restriction=only_straight_on, 2, 70, 700",
    "restriction=no_left_turn, 3, 25, 300",
    "'restriction=no_left_turn,except=psv;motorcar', 3, 70, 300",
    "restriction:hgv=no_left_turn, 3, 70, 300"
  })
  void aCarGoesRoundABannedTurnIfItHadTheTime(String tags, int to, double gap, double metres) {
    String street = "highway=residential";
    RoadNetwork roads =
        new Streets()
            .way(street, 0, 0, 200, 0)
            .way(street, 200, 0, 400, 0)
            .way(street, 200, 0, 200, 50, 200, 400)
            .way(street, 400, 0, 400, 50, 200, 50)
            .restriction(tags, 1, 200, 0, to)
            .network();
    List<Fix> fixes =
        List.of(
            new Fix(0, 0, 0, 5),
            new Fix(10, 100, 0, 5),
            new Fix(10 + gap, 200, 200, 5),
            new Fix(20 + gap, 200, 300, 5));
    assertOneRoute(new TraceMatcher(roads).match(fixes, Optional.of(Mode.CAR)), metres + 200);
    assertOneRoute(new TraceMatcher(roads).match(fixes, Optional.of(Mode.BICYCLE)), 500);
  }
}
