package org.swarmloc.gateway.reports;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.swarmloc.gateway.SiteSketch;
import org.swarmloc.gateway.alerts.ZoneMap;
import org.swarmloc.gateway.reports.stored.NodeSummary;
import org.swarmloc.protocol.Estimate;

/** Tracks whose visits, dwell and distance are known, read whole and in periods. */
class ScriptedDayTest {
  private static final ZoneMap ZONES =
      new ZoneMap(
          SiteSketch.site("", SiteSketch.box("'kind':'zone','id':'dock'", -5, -5, 10.5, 5)));

  private final List<Estimate> track = new ArrayList<>();
  private final HeatGrid heat = new HeatGrid();

  /** One point a second, from the last one. */
  private void go(int seconds, double speed) {
    for (int i = 0; i < seconds; i++) {
      Estimate last = track.get(track.size() - 1);
      track.add(SiteSketch.at("n", last.getTime() + 1, last.getX() + speed, 0, 0.05).build());
    }
  }

  private NodeSummary inPeriodsOf(int seconds) {
    var whole = new NodeActivity("n", "vehicle", ZONES, heat);
    track.stream()
        .collect(
            Collectors.groupingBy(
                it -> (long) it.getTime() / seconds, TreeMap::new, Collectors.toList()))
        .values()
        .forEach(
            points -> {
              var part = new NodeActivity("n", "vehicle", ZONES, heat);
              points.forEach(part::add);
              whole.append(part.finish().orElseThrow());
            });
    return whole.finish().orElseThrow();
  }

  private static List<Double> visits(NodeSummary day) {
    return day.getStaysList().stream()
        .filter(NodeSummary.Stay::getEntered)
        .map(NodeSummary.Stay::getSeconds)
        .toList();
  }

  @ParameterizedTest
  @ValueSource(ints = {100_000, Summaries.PERIOD, 97})
  void aForkliftsDayAddsUpExactly(int period) {
    track.add(SiteSketch.at("n", 0, 50, 0, 0.05).build());
    for (int round = 0; round < 96; round++) {
      go(500, 0);
      go(50, -1);
      go(300, 0);
      go(50, 1);
    }

    NodeSummary day = inPeriodsOf(period);

    // It is inside from x = 10 on the way in until x = 11 on the way out: 10 + 300 + 11 s.
    assertThat(visits(day)).hasSize(96).containsOnly(321.0);
    assertThat(day.getMetres()).isEqualTo(9600);
    assertThat(day.getMovingSeconds()).isEqualTo(9600);
    assertThat(day.getTrackedSeconds()).isEqualTo(86_400);
    assertThat(heat.inCells(1, kind -> true)).containsEntry(new HeatGrid.Cell(0, 0, 0), 96 * 301.0);
    assertThat(heat.inCells(100, kind -> true).values()).containsExactly(86_400.0);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.05, 0.3, 1.5})
  void aTagThatRestsOnAZonesEdgeCoversNoDistanceAndMakesOneVisitAtMost(double sigma) {
    var random = new Random(1);
    for (int t = 0; t < 86_400; t++) {
      track.add(
          SiteSketch.at(
                  "n",
                  t,
                  10.5 + sigma * random.nextGaussian(),
                  sigma * random.nextGaussian(),
                  sigma)
              .build());
    }

    NodeSummary day = inPeriodsOf(Summaries.PERIOD);

    assertThat(day.getMetres()).isZero();
    assertThat(day.getMovingSeconds()).isZero();
    assertThat(visits(day)).hasSizeLessThanOrEqualTo(1);
  }

  @Test
  void aTagThatSleepsStaysPutAndOneThatWasCarriedOffUnheardDoesNot() {
    for (int t = 0; t <= 6000; t += 600) {
      track.add(SiteSketch.at("n", t, t < 6000 ? 0 : 80, 0, 0.1).build());
    }

    NodeSummary day = inPeriodsOf(Summaries.PERIOD);

    assertThat(visits(day)).containsExactly(5400.0);
    assertThat(day.getMetres()).isZero();
  }
}
