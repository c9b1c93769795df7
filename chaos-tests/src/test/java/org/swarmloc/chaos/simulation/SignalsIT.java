package org.swarmloc.chaos.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.swarmloc.chaos.simulation.scenarios.Scenario;
import org.swarmloc.estimators.Filter;
import org.swarmloc.estimators.FilterFactory;
import org.swarmloc.estimators.Filters;
import org.swarmloc.estimators.RadioMap;
import org.swarmloc.estimators.maps.radio.survey.Survey;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.runtime.Replay;

/** Five minutes of the phones scenario, on the map from its survey. */
class SignalsIT {
  private static final Simulation PHONES = Scenario.PHONES.start(12, 1);
  private static final Site SITE = PHONES.site();
  private static final List<Tick> TICKS = Stream.generate(PHONES::next).limit(3000).toList();
  private static final Optional<RadioMap> MAP =
      Optional.of(Survey.of("survey", SITE, PHONES.survey()).map());

  /** The same place, where nobody says how the tags are worn. */
  private static final Site UNTOLD =
      Site.parse("site", SITE.geoJson().replace("\"tags\"", "\"spare\""));

  @Test
  void accessPointsThatVanishMoveOrReadHighAreNamedAndNoOthers() {
    List<Measurement> rows = new ArrayList<>();
    TICKS.forEach(tick -> tick.measurements().forEach(row -> spoil(row, rows)));
    Map<String, String> faults =
        Replay.builder()
            .site(SITE)
            .filter(Filters.standard().withRadioMap(() -> MAP))
            .build()
            .run(rows, estimate -> {})
            .faultyAnchors();

    assertThat(faults).containsOnlyKeys("ap1-5", "ap0-3", "ap2-1");
    assertThat(faults.get("ap1-5")).containsPattern("reads (1[5-9]|20) dB above");
    assertThat(faults.get("ap0-3")).contains("no longer heard");
    assertThat(faults.get("ap2-1")).contains("moved");
  }

  /** From 100 s on, ap0-3 is off and ap2-1 hangs beside ap2-5; ap1-5 always reads 18 dB high. */
  private static void spoil(Measurement row, List<Measurement> rows) {
    String source = row.getRss().getPeer();
    boolean later = row.getTime() > 100;
    if (source.equals("ap1-5")) {
      rows.add(
          row.toBuilder()
              .setRss(row.getRss().toBuilder().setRss(row.getRss().getRss() + 18))
              .build());
    } else if (!later || !(source.equals("ap0-3") || source.equals("ap2-1"))) {
      rows.add(row);
    }
    if (later && source.equals("ap2-5")) {
      rows.add(row.toBuilder().setRss(row.getRss().toBuilder().setPeer("ap2-1")).build());
    }
  }

  @Test
  void moreTagsAndTheirOrientationEachLessenTheError() {
    String name = System.getProperty("filter", "default");
    FilterFactory filters = Filters.named(name).withRadioMap(() -> MAP);
    double one = meanError(filters, UNTOLD, "chest", "back", "wrist");
    double oneOriented = meanError(filters, SITE, "chest", "back", "wrist");
    double three = meanError(filters, UNTOLD, "");
    double threeOriented = meanError(filters, SITE, "");
    System.out.printf(
        Locale.ROOT,
        "%s, mean error in m: one tag %.2f, compensated %.2f; three %.2f, compensated %.2f%n",
        name,
        one,
        oneOriented,
        three,
        threeOriented);

    assertThat(three).isLessThan(0.85 * one);
    assertThat(oneOriented).isLessThan(one);
  }

  /** Over every guard, once for each ending of the ids of the tags that are heard. */
  private static double meanError(FilterFactory filters, Site site, String... endings) {
    var errors = new DoubleSummaryStatistics();
    for (String ending : endings) {
      Map<String, Filter> guards = new HashMap<>();
      for (Tick tick : TICKS) {
        for (Measurement row : tick.measurements()) {
          if (row.getRss().hasTag() && row.getRss().getTag().endsWith(ending)) {
            guards
                .computeIfAbsent(row.getNode(), node -> filters.create(site, node, 1))
                .update(row);
          }
        }
        for (Tick.Truth truth : tick.truths()) {
          if (tick.time() % 1 == 0 && guards.containsKey(truth.node())) {
            guards
                .get(truth.node())
                .estimate(tick.time())
                .ifPresent(
                    at -> errors.accept(Math.hypot(at.getX() - truth.x(), at.getY() - truth.y())));
          }
        }
      }
    }
    assertThat(errors.getCount()).isGreaterThan(850L * endings.length);
    return errors.getAverage();
  }
}
