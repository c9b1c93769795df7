package org.swarmloc.estimators;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.protobuf.ByteString;
import com.google.protobuf.TextFormat;
import java.io.IOException;
import java.nio.file.Files;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Calibration;
import org.swarmloc.protocol.Estimate;

/** What release 1 saved opens whole. The README beside the files says how they were made. */
class Release1FiltersTest {
  private static final double SAVED_AT = 40;
  private static final double LAST_ROW = 50;

  static Stream<Named<JsonNode>> cases() throws IOException {
    JsonNode all = new ObjectMapper().readTree(SavedSwarm.FOLDER.resolve("filters.json").toFile());
    return StreamSupport.stream(all.spliterator(), false)
        .map(setup -> Named.of(setup.get("name").asText(), setup));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void positionCovarianceFloorAndCalibrationsSurviveAndSurviveSavingAgain(JsonNode setup)
      throws IOException {
    var swarm = new SavedSwarm(setup);
    for (var node : setup.get("nodes").properties()) {
      Estimate then = estimate(node.getValue(), "saved");
      Filter opened = swarm.factory.restore(swarm.site, state(setup, node.getKey()));
      assertIsAsSaved(opened, then);
      assertCalibrations(opened, node.getKey(), node.getValue());
      Filter again = swarm.factory.restore(swarm.site, opened.save());
      assertIsAsSaved(again, then);
      assertCalibrations(again, node.getKey(), node.getValue());
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  void itGoesOnWhereRelease1Went(JsonNode setup) throws IOException {
    var swarm = new SavedSwarm(setup);
    for (var node : setup.get("nodes").properties()) {
      String id = node.getKey();
      swarm.filters.put(id, swarm.factory.restore(swarm.site, state(setup, id)));
    }
    assertThat(swarm.play(SavedSwarm.FOLDER.resolve(setup.get("next").asText())))
        .contains(Filter.Outcome.USED);
    for (var node : setup.get("nodes").properties()) {
      Estimate then = estimate(node.getValue(), "later");
      Estimate now = swarm.filters.get(node.getKey()).estimate(LAST_ROW).orElseThrow();
      // A later filter may weigh the same rows otherwise, but not leave release 1's ellipse.
      assertThat(distance(now, then)).isLessThan(3 * deviation(then));
      assertThat(deviation(now)).isLessThan(3 * deviation(then));
      assertThat(now.getFloor()).isEqualTo(then.getFloor());
      assertThat(now.getFrame()).isEqualTo(then.getFrame());
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  void aNewLifeKeepsWhatWasLearntOfTheRadios(JsonNode setup) throws IOException {
    var swarm = new SavedSwarm(setup);
    for (var node : setup.get("nodes").properties()) {
      Filter resumed = swarm.factory.resume(swarm.site, state(setup, node.getKey()), 7);
      for (JsonNode text : node.getValue().get("calibrations")) {
        Calibration then = TextFormat.parse(text.asText(), Calibration.class);
        assertThat(calibration(resumed, node.getKey(), then).getOffset())
            .isCloseTo(then.getOffset(), within(0.005));
      }
      if (estimate(node.getValue(), "saved").getFrame().isEmpty()) {
        Estimate then = estimate(node.getValue(), "saved");
        assertThat(distance(resumed.estimate(SAVED_AT).orElseThrow(), then))
            .isLessThan(deviation(then));
      }
    }
  }

  @Test
  void theRadioMapHasAllItsSources() {
    Site house = Site.read(SavedSwarm.FOLDER.resolve("house.geojson"));
    assertThat(RadioMap.read(SavedSwarm.FOLDER.resolve("radio.map"), house).sources())
        .contains("ap01", "ap02", "ap03", "ap04", "ap11", "ap12", "ap13", "ap14");
  }

  private static void assertIsAsSaved(Filter filter, Estimate then) {
    Estimate now = filter.estimate(SAVED_AT).orElseThrow();
    assertThat(distance(now, then)).isLessThan(0.1 * deviation(then));
    assertThat(now.getCovXx()).isCloseTo(then.getCovXx(), withinPercentage(10));
    assertThat(now.getCovYy()).isCloseTo(then.getCovYy(), withinPercentage(10));
    assertThat(now.getCovXy())
        .isCloseTo(then.getCovXy(), within(0.1 * Math.sqrt(then.getCovXx() * then.getCovYy())));
    assertThat(now.getFloor()).isEqualTo(then.getFloor());
    assertThat(now.getFrame()).isEqualTo(then.getFrame());
  }

  private static void assertCalibrations(Filter filter, String id, JsonNode node)
      throws IOException {
    for (JsonNode text : node.get("calibrations")) {
      Calibration then = TextFormat.parse(text.asText(), Calibration.class);
      Calibration now = calibration(filter, id, then);
      assertThat(now.getOffset()).isCloseTo(then.getOffset(), within(0.001));
      assertThat(now.getOffsetVariance()).isCloseTo(then.getOffsetVariance(), withinPercentage(10));
      assertThat(now.getScale()).isCloseTo(then.getScale(), within(1e-4));
      assertThat(now.getScaleVariance()).isCloseTo(then.getScaleVariance(), withinPercentage(10));
    }
  }

  private static Calibration calibration(Filter filter, String id, Calibration like) {
    String radio = like.getRadio();
    return (radio.equals(id) ? filter.calibration() : filter.calibrationOf(radio)).orElseThrow();
  }

  private static ByteString state(JsonNode setup, String node) throws IOException {
    String file = setup.get("name").asText() + "." + node + ".bin";
    return ByteString.copyFrom(Files.readAllBytes(SavedSwarm.FOLDER.resolve(file)));
  }

  private static Estimate estimate(JsonNode node, String when) throws IOException {
    return TextFormat.parse(node.get(when).asText(), Estimate.class);
  }

  private static double distance(Estimate a, Estimate b) {
    return Math.hypot(a.getX() - b.getX(), a.getY() - b.getY());
  }

  private static double deviation(Estimate estimate) {
    return Math.sqrt(estimate.getCovXx() + estimate.getCovYy());
  }
}
