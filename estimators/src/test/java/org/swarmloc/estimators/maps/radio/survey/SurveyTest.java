package org.swarmloc.estimators.maps.radio.survey;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.swarmloc.estimators.maps.radio.Place;
import org.swarmloc.estimators.maps.radio.SignalModel;
import org.swarmloc.estimators.maps.radio.survey.Samples.Sample;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.estimators.world.Offices;
import org.swarmloc.estimators.world.Rows;

class SurveyTest {
  /** The prior variance is 9 and the sample's own 4 + 12/4, so the gain at its place is 9/16. */
  @Test
  void theProcessGivesTheTextbookAnswerForOneSample() {
    var origin = new Place(0, 0, 0);
    var process =
        new GaussianProcess(
            new ExponentialKernel(3, 5, 2, Math.sqrt(12)), List.of(new Sample(origin, 16, 4)));
    assertThat(process.at(origin).mean()).isCloseTo(9, within(1e-9));
    assertThat(process.at(origin).variance()).isCloseTo(9 - 81 / 16.0, within(1e-9));
    assertThat(process.at(new Place(0, 3, 4)).mean()).isCloseTo(9 / Math.E, within(1e-9));
  }

  @Test
  void mapsAccessPointsAtUnknownPlacesAndKnowsWhereItIsWeak() {
    var offices = new Offices(5, 0);
    var walk = Offices.walk(1, 900);
    SignalModel map = Survey.of("log", Site.empty(), offices.log(walk, 4, true)).map();
    assertThat(map.trust().noise()).isCloseTo(4, within(0.6));
    double error = 0;
    for (Place at : Offices.walk(2, 200).values()) {
      var level = map.level("ap2", map.lattice().cellAt(0, at.x(), at.y())).orElseThrow();
      error += Math.abs(level.mean() - offices.level(2, at)) / 200;
    }
    assertThat(error).isLessThan(2.5);
    assertThat(map.weakness(map.lattice().cellAt(0, 24, 7))).isLessThan(0.4);
    assertThat(map.weakness(0)).isGreaterThan(0.7);
  }

  @Test
  void placesARowBetweenItsFixesButNotAcrossALongGap() {
    var rows =
        List.of(
            Rows.fix(0, "a", 0, 0, 1),
            Offices.rss(1, "ap", -50),
            Rows.fix(10, "a", 10, 20, 1),
            Rows.fix(100, "a", 50, 50, 1),
            Rows.fix(900, "a", 50, 50, 1));
    Walk walk = Walk.of("log", Site.empty(), rows).get(0);
    assertThat(walk.placeAt(2.5)).contains(new Place(0, 2.5, 5));
    assertThat(walk.placeAt(50)).isEmpty();
    assertThat(walk.placeAt(500)).contains(new Place(0, 50, 50));
  }

  @Test
  void saysWhatToDoWithRowsThatItCannotUse() {
    var rows = List.of(Offices.rss(0, "stranger", -50));
    assertThatThrownBy(() -> Survey.of("log", Site.empty(), rows))
        .hasMessageContaining("use learn");
    assertThatThrownBy(() -> Learning.of("log", Site.empty(), Optional.empty(), rows))
        .hasMessageContaining("give the site's anchors positions");
    assertThatThrownBy(() -> Learning.of("log", new Offices(2, 0).site, Optional.empty(), rows))
        .hasMessageContaining("no rss row names an anchor");
  }
}
