package org.swarmloc.runtime.live;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.swarmloc.runtime.TestRows.fix;
import static org.swarmloc.runtime.TestRows.leave;
import static org.swarmloc.runtime.TestRows.range;
import static org.swarmloc.runtime.TestRows.sos;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.runtime.TestRows;
import org.swarmloc.runtime.TraceFilter;
import org.swarmloc.runtime.live.Verdict.Accepted;
import org.swarmloc.runtime.live.Verdict.Overloaded;
import org.swarmloc.runtime.live.Verdict.Rejected;
import org.swarmloc.runtime.wire.Envelope;

class IntakeTest {
  private final List<Envelope> posted = new ArrayList<>();
  private final Intake intake = new Intake(TestRows.SITE, TraceFilter.FACTORY, 2, posted::add);
  private double now = 1.8e9;

  private Verdict submit(Measurement row) {
    return intake.submit(List.of(row), now, false).get(0);
  }

  private Verdict fixAt(double time) {
    return submit(fix(time, "n", 0, 0));
  }

  private static double timeOf(Verdict verdict) {
    return ((Accepted) verdict).row().getTime();
  }

  private List<String> forgotten() {
    return posted.stream().filter(Envelope::hasForget).map(Envelope::getTo).toList();
  }

  @Test
  void aMissingTimeMeansNow() {
    assertThat(timeOf(submit(fix(0, "n", 0, 0).toBuilder().clearTime().build()))).isEqualTo(now);
  }

  @Test
  void aRowFromTheFutureIsRefusedAndFreezesNothing() {
    assertThat(((Rejected) fixAt(now + 60)).reason()).contains("60 s ahead");
    assertThat(timeOf(fixAt(now + 4))).isEqualTo(now);
    assertThat(timeOf(fixAt(now - 0.5))).isEqualTo(now - 0.5);
  }

