package org.swarmloc.estimators.maps.roads.lanes;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.swarmloc.estimators.Filter;
import org.swarmloc.estimators.FilterFactory;
import org.swarmloc.estimators.Filters;
import org.swarmloc.estimators.maps.roads.RoadNetwork;
import org.swarmloc.estimators.maps.roads.Streets;
import org.swarmloc.estimators.maps.roads.lanes.state.SavedLane;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Measurement;

class DrivingLaneTest {
  @ParameterizedTest
  @CsvSource({"-30, 2", "30, 1"})
  void aLaneThatJoinsOnTheRightMovesTheCountOn(double rampY, int expected) {
    RoadNetwork roads =
        new Streets()
            .way("highway=motorway,lanes=2", 0, 0, 500, 0)
            .way("highway=motorway,lanes=3", 500, 0, 900, 0)
            .way("highway=motorway_link", 300, rampY, 500, 0)
            .network();
    var lane = new DrivingLane(SavedLane.getDefaultInstance());
    lane.sense(0, Measurement.Imu.getDefaultInstance());
    lane.follow(0, roads, 0, 28);
    lane.follow(1, roads, 2, 28);
    assertThat(lane.at(1, 3)).hasValue(expected);
  }

  @Test
  void theDefaultFilterGivesTheLaneAndKeepsItThroughCheckpoints() {
    var drive = new Motorway(2.14, 0.43, 4, 1);
    Site site = Site.empty().tiedTo(51, 4);
    FilterFactory filters = Filters.standard().withRoads(drive.roads);
    Filter filter = filters.create(site, "car", 1);
    Filter restored = filters.create(site, "car", 1);
    filter.remember(Double.POSITIVE_INFINITY);
    for (Measurement row : drive.rows.subList(0, drive.rows.size() / 6)) {
      filter.update(row);
      restored.update(row);
      if (row.hasFix()) {
        restored = filters.restore(site, restored.save());
        assertThat(restored.estimate(row.getTime())).isEqualTo(filter.estimate(row.getTime()));
      }
    }
    assertThat(
            IntStream.range(0, 190)
                .filter(t -> filter.smoothed(t).orElseThrow().getLane() == drive.lanes[t])
                .count())
        .isGreaterThan(160);
  }
}
