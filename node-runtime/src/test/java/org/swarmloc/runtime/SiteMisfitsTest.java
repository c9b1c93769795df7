package org.swarmloc.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import java.util.function.ToDoubleBiFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;

/** What a replay's summary says of a tag that circles at 1 m under four anchors. */
@Timeout(120)
class SiteMisfitsTest {
  private static final double[][] ANCHORS = {{0, 0, 3}, {10, 0, 3}, {10, 7, 3}, {0, 7, 3}};

  private final Random random = new Random(1);
  private final List<Estimate> estimates = new ArrayList<>();

  private static double[] tag(double time) {
    return new double[] {5 + 3 * Math.cos(time / 4), 3.5 + 3 * Math.sin(time / 4), 1};
  }

  private static double between(double[] a, double[] b) {
    return Math.hypot(Math.hypot(a[0] - b[0], a[1] - b[1]), a[2] - b[2]);
  }

  /** A range to each anchor twice a second, given the anchor's number and its true distance. */
  private List<Measurement> ranges(ToDoubleBiFunction<Integer, Double> read) {
    var rows = new ArrayList<Measurement>();
    for (int step = 0; step < 720; step++) {
      double time = step / 8.0;
      double metres = read.applyAsDouble(step % 4, between(ANCHORS[step % 4], tag(time)));
      rows.add(
          TestRows.range(
              time, "tag", "A" + step % 4, Math.abs(metres + 0.05 * random.nextGaussian())));
    }
    return rows;
  }

  /** The site gives the tag that height, and the anchors' places in that order. */
  private ReplaySummary replay(List<Measurement> rows, double height, int... order) {
    var features = new StringJoiner(",");
    for (int a = 0; a < order.length; a++) {
      features.add(
          "{'properties':{'kind':'anchor','id':'A%d'},'geometry':{'type':'Point','coordinates':%s}}"
              .formatted(a, Arrays.toString(ANCHORS[order[a]])));
    }
    String site = "{'units':'m','nodes':{'*':{'height':%s}},'features':[%s]}";
    return Replay.builder()
        .site(Site.parse("site", site.formatted(height, features).replace('\'', '"')))
        .build()
        .run(rows, estimates::add);
  }

  @Test
  void aSoundSiteGetsNoWarning() {
    var summary = replay(ranges((anchor, metres) -> metres), 1, 0, 1, 2, 3);

    assertThat(summary.faultyAnchors()).isEmpty();
    assertThat(summary.nodeWarnings()).isEmpty();
  }

  @Test
  void twoSwappedAnchorsOfFourFitNoPlace() {
    var summary = replay(ranges((anchor, metres) -> metres), 1, 0, 2, 1, 3);

    assertThat(summary.faultyAnchors().values()).anyMatch(it -> it.contains("fit no place"));
  }

  @Test
  void noisyRangesAccuseNoAnchor() {
    var rows = ranges((anchor, metres) -> metres + 1.5 * random.nextGaussian());

    assertThat(replay(rows, 1, 0, 1, 2, 3).faultyAnchors()).isEmpty();
  }

  @Test
  void anAnchorWhoseRangesAreAllRefusedIsNamed() {
    var summary = replay(ranges((anchor, metres) -> anchor == 2 ? 4500 : metres), 1, 0, 1, 2, 3);

    assertThat(summary.faultyAnchors()).containsOnlyKeys("A2");
  }

  private static Measurement.Builder row(double time, String node) {
    return Measurement.newBuilder().setTime(time).setNode(node);
  }

  private static Measurement tdoa(double time, String peer, String reference, double metres) {
    var body = Measurement.Tdoa.newBuilder().setPeer(peer).setReference(reference);
    return row(time, "tag").setTdoa(body.setDifference(metres)).build();
  }

  @Test
  void telemetryAndConfirmationsAreNotSkipped() {
    var battery = Measurement.Telemetry.newBuilder().setName("battery").setValue(80);
    var rows =
        List.of(
            row(0, "tag").setTelemetry(battery).build(),
            row(1, "A0").setTelemetry(battery).build(),
            row(2, "tag").setConfirm(Measurement.Confirm.newBuilder().setOrder("1")).build());

    assertThat(replay(rows, 1, 0, 1, 2, 3).rowsUsed()).isEqualTo(3);
  }

  @Test
  void impossibleDifferencesShareOneReasonAndNameTheirAnchorsInTheExamples() {
    var rows = List.of(tdoa(0, "A1", "A0", 900), tdoa(1, "A2", "A0", -900));
    var skipped = replay(rows, 1, 0, 1, 2, 3).skipped();

    assertThat(skipped).hasSize(1);
    assertThat(skipped.get(0).examples().get(1)).contains("\"A2\" and \"A0\"");
  }

  @Test
  void differencesBetweenOtherNodesPlaceATag() {
    var rows = new ArrayList<Measurement>();
    for (int step = 0; step < 120; step++) {
      double time = step / 4.0;
      for (int n = 0; n < 4; n++) {
        var fix = Measurement.Fix.newBuilder().setX(ANCHORS[n][0]).setY(ANCHORS[n][1]);
        rows.add(row(time, "n" + n).setFix(fix.setSigma(0.03)).build());
      }
      double[] at = {tag(time)[0], tag(time)[1], 3};
      for (int n = 1; n < 4; n++) {
        double metres = between(ANCHORS[n], at) - between(ANCHORS[0], at);
        rows.add(tdoa(time, "n" + n, "n0", metres + 0.05 * random.nextGaussian()));
      }
    }
    replay(rows, 3);

    assertThat(estimates.stream().filter(it -> it.getNode().equals("tag") && it.getTime() > 10))
        .hasSizeGreaterThan(15)
        .allSatisfy(
            it ->
                assertThat(between(new double[] {it.getX(), it.getY(), 1}, tag(it.getTime())))
                    .isLessThan(0.7));
  }
}