  @ParameterizedTest
  @ValueSource(doubles = {3, 60, 7200, -4, -60, -1.7e9})
  void aClockThatIsSteadilyOffIsCorrectedUntilItIsSet(double error) {
    var random = new Random(1);
    for (int i = 0; i < 40; i++, now += 0.5) {
      double measured = now - 0.3 * random.nextDouble();
      Verdict verdict = fixAt(measured + error);
      if (i > 10) {
        assertThat(timeOf(verdict)).isCloseTo(measured, within(0.3));
      }
    }
    for (int i = 0; i < 11; i++, now += 0.5) {
      fixAt(now);
    }
    assertThat(timeOf(fixAt(now - 0.1))).isEqualTo(now - 0.1);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1.5, 3, 20})
  void aBacklogIsNotTakenForASlowClock(double pace) {
    for (double measured = now - 600; measured < now; measured += pace, now += 1) {
      var verdict = (Accepted) fixAt(measured);
      assertThat(verdict.row().getTime()).isEqualTo(measured);
      assertThat(verdict.late()).isEqualTo(now - measured > 10);
    }
  }

  @Test
  void aDateThatFallsBack1024WeeksLosesNoRow() {
    for (int i = 0; i < 30; i++, now += 1) {
      assertThat(timeOf(fixAt(now - (i / 10 == 1 ? 619_315_200 : 0)))).isEqualTo(now);
    }
  }

  @Test
  void aCountOfUptimeThatBeginsAgainIsLearntInFiveSeconds() {
    for (int i = 0; i < 70; i++, now += 1) {
      double time = timeOf(fixAt(i % 60));
      if (i % 60 >= 5) {
        assertThat(time).as("at %d", i).isEqualTo(now);
      }
    }
  }

  @Test
  void norIsOneAtItsOwnPaceWhileCurrentRowsComeToo() {
    for (int i = 0; i < 100; i++, now += 1) {
      assertThat(timeOf(fixAt(now - 300))).isEqualTo(now - 300);
      assertThat(timeOf(fixAt(now))).isEqualTo(now);
    }
  }

  @Test
  void anSosIsTakenWhateverItsTimeAndHoweverFullTheSwarm() {
    submit(range(now, "a", "b", 1));
    for (double time : new double[] {now + 3600, 0, Double.NaN, 1e15}) {
      assertThat(timeOf(submit(sos(time, "third")))).isEqualTo(now);
    }
    posted.clear();
    var verdicts = intake.submit(List.of(fix(now, "a", 0, 0), sos(now - 1, "a")), now, true);

    assertThat(verdicts).containsExactly(new Overloaded(), new Accepted(sos(now - 1, "a"), false));
    assertThat(rowsFor("a")).isEmpty();
  }

  @Test
  void atTheLimitOnlyANodeThatIsGoneMakesRoom() {
    submit(range(now, "a", "b", 1));
    assertThat(((Rejected) submit(fix(now, "c", 0, 0))).reason()).contains("limit of 2 nodes");
    assertThat(submit(range(now, "A", "B", 10))).isInstanceOf(Accepted.class);

    submit(leave(now, "b"));
    assertThat(submit(fix(now, "c", 0, 0))).isInstanceOf(Accepted.class);
    now += 121;
    assertThat(submit(range(now, "d", "c", 1))).isInstanceOf(Accepted.class);
    assertThat(forgotten()).containsExactly("b", "a");
  }

  private List<Measurement> rowsFor(String node) {
    return posted.stream()
        .filter(mail -> mail.getTo().equals(node))
        .flatMap(mail -> mail.getRows().getRowsList().stream())
        .toList();
  }

  private Verdict scan(String node) {
    submit(TestRows.rss(now, node, "A", -60));
    submit(TestRows.rss(now, "B", node, -61));
    return submit(TestRows.rss(now, node, "C", -62));
  }

  private void name(String... nodes) {
    String listed = Stream.of(nodes).map(it -> '"' + it + "\":{}").collect(joining(","));
    intake.changeSite(
        TestRows.site(
            "\"nodes\":{" + listed + "},",
            TestRows.anchor("A", 0, 0),
            TestRows.anchor("B", 10, 0),
            TestRows.anchor("C", 0, 10)));
    posted.clear();
  }

  @Test
  void idsThatAreHeardOnceTakeNoPlaceAndTheirTableIsBounded() {
    for (int i = 0; i < Strangers.CAPACITY + 10; i++) {
      assertThat(submit(TestRows.rss(now, "mac" + i, "A", -80)) instanceof Accepted).isTrue();
    }

    assertThat(posted).isEmpty();
    assertThat(intake.strangers(now)).isEqualTo(Strangers.CAPACITY);
    assertThat(intake.stranger("mac9")).isEmpty();
    assertThat(intake.stranger("mac10").orElseThrow().getReason()).contains("heard too little");
    assertThat(submit(range(now, "a", "b", 1))).isInstanceOf(Accepted.class);
    assertThat(intake.strangers(now + 3601)).isZero();
  }

  @Test
  void aStrangerBecomesANodeWithAllItsRowsAtItsThirdReadingOrItsSos() {
    scan("phone");
    submit(TestRows.rss(now, "caller", "A", -70));
    submit(sos(now, "caller"));

    assertThat(rowsFor("phone"))
        .extracting(it -> it.getRss().getPeer())
        .containsExactly("A", "B", "C");
    assertThat(rowsFor("caller"))
        .containsExactly(TestRows.rss(now, "caller", "A", -70), sos(now, "caller"));
    assertThat(intake.strangers(now)).isZero();
  }

  @Test
  void aStrangerWithAWrongClockIsStillPlaced() {
    for (int i = 0; i < 10; i++, now += 1) {
      submit(TestRows.rss(now + 3600, "phone", "A", -60));
    }

    assertThat(rowsFor("phone")).hasSize(8).allMatch(row -> row.getTime() < now);
  }

  @Test
  void atTheLimitStrangersGiveWayToOthersAndAllToNamedNodesAndCallers() {
    name("ann", "bob");
    scan("mac1");
    scan("mac2");
    assertThat(scan("mac3")).isInstanceOf(Rejected.class);

    submit(fix(now, "cart", 0, 0));
    submit(TestRows.rss(now, "ann", "A", -60));
    assertThat(forgotten()).containsExactly("mac1", "mac2");

    var call = List.of(fix(now, "caller", 1, 1), sos(now, "caller"));
    intake.submit(call, now, false);
    submit(fix(now, "bob", 0, 0));
    assertThat(forgotten()).containsExactly("mac1", "mac2", "cart");
    assertThat(rowsFor("caller")).isEqualTo(call);
    assertThat(rowsFor("ann")).hasSize(1);
    assertThat(rowsFor("bob")).hasSize(1);
    assertThat(intake.turnedAway()).isEqualTo(4);
  }

  @Test
  void aSilentPersonIsNotForgottenForAPasserBy() {
    submit(range(now, "ann", "bob", 1));
    name("ann", "bob");
    now += 600;

    assertThat(scan("mac")).isInstanceOf(Rejected.class);
    assertThat(forgotten()).isEmpty();
  }

  @Test
  void aBadRowCostsOnlyItself() {
    var verdicts = intake.submit(List.of(range(now, "n", "n", 1), fix(now, "n", 0, 0)), now, false);
    assertThat(((Rejected) verdicts.get(0)).reason()).contains("measures itself");
    assertThat(verdicts.get(1)).isInstanceOf(Accepted.class);
  }

  @Test
  void aNodeThatBecomesAnAnchorIsForgotten() {
    fixAt(now);
    intake.changeSite(TestRows.site("", TestRows.anchor("n", 1, 1), TestRows.anchor("A", 0, 0)));
    assertThat(forgotten()).containsExactlyInAnyOrder("n", "B", "C");
  }

  @Test
  void movingTheFirstAnchorOfASiteInDegreesDoesNotMoveTheOrigin() {
    var moved = SiteChange.inCoordinatesOf(inDegrees(10), inDegrees(10.001));
    assertThat(moved.anchors().get(0).position().orElseThrow().x())
        .isCloseTo(111.3195, within(1e-3));
  }

  private static Site inDegrees(double lon) {
    return Site.parse(
        "site",
        "{\"type\":\"FeatureCollection\",\"features\":[" + TestRows.anchor("A", lon, 0) + "]}");
  }
}
