package org.swarmloc.estimators.fusion;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.swarmloc.estimators.model.Pose;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.estimators.world.Hall;
import org.swarmloc.estimators.world.Rows;
import org.swarmloc.estimators.world.Track;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;

/** A node that has nothing but fixes from satellites. */
class SatelliteFixesTest {
  private final Random random = new Random(1);

  /** With latitude and longitude, and the site's metres that the runtime adds. */
  private static Measurement fix(double time, double x, double y) {
    var row = Rows.fix(time, Hall.TAG, x, y, 4).toBuilder();
    row.getFixBuilder().setLat(50 + y / 111_200).setLon(8 + x / 71_500);
    return row.build();
  }

  private List<Measurement> fixes(DoubleFunction<Pose> path, int seconds, int period) {
    var rows = new ArrayList<Measurement>();
    for (int time = 0; time <= seconds; time += period) {
      Pose at = path.apply(time);
      rows.add(fix(time, at.x() + 2 * random.nextGaussian(), at.y() + 2 * random.nextGaussian()));
    }
    return rows;
  }

  private static void assertFollows(
      Track track, DoubleFunction<Pose> path, double metres, int but) {
    for (List<Estimate> estimates : track.both()) {
      assertThat(estimates)
          .isNotEmpty()
          .filteredOn(it -> Track.score(List.of(it), path).rmse() > metres)
          .extracting(Estimate::getTime)
          .hasSizeLessThanOrEqualTo(but);
    }
  }

  @ParameterizedTest
  @CsvSource({"14, 30, 2", "30, 10, 3", "14, 1, 6", "6, 60, 2"})
  void aPhoneOfNoKindRestsRidesAndRests(double speed, int period, int missed) {
    DoubleFunction<Pose> path =
        time ->
            new Pose(
                speed * Math.min(180, Math.max(0, time - 120)),
                speed * Math.min(180, Math.max(0, time - 300)),
                0,
                0);

    assertFollows(Track.of(Site.empty(), fixes(path, 600, period)), path, 40, missed);
  }

  @ParameterizedTest
  @CsvSource({"30, 5", "30, 20", "6, 5"})
  void fixesOnTheOtherSideOfTheGlobeAreRefused(int from, int count) {
    DoubleFunction<Pose> path = time -> new Pose(1.3 * time, 0, 0, 0);
    List<Measurement> rows = fixes(path, 70, 1);
    for (int time = from; time < from + count; time++) {
      rows.set(time, fix(time, -570_000, -5_500_000));
    }

    assertFollows(Track.of(Site.empty(), rows), path, 40, 0);
  }

  @Test
  void aFirstFixThatWasFarOffIsSoonGivenUp() {
    DoubleFunction<Pose> path = time -> new Pose(1.3 * time, 0, 0, 0);
    List<Measurement> rows = fixes(path, 40, 1);
    rows.set(0, fix(0, -570_000, -5_500_000));

    assertFollows(Track.of(Site.empty(), rows).from(5), path, 15, 0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"asset", "person", "vehicle"})
  void repeatsOfOneErrorDoNotAverageItAway(String kind) {
    var rows = new ArrayList<Measurement>();
    for (int time = 0; time < 300; time++) {
      rows.add(fix(time, 3, -2));
    }

    for (List<Estimate> estimates : Track.of(TeamTest.siteOf(kind), rows).both()) {
      assertThat(estimates).hasSize(300).allMatch(it -> Math.sqrt(it.getCovXx()) > 1);
    }
  }
}
