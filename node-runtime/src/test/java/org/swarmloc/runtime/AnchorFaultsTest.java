package org.swarmloc.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import java.util.function.ToDoubleBiFunction;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;

/** Three walkers circle in a hall with an anchor at each corner, and a fifth on one wall. */
@Timeout(120)
class AnchorFaultsTest {
  private static final double[][] ANCHORS = {{0, 0}, {30, 0}, {30, 20}, {0, 20}, {15, 21}};
  private static final int SECONDS = 90;

  private final Random random = new Random(1);
  private final List<Estimate> estimates = new ArrayList<>();

  private static double[] walker(int which, double time) {
    double turn = time / 7 + 2 * which;
    return new double[] {15 + 9 * Math.cos(turn), 10 + 6 * Math.sin(turn)};
  }

  /** Given the fifth anchor's geometry in the site, and its range at a time from a place. */
  private ReplaySummary run(String fifth, ToDoubleBiFunction<Double, double[]> range) {
    var features = new StringJoiner(",");
    for (int a = 0; a < ANCHORS.length; a++) {
      String point = "{'type':'Point','coordinates':" + Arrays.toString(ANCHORS[a]) + "}";
      features.add(
          "{'type':'Feature','properties':{'kind':'anchor','id':'A%d'},'geometry':%s}"
              .formatted(a, a == 4 && !fifth.isEmpty() ? fifth : point));
    }
    String site = "{'type':'FeatureCollection','units':'m','features':[" + features + "]}";
    var rows = new ArrayList<Measurement>();
    for (int step = 0; step < 3 * SECONDS; step++) {
      double time = step / 3.0;
      for (int w = 0; w < 3; w++) {
        double[] at = walker(w, time);
        for (int a = 0; a < ANCHORS.length; a++) {
          double metres = a == 4 ? range.applyAsDouble(time, at) : to(ANCHORS[a], at);
          rows.add(
              TestRows.range(
                  time, "w" + w, "A" + a, Math.abs(metres + 0.1 * random.nextGaussian())));
        }
      }
    }
    return Replay.builder()
        .site(Site.parse("site", site.replace('\'', '"')))
        .build()
        .run(rows, estimates::add);
  }

  private static double to(double[] anchor, double[] at) {
    return Math.hypot(at[0] - anchor[0], at[1] - anchor[1]);
  }

  private double lateRmse() {
    return Math.sqrt(
        estimates.stream()
            .filter(it -> it.getTime() > SECONDS - 20)
            .mapToDouble(
                it -> {
                  double[] truth = walker(it.getNode().charAt(1) - '0', it.getTime());
                  return Math.pow(to(truth, new double[] {it.getX(), it.getY()}), 2);
                })
            .average()
            .orElseThrow());
  }

  @ParameterizedTest
  @CsvSource({"15, 19", "15, 23", "18, 21", "4, 12"})
  void aMovedAnchorIsNamedWithItsNewPlaceAndDistrusted(double x, double y) {
    var summary = run("", (time, at) -> to(time < 20 ? ANCHORS[4] : new double[] {x, y}, at));
    assertThat(summary.faultyAnchors()).containsOnlyKeys("A4");
    var told =
        Pattern.compile("moved to x (\\S+), y (\\S+),").matcher(summary.faultyAnchors().get("A4"));
    assertThat(told.find()).isTrue();
    double[] found = {Double.parseDouble(told.group(1)), Double.parseDouble(told.group(2))};
    assertThat(to(found, new double[] {x, y})).isLessThan(0.5);
    assertThat(lateRmse()).isLessThan(0.2);
  }

  @Test
  void anAnchorThatAlwaysReportsNonsenseIsNamed() {
    var summary = run("", (time, at) -> 100 * random.nextDouble());
    assertThat(summary.faultyAnchors()).containsOnlyKeys("A4");
    assertThat(summary.faultyAnchors().get("A4")).contains("do not fit its place");
    assertThat(lateRmse()).isLessThan(0.2);
  }

  @Test
  void anAnchorThatIsPutBackIsTrustedAgain() {
    var summary = run("", (time, at) -> to(ANCHORS[4], at) + (time < 45 ? 30 : 0));
    assertThat(summary.faultyAnchors()).isEmpty();
  }

  @Test
  void blockedPathsAndAFewWildRangesAccuseNoOne() {
    var summary =
        run(
            "",
            (time, at) -> random.nextInt(5) == 0 ? 80 : to(ANCHORS[4], at) + 1 + Math.sin(at[0]));
    assertThat(summary.faultyAnchors()).isEmpty();
  }

  @Test
  void anAnchorWithNoPositionIsLocatedByTheWalkers() {
    run("null", (time, at) -> to(ANCHORS[4], at));
    Estimate last =
        estimates.stream()
            .filter(it -> it.getNode().equals("A4"))
            .reduce((a, b) -> b)
            .orElseThrow();
    assertThat(to(ANCHORS[4], new double[] {last.getX(), last.getY()})).isLessThan(0.3);
    assertThat(last.getCovXx() + last.getCovYy()).isLessThan(0.1);
  }
}
