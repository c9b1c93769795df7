package org.swarmloc.estimators.fusion;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.function.DoubleFunction;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.swarmloc.estimators.Filter;
import org.swarmloc.estimators.Filters;
import org.swarmloc.estimators.model.Pose;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.estimators.world.Hall;
import org.swarmloc.estimators.world.Hall.Sensor;
import org.swarmloc.estimators.world.Score;
import org.swarmloc.estimators.world.Track;
import org.swarmloc.protocol.Measurement;

/** What holds for a node that has one kind of sensor, whichever that is. */
class EachSensorTest {
  private static final Hall HALL = Hall.standard();
  private static final Site SITE = HALL.site();

  @ParameterizedTest
  @EnumSource
  void aNodeStartsWithNoFixAndGainsByHindsight(Sensor sensor) {
    Track track = Track.of(SITE, HALL.record(sensor, Hall::lap, 40, 1));
    assertThat(track.live().get(0).getTime()).isLessThan(2);

    Score live = Track.score(track.from(3).live(), Hall::lap);
    Score smoothed = Track.score(track.from(3).smoothed(), Hall::lap);
    assertThat(live.rmse()).isLessThan(0.5);
    assertThat(live.coverage95()).isGreaterThan(0.85);
    assertThat(smoothed.rmse()).isLessThan(live.rmse());
    assertThat(smoothed.coverage95()).isGreaterThan(0.85);
  }

  @ParameterizedTest
  @EnumSource
  void aNodeThatIsCarriedOffIsFoundAgainAndItsPastStaysWhereItWas(Sensor sensor) {
    DoubleFunction<Pose> path = time -> Hall.lap(time < 20 ? time : time + 15);
    Track track = Track.of(SITE, HALL.record(sensor, path, 40, 2));

    for (Track part : List.of(track.between(3, 19), track.from(25))) {
      double live = Track.score(part.live(), path).rmse();
      assertThat(live).isLessThan(0.6);
      assertThat(Track.score(part.smoothed(), path).rmse()).isLessThan(1.2 * live);
    }
  }

  @ParameterizedTest
  @EnumSource
  void wildReadingsDoNotMakeHindsightWorseThanLive(Sensor sensor) {
    List<Measurement> rows = HALL.record(sensor, Hall::lap, 40, 3);
    List<Measurement> wild = HALL.record(sensor, Hall::lap, 40, 0.25, 30 * sensor.noise, 4);
    var random = new Random(5);
    for (int i = 0; i < rows.size(); i++) {
      rows.set(i, (random.nextInt(10) == 0 ? wild : rows).get(i));
    }
    Track track = Track.of(SITE, rows).from(3);

    double live = Track.score(track.live(), Hall::lap).rmse();
    assertThat(live).isLessThan(0.8);
    assertThat(Track.score(track.smoothed(), Hall::lap).rmse()).isLessThan(1.2 * live);
  }

  @ParameterizedTest
  @EnumSource
  void savingAndRestoringChangesNothing(Sensor sensor) {
    assertRestoringChangesNothing(SITE, HALL.record(sensor, Hall::lap, 15, 6));
  }

  /** Restores after each of the first rows, while the node is still being found, and later on. */
  static void assertRestoringChangesNothing(Site site, List<Measurement> rows) {
    Filter steady = Filters.standard().create(site, Hall.TAG, 1);
    Filter restored = Filters.standard().create(site, Hall.TAG, 1);
    for (int i = 0; i < rows.size(); i++) {
      if (i < 12 || i % 17 == 0) {
        restored = Filters.standard().restore(site, restored.save());
      }
      List<Measurement> row = List.of(rows.get(i));
      assertThat(Track.feed(restored, site, row))
          .as("after row %d", i)
          .isEqualTo(Track.feed(steady, site, row));
    }
  }
}
