package org.swarmloc.chaos.simulation;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.swarmloc.chaos.simulation.scenarios.Scenario;
import org.swarmloc.estimators.site.PlanFeature;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.SkippedRow;
import org.swarmloc.protocol.files.MeasurementLog;

class ScenariosTest {
  private static final GeometryFactory GEOMETRY = new GeometryFactory();

  /** Judged against the site that users get, and not against the simulator's own barriers. */
  @ParameterizedTest
  @CsvSource({"RESPONDERS, 12, 1", "RESPONDERS, 12, 2", "WAREHOUSE, 50, 1", "NO_BREADCRUMBS, 4, 1"})
  void nobodyCrossesAWallExceptByADoorAndOnlyPalletsEnterRacks(
      Scenario scenario, int nodes, long seed) {
    Simulation simulation = scenario.start(nodes, seed);
    Site site = simulation.site();
    Geometry doors = union(site, PlanFeature.Door.class).buffer(0.001);
    List<Tick> ticks = run(simulation, 330);
    int passages = 0;
    for (int node = 0; node < nodes; node++) {
      Geometry track = track(ticks, node);
      Geometry crossings = track.intersection(union(site, PlanFeature.Wall.class));
      assertThat(crossings.isEmpty() || doors.covers(crossings)).as("%s", crossings).isTrue();
      if (!ticks.get(0).truths().get(node).node().startsWith("pallet-")) {
        assertThat(track.intersects(union(site, PlanFeature.Obstacle.class))).isFalse();
      }
      passages += crossings.getNumPoints();
      Coordinate[] points = track.getCoordinates();
      for (int i = 1; i < points.length; i++) {
        assertThat(points[i].distance(points[i - 1])).isLessThan(0.25);
      }
    }
    assertThat(passages > 20).isEqualTo(scenario != Scenario.WAREHOUSE);
  }

  @ParameterizedTest
  @EnumSource
  void theSeedAloneDecidesTheTicks(Scenario scenario) {
    int nodes = scenario == Scenario.CALLOUT ? 20 : 30;
    List<Tick> first = run(scenario.start(nodes, 7), 10);
    assertThat(run(scenario.start(nodes, 7), 10)).isEqualTo(first);
    assertThat(run(scenario.start(nodes, 8), 10)).isNotEqualTo(first);
  }

  @ParameterizedTest
  @EnumSource
  void theLogHoldsExactlyTheStreamedRows(Scenario scenario, @TempDir Path folder)
      throws IOException {
    Recording.write(scenario.start(12, 1), 60, folder);
    List<SkippedRow> skipped = new ArrayList<>();
    try (var log = MeasurementLog.read(List.of(folder.resolve("log.csv")), skipped::add)) {
      assertThat(log).containsExactlyElementsOf(rows(run(scenario.start(12, 1), 60)).toList());
    }
    assertThat(skipped).isEmpty();
    assertThat(Site.read(folder.resolve("site.geojson")).anchors())
        .isEqualTo(scenario.start(12, 1).site().anchors());
  }

  @ParameterizedTest
  @CsvSource({
    "RESPONDERS, 1",
    "RESPONDERS, 1000",
    "WAREHOUSE, 1",
    "WAREHOUSE, 2",
    "WAREHOUSE, 10000"
  })
  void hasAsManyNodesAsAskedFor(Scenario scenario, int nodes) {
    List<Tick> ticks = run(scenario.start(nodes, 1), 1);
    assertThat(ticks.get(0).truths().stream().map(Tick.Truth::node).distinct().count())
        .isEqualTo(nodes);
    assertThat(rows(ticks).filter(Measurement::hasRange).count()).isGreaterThan(nodes / 10);
  }

  @ParameterizedTest
  @EnumSource(names = {"RESPONDERS", "WAREHOUSE"})
  void nodesLeaveAndReturnAndAreUnheardWhileAway(Scenario scenario) {
    Set<String> left = new HashSet<>();
    int returns = 0;
    for (Tick tick : run(scenario.start(12, 1), 400)) {
      List<String> off =
          tick.truths().stream().filter(truth -> !truth.on()).map(Tick.Truth::node).toList();
      for (Measurement row : tick.measurements()) {
        if (row.hasLeave()) {
          left.add(row.getNode());
        } else {
          returns += row.hasJoin() && left.remove(row.getNode()) ? 1 : 0;
          assertThat(off.contains(row.getNode()) || off.contains(row.getRange().getPeer()))
              .isFalse();
        }
      }
    }
    assertThat(returns).isPositive();
  }

