package org.swarmloc.chaos.simulation.sensors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.locationtech.jts.geom.Coordinate;
import org.swarmloc.chaos.simulation.world.Body;
import org.swarmloc.chaos.simulation.world.Terrain;
import org.swarmloc.estimators.site.Site;

class UwbChannelTest {
  private static final int TRIES = 2000;

  /** A wall along x = 5 with a door at y = 0, and a rack on the other side of the origin. */
  private static final String SITE =
      """
      {"type": "FeatureCollection", "units": "m", "features": [
      {"type": "Feature", "properties": {"kind": "wall", "loss": 8},
       "geometry": {"type": "LineString", "coordinates": [[5, -50], [5, 50]]}},
      {"type": "Feature", "properties": {"kind": "door"},
       "geometry": {"type": "LineString", "coordinates": [[5, -1], [5, 1]]}},
      {"type": "Feature", "properties": {"kind": "obstacle"}, "geometry":
       {"type": "Polygon", "coordinates": [[[-8, -1], [-6, -1], [-6, 1], [-8, 1], [-8, -1]]]}}]}
      """;

  private final UwbChannel channel = new UwbChannel(new Terrain(Site.parse("site", SITE)), 1);
  private final Random random = new Random(1);
  private final Body origin = body("a", 0, 0, 1);

  @Test
  void throughADoorARangeIsTheDistanceInSpacePlusBothOffsets() {
    assertThat(channel.offset("a")).isNotCloseTo(channel.offset("b"), within(0.01));
    assertThat(medianExcess(body("b", 12, 0, 6), 13)).isCloseTo(0, within(0.01));
  }

  @Test
  void aWallAddsAnErrorThatLastsWhileBothEndsRestAndDiffersElsewhere() {
    Body behind = body("b", 8, 6, 1);
    double excess = medianExcess(behind, 10);
    assertThat(excess).isGreaterThan(0.05).isCloseTo(medianExcess(behind, 10), within(0.02));
    DoubleSummaryStatistics elsewhere =
        IntStream.range(4, 14)
            .mapToDouble(y -> medianExcess(body("b", 8, y, 1), Math.hypot(8, y)))
            .summaryStatistics();
    assertThat(elsewhere.getMin()).isPositive().isLessThan(elsewhere.getMax() - 0.1);
  }

  @Test
  void aRackBlocksALowPathButNotOneToTheCeiling() {
    assertThat(medianExcess(body("b", -9, 0, 1), 9)).isGreaterThan(0.05);
    assertThat(medianExcess(body("b", -9, 0, 13), 15)).isCloseTo(0, within(0.01));
  }

  @Test
  void exchangesFailMoreOftenWithDistanceAndWalls() {
    assertThat(ranges(body("b", 0, 5, 1)).length).isBetween(1850, 1950);
    assertThat(ranges(body("b", 0, 50, 1)).length).isBetween(850, 1050);
    assertThat(ranges(body("b", 30, 40, 1)).length).isLessThan(30);
  }

  @Test
  void aFewRangesAreWild() {
    assertThat(Arrays.stream(ranges(body("b", 0, 5, 1))).filter(range -> range > 6).count())
        .isBetween(5L, 35L);
  }

  private double medianExcess(Body other, double distance) {
    double[] ranges = ranges(other);
    return ranges[ranges.length / 2] - distance - channel.offset("a") - channel.offset(other.id());
  }

  private double[] ranges(Body other) {
    return Stream.generate(() -> channel.range(origin, other, random))
        .limit(TRIES)
        .flatMapToDouble(OptionalDouble::stream)
        .sorted()
        .toArray();
  }

  private static Body body(String id, double x, double y, double height) {
    return new Body(id, new Coordinate(x, y), height, 0);
  }
}
