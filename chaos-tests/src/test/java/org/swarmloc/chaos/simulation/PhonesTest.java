package org.swarmloc.chaos.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.swarmloc.chaos.simulation.scenarios.Scenario;
import org.swarmloc.estimators.sensors.barometer.Altimeter;
import org.swarmloc.estimators.sensors.barometer.state.SavedAltimeter;
import org.swarmloc.estimators.site.PlanFeature;
import org.swarmloc.protocol.Measurement;

class PhonesTest {
  private final Simulation simulation = Scenario.PHONES.start(4, 1);

  @Test
  void peopleChangeFloorOnTheStairsAndTheirBarometersShowItThroughTheWeather() {
    Envelope stairs =
        simulation.site().plan(PlanFeature.Stairs.class).get(0).geometry().getEnvelopeInternal();
    List<Tick.Truth> first = simulation.next().truths();
    List<Tick.Truth> before = first;
    Map<String, Altimeter> altimeters = new HashMap<>();
    Map<String, Double> heights = new HashMap<>();
    Map<String, Double> offsets = new HashMap<>();
    int changes = 0;
    int checks = 0;
    for (Tick tick = simulation.next(); tick.time() < 600; tick = simulation.next()) {
      for (Measurement row : tick.measurements()) {
        if (row.hasPressure()) {
          altimeters
              .computeIfAbsent(
                  row.getNode(), node -> new Altimeter(SavedAltimeter.getDefaultInstance()))
              .add(row.getTime(), row.getPressure().getHpa(), true)
              .ifPresent(height -> heights.put(row.getNode(), height));
        }
      }
      for (int i = 0; i < first.size(); i++) {
        Tick.Truth now = tick.truths().get(i);
        Double height = heights.get(now.node());
        if (now.floor() != before.get(i).floor()) {
          changes++;
          assertThat(stairs.contains(new Coordinate(now.x(), now.y()))).isTrue();
        } else if (height != null && now.x() > 20) {
          checks++;
          // Far from the stairs, what is left over has grown by less than half a storey.
          double offset = height - 3.5 * now.floor();
          assertThat(offset).isCloseTo(offsets.getOrDefault(now.node(), offset), within(1.75));
          offsets.put(now.node(), offset);
        }
      }
      before = tick.truths();
    }
    assertThat(changes).isGreaterThan(8);
    assertThat(checks).isGreaterThan(1000);
  }

  @Test
  void theSurveyCoversEveryFloorAndAccessPointAndLeavesTheTicksAlone() {
    List<Measurement> survey = simulation.survey();

    assertThat(
            survey.stream()
                .filter(Measurement::hasFix)
                .map(row -> row.getFix().getFloor())
                .distinct())
        .containsExactly(0, 1, 2);
    assertThat(
            survey.stream()
                .filter(Measurement::hasRss)
                .map(row -> row.getRss().getPeer())
                .distinct())
        .hasSize(24);
    assertThat(simulation.next()).isEqualTo(Scenario.PHONES.start(4, 1).next());
  }
}