  @ParameterizedTest
  @CsvSource({"1", "2", "3"})
  void aResponderGoesDownWithinAMinuteAndAnotherDropsOut(long seed) {
    List<Tick> ticks = run(Scenario.RESPONDERS.start(12, seed), 120);
    List<Measurement> calls = rows(ticks).filter(Measurement::hasSos).toList();
    assertThat(calls).singleElement().matches(sos -> sos.getTime() < 60);
    assertThat(ticks.stream().filter(tick -> tick.time() > calls.get(0).getTime() - 4))
        .extracting(tick -> truth(tick, calls.get(0).getNode()))
        .containsOnly(truth(ticks.get(ticks.size() - 1), calls.get(0).getNode()));
    assertThat(ticks)
        .extracting(tick -> truth(tick, "e1-backup").on())
        .containsSubsequence(true, false, true);
  }

  @Test
  void respondersDeepInsideHavePeersButNeitherAnchorsNorSatellites() {
    Simulation simulation = Scenario.RESPONDERS.start(12, 1);
    List<Measurement> deep =
        run(simulation, 180).stream()
            .filter(tick -> truth(tick, "e1-lead").x() > 33 && truth(tick, "e1-lead").y() < 8)
            .flatMap(tick -> tick.measurements().stream())
            .filter(row -> row.getNode().equals("e1-lead"))
            .toList();
    var byAnchor =
        deep.stream()
            .filter(Measurement::hasRange)
            .collect(
                groupingBy(
                    row -> simulation.site().anchor(row.getRange().getPeer()).isPresent(),
                    counting()));
    assertThat(byAnchor.get(false)).isGreaterThan(3 * byAnchor.getOrDefault(true, 0L));
    assertThat(deep).noneMatch(Measurement::hasFix);
  }

  @Test
  void aCalloutRefusesMoreEnginesThanCanPark() {
    assertThatThrownBy(() -> Scenario.CALLOUT.start(21, 1)).hasMessageContaining("1 to 20");
  }

  @Test
  void mostPalletsRestAndBlinkSeldom() {
    List<Tick> ticks = run(Scenario.WAREHOUSE.start(300, 1), 120);
    var blinks =
        rows(ticks)
            .collect(groupingBy(Measurement::getNode, mapping(Measurement::getTime, toSet())));
    List<String> resting =
        ticks.get(0).truths().stream()
            .filter(ticks.get(ticks.size() - 1).truths()::contains)
            .map(Tick.Truth::node)
            .toList();
    assertThat(resting).hasSizeBetween(260, 285);
    assertThat(resting).allSatisfy(id -> assertThat(blinks.get(id)).hasSizeBetween(10, 20));
  }

  private static List<Tick> run(Simulation simulation, double seconds) {
    return Stream.generate(simulation::next).takeWhile(tick -> tick.time() <= seconds).toList();
  }

  private static Stream<Measurement> rows(List<Tick> ticks) {
    return ticks.stream().flatMap(tick -> tick.measurements().stream());
  }

  private static Tick.Truth truth(Tick tick, String node) {
    return tick.truths().stream().filter(t -> t.node().equals(node)).findAny().orElseThrow();
  }

  private static Geometry track(List<Tick> ticks, int node) {
    return GEOMETRY.createLineString(
        IntStream.range(0, ticks.size())
            .mapToObj(i -> ticks.get(i).truths().get(node))
            .map(truth -> new Coordinate(truth.x(), truth.y()))
            .toArray(Coordinate[]::new));
  }

  private static Geometry union(Site site, Class<? extends PlanFeature> kind) {
    return GEOMETRY.buildGeometry(site.plan(kind).stream().map(PlanFeature::geometry).toList());
  }
}
