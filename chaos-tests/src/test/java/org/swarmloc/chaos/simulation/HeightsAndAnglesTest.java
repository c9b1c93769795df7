package org.swarmloc.chaos.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.GeometryFactory;
import org.swarmloc.chaos.simulation.scenarios.Scenario;
import org.swarmloc.estimators.site.Anchor;
import org.swarmloc.estimators.site.PlanFeature;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Measurement;

/** The rows are checked against the truth and the site that users get. */
class HeightsAndAnglesTest {
  private static final Simulation WAREHOUSE = Scenario.WAREHOUSE.start(45, 1);
  private static final Site SITE = WAREHOUSE.site();
  private static final List<Tick> SHIFT = run(WAREHOUSE, 180);

  @Test
  void aTimeDifferenceIsTheWayToThePeerLessTheWayToTheReference() {
    double error =
        medianError(
            Measurement::hasTdoa,
            (tick, row) -> {
              Coordinate tag = place(tick, row.getNode());
              return row.getTdoa().getDifference()
                  - tag.distance3D(anchor(row.getTdoa().getPeer()))
                  + tag.distance3D(anchor(row.getTdoa().getReference()));
            });
    assertThat(error).isBetween(0.05, 0.4);
  }

  /** Turned a quarter and rolled over, an anchor's x points north, its y east and its z down. */
  @Test
  void anAngleOfArrivalIsInTheAxesOfItsAnchor() {
    double azimuth =
        medianError(
            Measurement::hasAoa,
            (tick, row) -> {
              Coordinate tag = place(tick, row.getNode());
              Coordinate from = anchor(row.getAoa().getPeer());
              return turn(row.getAoa().getAzimuth() - Math.atan2(tag.x - from.x, tag.y - from.y));
            });
    double elevation =
        medianError(
            Measurement::hasAoa,
            (tick, row) -> {
              Coordinate tag = place(tick, row.getNode());
              Coordinate from = anchor(row.getAoa().getPeer());
              return row.getAoa().getElevation() - Math.atan2(from.z - tag.z, tag.distance(from));
            });
    assertThat(List.of(azimuth, elevation)).allSatisfy(it -> assertThat(it).isBetween(0.01, 0.15));
  }

  @Test
  void aBearingCountsFromTheWayThatAForkliftDrives() {
    double error =
        medianError(
            Measurement::hasBearing,
            (tick, row) -> {
              Coordinate at = place(tick, row.getNode());
              Coordinate before =
                  place(SHIFT.get(Math.max(0, SHIFT.indexOf(tick) - 1)), row.getNode());
              Coordinate seen = place(tick, row.getBearing().getPeer());
              return at.distance(before) < 0.05
                  ? Double.NaN
                  : turn(
                      row.getBearing().getAzimuth()
                          + Math.atan2(at.y - before.y, at.x - before.x)
                          - Math.atan2(seen.y - at.y, seen.x - at.x));
            });
    assertThat(error).isBetween(0.01, 0.15);
  }

  @Test
  void palletsStartInRacksOnEveryLevel() {
    List<Tick.Truth> pallets =
        SHIFT.get(0).truths().stream().filter(it -> it.node().startsWith("pallet-")).toList();
    for (Tick.Truth pallet : pallets) {
      var point = new GeometryFactory().createPoint(new Coordinate(pallet.x(), pallet.y()));
      assertThat(SITE.plan(PlanFeature.Rack.class))
          .filteredOn(rack -> rack.geometry().contains(point))
          .hasSize(1);
    }
    assertThat(pallets.stream().map(Tick.Truth::z).distinct()).hasSize(3);
  }

  @Test
  void aFirefighterGoesDownOnTheTopFloorOfABuildingOfWhichTheSiteKnowsNothing() {
    Simulation fire = Scenario.FIREGROUND.start(10, 1);
    assertThat(fire.site().plan()).isEmpty();
    assertThat(fire.site().anchors()).isEmpty();
    List<Tick> ticks = run(fire, 300);
    Tick call =
        ticks.stream()
            .filter(tick -> tick.measurements().stream().anyMatch(Measurement::hasSos))
            .findFirst()
            .orElseThrow();
    assertThat(place(call, "l1-search").z).isCloseTo(2 * 3.5 + 0.3, within(1e-6));
    assertThat(ticks)
        .anyMatch(tick -> place(tick, "r1-lead").distance3D(place(call, "l1-search")) < 3);
    assertThat(ticks.stream().flatMap(tick -> tick.measurements().stream()))
        .filteredOn(row -> row.hasTelemetry() && row.getTelemetry().getValue() < 100)
        .extracting(Measurement::getNode)
        .containsOnly("e1-nozzle");
  }

  private static double medianError(
      Predicate<Measurement> wanted, ToDoubleBiFunction<Tick, Measurement> error) {
    double[] errors =
        SHIFT.stream()
            .flatMapToDouble(
                tick ->
                    tick.measurements().stream()
                        .filter(wanted)
                        .mapToDouble(row -> Math.abs(error.applyAsDouble(tick, row))))
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    assertThat(errors).hasSizeGreaterThan(10);
    return errors[errors.length / 2];
  }

  private static double turn(double radians) {
    return Math.IEEEremainder(radians, 2 * Math.PI);
  }

  private static Coordinate anchor(String id) {
    Anchor anchor = SITE.anchor(id).orElseThrow();
    return new Coordinate(
        anchor.position().orElseThrow().x(),
        anchor.position().orElseThrow().y(),
        anchor.height().orElseThrow());
  }

  private static Coordinate place(Tick tick, String node) {
    Tick.Truth truth =
        tick.truths().stream().filter(it -> it.node().equals(node)).findAny().orElseThrow();
    return new Coordinate(truth.x(), truth.y(), truth.z());
  }

  private static List<Tick> run(Simulation simulation, double seconds) {
    return Stream.generate(simulation::next).takeWhile(tick -> tick.time() <= seconds).toList();
  }
}
