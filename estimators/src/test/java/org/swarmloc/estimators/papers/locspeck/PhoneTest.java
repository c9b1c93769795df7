package org.swarmloc.estimators.papers.locspeck;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.swarmloc.estimators.Filter;
import org.swarmloc.estimators.Filters;
import org.swarmloc.estimators.RadioMap;
import org.swarmloc.estimators.maps.radio.Coverage;
import org.swarmloc.estimators.maps.radio.Lattice;
import org.swarmloc.estimators.maps.radio.MapBuilder;
import org.swarmloc.estimators.maps.radio.Place;
import org.swarmloc.estimators.maps.radio.Trust;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;

/** The paper's dead reckoning, Wi-Fi and floor-plan updates, in a hall of 40 by 40 m. */
class PhoneTest {
  private static final Site HALL =
      Site.parse(
          "site",
          """
          {"type": "FeatureCollection", "units": "m", "features": [
            {"type": "Feature", "properties": {"kind": "floor"}, "geometry":
              {"type": "Polygon", "coordinates": [[[0, 0], [40, 0], [40, 40], [0, 40], [0, 0]]]}}]}
          """);

  private static final Optional<RadioMap> MAP = Optional.of(slopes());

  private final Filter filter = Filters.locspeck(4000).withRadioMap(() -> MAP).create(HALL, "p", 1);

  /** Source "x" falls by 2 dB a metre to the east and "y" to the north, both known to 5 dB. */
  private static RadioMap slopes() {
    Lattice lattice = Coverage.of(HALL, List.of(new Place(0, 20, 20)));
    var map = new MapBuilder(lattice);
    for (String source : List.of("x", "y")) {
      map.source(source);
      for (int cell = 0; cell < lattice.size(); cell++) {
        map.put(cell, -20 - 2 * (source.equals("x") ? lattice.x(cell) : lattice.y(cell)), 3, 0);
      }
    }
    return map.build(HALL, new Trust(4, 0, 1, true));
  }

  private static Measurement.Builder row(double time) {
    return Measurement.newBuilder().setTime(time).setNode("p");
  }

  private void fix(double x, double y, double sigma) {
    filter.update(
        row(0).setFix(Measurement.Fix.newBuilder().setX(x).setY(y).setSigma(sigma)).build());
  }

  private Filter.Outcome hear(double time, String source, double dbm) {
    return filter.update(
        row(time).setRss(Measurement.Rss.newBuilder().setPeer(source).setRss(dbm)).build());
  }

  private void step(double time, double length, double heading) {
    filter.update(
        row(time)
            .setStep(Measurement.Step.newBuilder().setLength(length).setHeading(heading))
            .build());
  }

  @Test
  void aScanWeighsAsEquation15Says() {
    fix(20, 20, 2.5);
    step(0, 0, 0);
    hear(0, "x", -68);
    assertThat(hear(0, "unmapped", -50)).isEqualTo(Filter.Outcome.UNSUPPORTED);
    step(1, 0, 0);

    // The reading says x = 24, and is as sure as the fix: 5 dB is 2.5 m.
    Estimate at = filter.estimate(1).orElseThrow();
    assertThat(at.getX()).isCloseTo(22, within(0.25));
    assertThat(at.getCovXx()).isCloseTo(6.25 / 2, within(0.4));
    assertThat(at.getCovYy()).isCloseTo(6.25, within(0.8));
  }

  @Test
  void scansAlonePlaceAPhoneAndFindItAgain() {
    for (int time = 0; time < 8; time++) {
      hear(time, "x", time < 4 ? -40 : -90);
      hear(time, "y", -60);
      if (time == 3) {
        assertThat(filter.estimate(time).orElseThrow().getX()).isCloseTo(10, within(1.0));
      }
    }
    assertThat(filter.estimate(7).orElseThrow().getX()).isCloseTo(35, within(1.0));
  }

  @Test
  void stepsCarryItAlongTheCompass() {
    fix(10, 10, 0.1);
    for (int i = 0; i < 20; i++) {
      step(i / 2.0, 0.7, Math.PI / 2);
    }
    Estimate at = filter.estimate(9.5).orElseThrow();
    assertThat(at.getX()).isCloseTo(10, within(0.5));
    assertThat(at.getY()).isCloseTo(24, within(1.0));
  }

  @Test
  void theHalfOfABeliefThatIsOutsideThePlanGoes() {
    fix(0, 20, 2);
    step(0, 0, 0);

    // The mean of half of a Gaussian.
    assertThat(filter.estimate(0).orElseThrow().getX())
        .isCloseTo(2 * Math.sqrt(2 / Math.PI), within(0.15));
  }
}
