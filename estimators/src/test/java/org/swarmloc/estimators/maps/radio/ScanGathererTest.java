package org.swarmloc.estimators.maps.radio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.swarmloc.estimators.world.Offices.rss;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.swarmloc.protocol.Measurement;

class ScanGathererTest {
  private final ScanGatherer gatherer = new ScanGatherer();

  @Test
  void averagesFixedReceiversOverAWindowAndLeavesOutInvalidValues() {
    gatherer.add(rss(0, "r", -60));
    gatherer.add(rss(0.25, "s", 0));
    gatherer.add(rss(0.25, "t", -127));
    assertThat(gatherer.add(rss(0.5, "r", -70))).isEmpty();
    Scan scan = gatherer.add(rss(1, "r", -90)).orElseThrow();
    // The mean of 1 and 0.1 nW is 0.55 nW.
    assertThat(scan.readings())
        .usingRecursiveComparison()
        .withEqualsForType((a, b) -> Math.abs(a - b) < 0.001, Double.class)
        .isEqualTo(List.of(new Scan.Reading("r", "", -62.596, 0.25, 2)));
    assertThat(scan.full()).isFalse();
  }

  @Test
  void backDatesAPhonesScanAndCountsACachedEntryOnce() {
    gatherer.add(aged(10, "cached", 1));
    gatherer.add(aged(10, "old", 7));
    gatherer.add(aged(10, "gone", 20));
    Scan first = gatherer.due(10.01).orElseThrow();
    assertThat(first.full()).isTrue();
    assertThat(first.heardAt()).isEqualTo(9);
    assertThat(first.repeated()).extracting(Scan.Reading::source).containsExactly("old");

    gatherer.add(aged(12, "cached", 3));
    gatherer.add(aged(12, "fresh", 0.5));
    Scan second = ScanGatherer.restore(gatherer.save()).pending().orElseThrow();
    assertThat(second.readings()).extracting(Scan.Reading::source).containsExactly("fresh");
    assertThat(second.span()).isEqualTo(2);
  }

  private static Measurement aged(double time, String source, double age) {
    var row = rss(time, source, -60).toBuilder();
    row.getRssBuilder().setAge(age);
    return row.build();
  }
}
