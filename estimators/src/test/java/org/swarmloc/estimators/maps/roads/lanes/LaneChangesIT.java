package org.swarmloc.estimators.maps.roads.lanes;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.swarmloc.estimators.maps.roads.lanes.state.SavedLane;
import org.swarmloc.protocol.Measurement;

class LaneChangesIT {
  /** The two drivers of the thesis. It prints the figures of docs/roads.md. */
  @ParameterizedTest
  @CsvSource({"2.14, 0.43, 4.0, 0.93, 0.8", "2.93, 0.87, 2.1, 0.75, 0.45"})
  void findsLaneChangesAmongCurvesWithATiltedPhone(
      double gap, double sigma, double rate, double leastF1, double leastRight) {
    int drives = 10;
    double hits = 0;
    int found = 0;
    int real = 0;
    double live = 0;
    double afterwards = 0;
    for (int seed = 100; seed < 100 + drives; seed++) {
      var drive = new Motorway(gap, sigma, rate, seed);
      var lane = new DrivingLane(SavedLane.getDefaultInstance());
      for (Measurement row : drive.rows) {
        if (row.hasImu()) {
          lane.sense(row.getTime(), row.getImu());
        } else {
          lane.follow(row.getTime(), drive.roads, 0, 28);
          live +=
              lane.at(row.getTime(), 3).orElseThrow()
                      == drive.lanes[(int) Math.round(row.getTime())]
                  ? 1
                  : 0;
        }
      }
      afterwards +=
          IntStream.range(0, Motorway.SECONDS)
              .filter(t -> lane.at(t, 3).orElseThrow() == drive.lanes[t])
              .count();
      hits +=
          drive.changes.stream()
              .filter(it -> lane.changes().stream().anyMatch(seen -> isSame(it, seen)))
              .count();
      found += lane.changes().size();
      real += drive.changes.size();
    }
    double f1 = 2 * hits / (found + real);
    double seconds = drives * Motorway.SECONDS;
    System.out.printf(
        "%d lane changes: precision %.3f, recall %.3f, F1 %.3f; right lane %.3f live, %.3f afterwards%n",
        real, hits / found, hits / real, f1, live / seconds, afterwards / seconds);
    assertThat(f1).isGreaterThan(leastF1);
    assertThat(afterwards / seconds).isGreaterThan(leastRight);
  }

  private static boolean isSame(LaneChange real, LaneChange seen) {
    return real.direction() == seen.direction() && Math.abs(real.time() - seen.time()) < 1.5;
  }
}
