package org.swarmloc.estimators.maps.radio.survey;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.swarmloc.estimators.maps.radio.Coverage;
import org.swarmloc.estimators.maps.radio.Lattice;
import org.swarmloc.estimators.maps.radio.Place;
import org.swarmloc.estimators.maps.radio.Scan;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.estimators.world.Offices;

class FingerprintsTest {
  private static final Place HERE = new Place(0, 0, 0);
  private static final Lattice LATTICE =
      Coverage.of(Site.empty(), List.of(HERE, new Place(1, 0, 0)));

  /** One scan has a variance of 1.2 times the process's, so 36 dB are expected as 30. */
  @Test
  void aScanSpeaksForItsPlaceAndHalfAsMuchForTheFloorAbove() {
    Fingerprints prints = of(true);
    assertThat(loudness(prints, "fresh", 0)).isCloseTo(30, within(0.3));
    assertThat(loudness(prints, "fresh", 1)).isCloseTo(15, within(0.3));
    assertThat(loudness(prints, "cached", 0)).isCloseTo(10, within(0.3));
  }

  @Test
  void scansThatAreNotFullGiveNone() {
    assertThat(of(false).knows("fresh")).isFalse();
  }

  private static Fingerprints of(boolean full) {
    var scan =
        new Scan(
            0,
            1,
            List.of(new Scan.Reading("fresh", "", -59, 0, 1)),
            full,
            List.of(new Scan.Reading("cached", "", -83, -2, 1)));
    Walk walk = Walk.of("log", Site.empty(), List.of(Offices.rss(0, "fresh", -59))).get(0);
    return new Fingerprints(LATTICE, List.of(new PlacedScan(walk, scan, HERE)));
  }

  private static double loudness(Fingerprints prints, String source, int floor) {
    Fingerprints.Reach reach = prints.reach(source);
    return reach.loudness(
        Arrays.stream(reach.cells()).boxed().toList().indexOf(LATTICE.cellAt(floor, 0, 0)));
  }
}
