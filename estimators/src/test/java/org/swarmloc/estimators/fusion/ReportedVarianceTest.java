package org.swarmloc.estimators.fusion;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.swarmloc.estimators.Filters;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.estimators.world.Hall;
import org.swarmloc.estimators.world.Hall.Sensor;
import org.swarmloc.estimators.world.Track;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;

/**
 * Many short runs, each with radios of its own, whose errors are of the kinds that are modelled.
 */
class ReportedVarianceTest {
  private static final Hall HALL = Hall.standard();

  /** In seconds: a walker's multipath error keeps 1/e of itself after this long. */
  private static final double LASTING = 2;

  /** Adds to each anchor's readings an offset, and an error that changes slowly. */
  private static List<Measurement> withLastingErrors(
      List<Measurement> rows, double size, Random random) {
    double[] offsets = random.doubles(6).map(unused -> size * random.nextGaussian()).toArray();
    double[] lasting = random.doubles(6).map(unused -> size * random.nextGaussian()).toArray();
    double kept = Math.exp(-0.25 / LASTING);
    var changed = new ArrayList<Measurement>();
    double time = 0;
    for (Measurement row : rows) {
      for (int a = 0; a < lasting.length && row.getTime() > time; a++) {
        lasting[a] = kept * lasting[a] + size * Math.sqrt(1 - kept * kept) * random.nextGaussian();
      }
      time = row.getTime();
      String peer =
          row.getRange().getPeer()
              + row.getTdoa().getPeer()
              + row.getAoa().getPeer()
              + row.getBearing().getPeer();
      int a = peer.charAt(1) - '0';
      double error = offsets[a] + lasting[a];
      var next = row.toBuilder();
      switch (row.getTypeCase()) {
        case RANGE -> next.getRangeBuilder().setRange(row.getRange().getRange() + error);
        case TDOA ->
            next.getTdoaBuilder()
                .setDifference(row.getTdoa().getDifference() + error - offsets[0] - lasting[0]);
        case AOA -> next.getAoaBuilder().setAzimuth(row.getAoa().getAzimuth() + error);
        default -> next.getBearingBuilder().setAzimuth(row.getBearing().getAzimuth() + lasting[a]);
      }
      changed.add(next.build());
    }
    return changed;
  }

  @ParameterizedTest
  @EnumSource(names = {"RANGE", "BEARING"})
  void theReportedVarianceIsCloseToTheTrueOne(Sensor sensor) {
    assertThat(varianceRatio(sensor)).isBetween(0.8, 1.5);
  }

  /**
   * These antennas are far better than the least lasting error that the filter will believe of one.
   */
  @Test
  void fineAnglesOfArrivalErrOnTheSafeSide() {
    assertThat(varianceRatio(Sensor.AOA)).isBetween(0.8, 3.0);
  }

  @Test
  void timeDifferencesAreAtMostALittleTooSure() {
    assertThat(varianceRatio(Sensor.TDOA)).isBetween(0.7, 1.5);
  }

  private static double varianceRatio(Sensor sensor) {
    Site site = HALL.site();
    var all = new ArrayList<Estimate>();
    for (int seed = 0; seed < 8; seed++) {
      var rows = HALL.record(sensor, Hall::lap, 60, seed);
      rows = withLastingErrors(rows, sensor.noise, new Random(100 + seed));
      Track.feed(Filters.standard().create(site, Hall.TAG, 1), site, rows).stream()
          .filter(it -> it.getTime() > 15)
          .forEach(all::add);
    }

    return Track.score(all, Hall::lap).varianceRatio();
  }
}
