package org.swarmloc.estimators.maps.radio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.estimators.world.Offices;

class LikelihoodTest {
  private static final int RADIOS = 12;
  private static final SignalModel MAP = PlanMaps.of(new Offices(RADIOS, 0).site, 0).orElseThrow();
  private static final Place HERE = new Place(0, 21, 3);

  @Test
  void findsADevicesGainFromItsHistogramAlone() {
    List<Scan> scans =
        IntStream.range(0, MAP.lattice().size() / 7)
            .mapToObj(i -> scanAt(MAP.lattice().place(7 * i), radio -> -11))
            .map(scan -> scan.with(scan.readings().stream().filter(r -> r.rss() > -90).toList()))
            .toList();
    assertThat(Gains.matching(MAP, scans)).isCloseTo(-11, within(2.0));
  }

  @Test
  void learnsAReceiversGainOnTheMoveButNotAtRest() {
    var moving = new Gains();
    var resting = new Gains();
    for (Place at : Offices.walk(1, 400).values()) {
      moving.learn(MAP, scanAt(at, i -> i == 5 ? 18 : 0), 0, at.x(), at.y());
      resting.learn(MAP, scanAt(HERE, i -> i == 5 ? 18 : 0), 0, HERE.x(), HERE.y());
    }
    assertThat(Gains.restore(moving.save()).of("ap5")).isBetween(15.0, 18.0);
    assertThat(moving.of("ap6")).isCloseTo(0, within(1.0));
    // A whole stay counts as the one scan that began it.
    var once = new Gains();
    once.learn(MAP, scanAt(HERE, i -> i == 5 ? 18 : 0), 0, HERE.x(), HERE.y());
    assertThat(resting.of("ap5")).isCloseTo(once.of("ap5"), within(0.01)).isLessThan(15);
  }

  @Test
  void aLargeGainIsBelievedWithinFifteenMetresAndASmallOneIsNot() {
    var gains = new Gains();
    for (int x = 11; x <= 26; x += 5) {
      var at = new Place(0, x, 7);
      gains.learn(MAP, scanAt(at, i -> i == 5 ? 15 : i == 6 ? 3 : 0), 0, at.x(), at.y());
    }
    assertThat(gains.of("ap5")).isBetween(13.0, 15.0);
    assertThat(gains.of("ap6")).isCloseTo(0, within(0.2));
  }

  @Test
  void aLoudReceiverIsFoundByTheOthersThoughItHoldsTheEstimateBesideItself() {
    SignalModel surveyed = MAP.with(new Trust(3, 0, 1, true));
    Place beside =
        MAP.lattice()
            .place(
                IntStream.range(0, MAP.lattice().size())
                    .boxed()
                    .max(
                        Comparator.comparingDouble(
                            cell -> MAP.level("ap5", cell).orElseThrow().mean()))
                    .orElseThrow());
    var gains = new Gains();
    for (int second = 0; second < 10; second++) {
      gains.learn(surveyed, scanAt(HERE, i -> i == 5 ? 15 : 0), 0, beside.x(), beside.y());
    }
    assertThat(gains.of("ap5") + gains.own(surveyed, scanAt(HERE, i -> 0))).isBetween(10.0, 18.0);
    assertThat(gains.of("ap6")).isCloseTo(0, within(1.0));
  }

  @Test
  void silenceIsEvidenceInAFullScanOnly() {
    Lattice lattice = Coverage.of(Site.empty(), List.of(HERE));
    var builder = new MapBuilder(lattice);
    builder.source("both");
    builder.put(0, -60, 3, 0.9);
    builder.put(1, -60, 3, 0.9);
    builder.source("first");
    builder.put(0, -60, 3, 1);
    SignalModel map = builder.build(Site.empty(), new Trust(3, 0, 1, true));
    var heard = List.of(new Scan.Reading("both", "", -60, 0, 1));
    double first = Double.POSITIVE_INFINITY;
    // A source is off the air one time in five, which counts a tenth. Besides, the scan's
    // loudnesses
    // (35, 0) miss the first cell's (31.57, 35) by 417.7 dB², and the second's (31.57, 0) by 2.3.
    assertThat(Math.log(odds(map, new Scan(0, first, heard, true, List.of()))))
        .isCloseTo(
            Math.log(0.2) / 10 - 0.7 * Math.log((417.6720339493 + 2.8) / (2.3276808743 + 2.8)),
            within(1e-9));
    assertThat(odds(map, new Scan(0, first, heard, false, List.of()))).isEqualTo(1);
    // A source that is listed from the phone's cache is not silent.
    var cached = List.of(new Scan.Reading("first", "", -60, -2, 1));
    assertThat(odds(map, new Scan(0, first, heard, true, cached))).isGreaterThan(1);
    Likelihood both = map.likelihood(new Scan(0, first, heard, true, cached), new Gains());
    assertThat(both.unexplained(0, lattice.x(0), lattice.y(0))).isLessThan(0.01);
    assertThat(both.unexplained(0, lattice.x(1), lattice.y(1))).isCloseTo(0.5, within(0.01));
  }

  private static double odds(SignalModel map, Scan scan) {
    Likelihood likelihood = map.likelihood(scan, new Gains());
    return Math.exp(likelihood.atCell(0) - likelihood.atCell(1));
  }

  /** Just as the map has it, but for each radio's offset. */
  private static Scan scanAt(Place at, IntToDoubleFunction offset) {
    int cell = MAP.lattice().cellAt(0, at.x(), at.y());
    List<Scan.Reading> readings =
        IntStream.range(0, RADIOS)
            .boxed()
            .flatMap(
                i ->
                    MAP
                        .level("ap" + i, cell)
                        .map(
                            l ->
                                new Scan.Reading(
                                    "ap" + i, "", l.mean() + offset.applyAsDouble(i), 0, 1))
                        .stream())
            .toList();
    return new Scan(0, 1, readings, false, List.of());
  }
}
