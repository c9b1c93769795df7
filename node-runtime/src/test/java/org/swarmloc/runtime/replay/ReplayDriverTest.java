package org.swarmloc.runtime.replay;

import static org.assertj.core.api.Assertions.assertThat;

import com.typesafe.config.ConfigFactory;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.runtime.TestRows;
import org.swarmloc.runtime.TraceFilter;

/** The filter's output is a hash of its inputs, so any change in their order shows. */
@Timeout(120)
class ReplayDriverTest {
  private static final List<Measurement> LOG = TestRows.busyLog(12, 1500, 30);
  private static final String POOL = "pekko.actor.default-dispatcher.fork-join-executor.";
  private static List<Estimate> reference;

  @BeforeAll
  static void runOnOneThread() {
    reference = run(LOG, 0.5, 1, POOL + "parallelism-min=1," + POOL + "parallelism-max=1");
  }

  private static List<Estimate> run(List<Measurement> log, double every, long seed, String pekko) {
    var plan =
        new ReplayPlan(TestRows.SITE, TraceFilter.FACTORY, new OutputTimes(every), seed, true, 0);
    List<Estimate> estimates = new ArrayList<>();
    ReplayDriver.run(plan, ConfigFactory.parseString(pekko), log.iterator(), estimates::add);
    return estimates;
  }

  @Test
  void estimatesComeInTimeThenIdOrder() {
    assertThat(reference)
        .hasSizeGreaterThan(500)
        .isSortedAccordingTo(
            Comparator.comparingDouble(Estimate::getTime).thenComparing(Estimate::getNode));
  }

  @Test
  void eightThreadsGiveWhatOneGivesEvenWithEveryMessageSerialised() {
    String pekko = POOL + "parallelism-min=8, pekko.actor.serialize-messages=on";
    assertThat(run(LOG, 0.5, 1, pekko)).isEqualTo(reference);
  }

  @Test
  void anotherSeedGivesOtherLives() {
    assertThat(run(LOG, 0.5, 2, ""))
        .hasSameSizeAs(reference)
        .doesNotContainAnyElementsOf(reference);
  }

  @Test
  void aLogCutShortGivesTheSameEarlierRows() {
    var cut = LOG.stream().filter(row -> row.getTime() <= 17.5).toList();
    assertThat(run(cut, 0.5, 1, ""))
        .isEqualTo(reference.stream().filter(row -> row.getTime() <= 17.5).toList());
  }

  @Test
  void roundsThatAreSplitForTheirSizeChangeNothing() {
    // Twelve nodes at 1 kHz have 60,000 estimates in a period, more than a round holds.
    var fine = run(LOG, 0.001, 1, "");
    assertThat(fine.stream().filter(row -> row.getTime() % 0.5 == 0).toList()).isEqualTo(reference);
    assertThat(fine.stream().mapToDouble(Estimate::getTime).distinct().filter(t -> t >= 5).count())
        .isEqualTo(24_901);
  }
}
