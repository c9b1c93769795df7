package org.swarmloc.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;
import static org.swarmloc.runtime.TestRows.SITE;
import static org.swarmloc.runtime.TestRows.fix;
import static org.swarmloc.runtime.TestRows.globalFix;
import static org.swarmloc.runtime.TestRows.leave;
import static org.swarmloc.runtime.TestRows.odometry;
import static org.swarmloc.runtime.TestRows.range;
import static org.swarmloc.runtime.TestRows.rss;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Calibration;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.runtime.ReplaySummary.Skipped;

@Timeout(120)
class ReplayTest {
  private final List<Estimate> estimates = new ArrayList<>();
  private final Replay.Builder replay = Replay.builder().site(SITE).filter(TraceFilter.FACTORY);

  private ReplaySummary run(Measurement... rows) {
    return replay.build().run(List.of(rows), estimates::add);
  }

  private List<Double> timesOf(String node) {
    return estimates.stream().filter(e -> e.getNode().equals(node)).map(Estimate::getTime).toList();
  }

  @Test
  void aNodeHasRowsUntilItLeavesOrFallsSilentOrTheLogEnds() {
    replay.every(30);
    // A replay that stepped through the gap of 300 years would not finish.
    double later = 9e9;
    var summary =
        run(
            fix(1, "quiet", 0, 0),
            fix(1, "leaver", 0, 0),
            fix(1, "heard", 0, 0),
            leave(60, "leaver"),
            range(60, "A", "heard", 1),
            odometry(later, "quiet", 5),
            odometry(later + 59, "quiet", 0));

    assertThat(timesOf("leaver")).containsExactly(30.0);
    assertThat(timesOf("heard")).containsExactly(30.0, 60.0, 90.0, 120.0, 150.0, 180.0);
    assertThat(timesOf("quiet")).containsExactly(30.0, 60.0, 90.0, 120.0, later, later + 30);
    assertThat(estimates.get(estimates.size() - 1).getX()).isEqualTo(5);
    assertThat(summary.nodes()).containsExactly("heard", "leaver", "quiet");
  }

  @Test
  void aRowUsesEverythingUpToItsTimeAndNothingLater() {
    replay.every(0.1);
    run(
        fix(-0.1, "n", 1, 0),
        fix(0.2, "n", 2, 0),
        fix(Math.nextUp(0.3), "n", 3, 0),
        fix(0.4, "n", 4, 0));

    assertThat(timesOf("n")).containsExactly(-0.1, 0.0, 0.1, 0.2, 0.3, 0.4);
    assertThat(estimates).extracting(Estimate::getX).containsExactly(1.0, 1.0, 1.0, 2.0, 2.0, 4.0);
  }

  @Test
  void everyRowIsEitherUsedOrSkippedForAReason() {
    var summary =
        run(
            fix(0, "placed", 0, 0),
            range(1, "placed", "helped", 1),
            range(1, "lost", "adrift", 1),
            range(2, "placed", "A", 500),
            range(2, "placed", "A", -1),
            odometry(1.5, "placed", 1),
            fix(3, "A", 0, 0),
            globalFix(3, "placed", 50, 8));

    assertThat(summary.rowsUsed()).isEqualTo(2);
    assertThat(summary.skipped())
        .extracting(skipped -> skipped.reason().substring(0, 10), Skipped::count)
        .containsExactlyInAnyOrder(
            tuple("negative r", 1L),
            tuple("out of tim", 1L),
            tuple("a fix in l", 1L),
            tuple("no positio", 1L),
            tuple("rejected a", 1L),
            tuple("the filter", 1L));
    assertThat(summary.skipped())
        .flatExtracting(Skipped::examples)
        .contains("range of \"placed\" to \"A\" at 2 s");
    assertThat(summary.unplaced())
        .containsOnlyKeys("helped", "lost", "adrift")
        .contains(
            entry("lost", "it hears no anchor, and none of its peers could lend it a position"));
  }

  @Test
  void whatOneRoverLearnsOfAnAnchorComesBackToItAndReachesANewcomerAtOnce() {
    var summary =
        run(
            fix(0, "n", 0, 0),
            range(1, "n", "A", 1),
            range(6, "A", "n", 1),
            fix(6, "new", 0, 0),
            range(6, "new", "A", 1));

    assertThat(estimates.get(5).getCovXy()).isZero();
    assertThat(estimates.get(6).getCovXy()).isCloseTo(TraceFilter.ANCHOR_OFFSET, within(1e-9));
    assertThat(estimates.get(7).getCovXy()).isCloseTo(TraceFilter.ANCHOR_OFFSET, within(1e-9));
    assertThat(summary.calibrations()).extracting(Calibration::getRadio).containsExactly("A");
  }

  @Test
  void withNoSiteTheFirstFixInDegreesIsTheOrigin() {
    replay.site(Site.empty()).peers(false);
    var summary =
        run(globalFix(0, "a", 0, 10), globalFix(0, "b", 0, 10.001), range(0, "a", "b", 1));

    // A thousandth of a degree of the equator, whose radius is 6,378,137 m.
    assertThat(estimates.get(0).getX()).isZero();
    assertThat(estimates.get(1).getX()).isCloseTo(111.3195, within(1e-3));
    assertThat(estimates).allMatch(Estimate::hasLat).allMatch(e -> e.getFloor() == 0);
    assertThat(summary.skipped())
        .extracting(Skipped::reason)
        .containsExactly("ranges between nodes are turned off");
  }

  @Test
  void aFailingFilterEndsTheRunThoughItsPeerIsWaiting() {
    assertThatThrownBy(() -> run(fix(7, "bad", TraceFilter.POISON, 0), range(8, "good", "bad", 1)))
        .isInstanceOf(FilterFailedException.class)
        .hasMessageContainingAll("\"bad\"", "time 10", "cannot take FIX");
  }

  @Test
  void signalsThatNothingCanUseSayWhatToDoAndPlaceholdersAreInvalid() {
    var summary =
        run(
            rss(0, "phone", "ap", -60),
            rss(0, "phone", "ap", 0),
            rss(0, "phone", "ap", 127),
            rss(0, "phone", "ap", -127));

    assertThat(summary.nodes()).containsExactly("phone");
    assertThat(summary.unplaced().get("phone")).contains("--radio-map");
    assertThat(summary.skipped())
        .extracting(Skipped::reason, Skipped::count)
        .containsExactlyInAnyOrder(
            tuple("invalid signal strength", 3L), tuple(summary.unplaced().get("phone"), 1L));
  }
}
