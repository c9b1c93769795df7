package org.swarmloc.estimators.maps.plan;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.swarmloc.estimators.site.Site;

class SightLinesTest {
  /** A wall along x = 5 with a door from y = 4 to 5, and a rack from x = 7 to 8, up to y = 2. */
  private static final Site SITE =
      Site.parse(
          "test",
          """
          {"type": "FeatureCollection", "units": "m", "features": [
            {"type": "Feature", "properties": {"kind": "wall"},
             "geometry": {"type": "LineString", "coordinates": [[5, 0], [5, 10]]}},
            {"type": "Feature", "properties": {"kind": "door"},
             "geometry": {"type": "LineString", "coordinates": [[5, 4], [5, 5]]}},
            {"type": "Feature", "properties": {"kind": "obstacle"},
             "geometry": {"type": "Polygon", "coordinates": [[[7, 0], [8, 0], [8, 2], [7, 2], [7, 0]]]}}]}
          """);

  @ParameterizedTest
  @CsvSource({"0, 8, 1", "0, 4.5, 0", "0, 1, 2", "0, 12, 0", "1, 1, 0"})
  void countsWallsAndObstaclesButNotDoorsOrOtherFloors(int floor, double y, double barriers) {
    assertThat(SightLines.of(SITE).barriers(floor, 0, y, 10, y)).isEqualTo(barriers);
  }
}
