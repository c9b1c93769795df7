package org.swarmloc.estimators.fusion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.UnaryOperator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.swarmloc.estimators.Filters;
import org.swarmloc.estimators.model.Pose;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.estimators.world.Hall;
import org.swarmloc.estimators.world.Hall.Sensor;
import org.swarmloc.estimators.world.Score;
import org.swarmloc.estimators.world.Track;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;

/** The errors do not depend on where a site lies, nor much on how large or slow it is. */
class InvarianceTest {
  /** A change of the site's frame. */
  enum Change {
    TURNED(
        at ->
            new Pose(
                0.6 * at.x() - 0.8 * at.y(),
                0.8 * at.x() + 0.6 * at.y(),
                at.z(),
                at.heading() + Math.atan2(0.8, 0.6))),
    MIRRORED(at -> new Pose(at.x(), -at.y(), at.z(), -at.heading())),
    MOVED(at -> new Pose(at.x() + 300_000, at.y() - 300_000, at.z(), at.heading()));

    @SuppressWarnings("ImmutableEnumChecker")
    final UnaryOperator<Pose> of;

    Change(UnaryOperator<Pose> of) {
      this.of = of;
    }
  }

  private static final Hall HALL = Hall.standard();

  private static Hall changed(UnaryOperator<Pose> change, String profile) {
    return new Hall(HALL.anchors().stream().map(change).toList(), profile);
  }

  /** In a mirror, angles turn the other way. */
  private static Measurement mirrored(Measurement row) {
    var mirrored = row.toBuilder();
    if (row.hasAoa()) {
      mirrored.getAoaBuilder().setAzimuth(-row.getAoa().getAzimuth());
    } else if (row.hasBearing()) {
      mirrored.getBearingBuilder().setAzimuth(-row.getBearing().getAzimuth());
    }
    return mirrored.build();
  }

  @ParameterizedTest
  @EnumSource
  void aRecordingThatIsTurnedMirroredOrMovedGivesTheSameErrors(Sensor sensor) {
    List<Measurement> rows = HALL.record(sensor, Hall::lap, 20, 1);
    Track plain = Track.of(HALL.site(), rows).from(2);

    for (Change change : Change.values()) {
      var seen =
          change == Change.MIRRORED ? rows.stream().map(InvarianceTest::mirrored).toList() : rows;
      Track track = Track.of(changed(change.of, HALL.profile()).site(), seen).from(2);
      for (int which = 0; which < 2; which++) {
        Score expected = Track.score(plain.both().get(which), Hall::lap);
        Score found = Track.score(track.both().get(which), time -> change.of.apply(Hall.lap(time)));
        assertThat(found.rmse() / expected.rmse()).as("%s", change).isCloseTo(1, within(0.05));
        assertThat(found.varianceRatio() / expected.varianceRatio())
            .as("%s", change)
            .isCloseTo(1, within(0.1));
      }
    }
  }

  /** Ranges alone, with every length, the noise too, and every time multiplied. */
  private static Score scaled(double larger, double slower) {
    UnaryOperator<Pose> grown =
        at -> new Pose(larger * at.x(), larger * at.y(), larger * at.z(), 0);
    Hall hall = changed(grown, "'height':" + larger);
    DoubleFunction<Pose> path = time -> grown.apply(Hall.lap(time / slower));
    var rows = hall.record(Sensor.RANGE, path, 120 * slower, 0.25 * slower, 0.1 * larger, 1);
    Site site = hall.site();
    List<Estimate> live = Track.feed(Filters.standard().create(site, Hall.TAG, 1), site, rows);
    return Track.score(live.stream().filter(it -> it.getTime() > 20 * slower).toList(), path);
  }

  @ParameterizedTest
  @CsvSource({"10, 1", "1, 10"})
  void rangesTenTimesLargerOrSlowerGiveErrorsToScale(double larger, double slower) {
    Score score = scaled(larger, slower);

    assertThat(score.rmse() / larger / scaled(1, 1).rmse()).as("%s", score).isBetween(0.7, 1.3);
    assertThat(score.coverage95()).isGreaterThan(0.85);
  }
}
