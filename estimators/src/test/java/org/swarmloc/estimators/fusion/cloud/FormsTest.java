package org.swarmloc.estimators.fusion.cloud;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.swarmloc.estimators.fusion.cloud.Walker.Sensor.BAROMETER;
import static org.swarmloc.estimators.fusion.cloud.Walker.Sensor.ODOMETRY;
import static org.swarmloc.estimators.fusion.cloud.Walker.Sensor.RSS;
import static org.swarmloc.estimators.fusion.cloud.Walker.Sensor.STEPS;
import static org.swarmloc.estimators.fusion.cloud.Walker.Sensor.UWB;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.swarmloc.estimators.Filter;
import org.swarmloc.estimators.FilterFactory;
import org.swarmloc.estimators.Filters;
import org.swarmloc.estimators.StateFuzzer;
import org.swarmloc.estimators.fusion.CollaborativeFactory;
import org.swarmloc.estimators.fusion.cloud.Walker.Mark;
import org.swarmloc.estimators.fusion.frames.state.SavedFrames;
import org.swarmloc.estimators.fusion.state.SavedFilter;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.estimators.world.Rows;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.PeerRange;
import org.swarmloc.protocol.PeerSummary;

/** The default filter as its sensors come and go. */
class FormsTest {
  private static final Premises PREMISES = new Premises(1);
  private static final Site SITE = PREMISES.site();
  private static final FilterFactory FACTORY = Filters.standard();

  private static Walker walker(Site site, long seed) {
    return new Walker(PREMISES, FACTORY.create(site, "a", seed), seed);
  }

  @Test
  void stepsOrOdometryImproveOnSignalStrengthAlone() {
    double alone = walker(SITE, 1).with(RSS).round().meanError();
    for (var motion : List.of(STEPS, ODOMETRY)) {
      Walker walker = walker(SITE, 1).with(RSS, motion).round();
      assertThat(walker.mean(mark -> mark.inside95() ? 1 : 0)).isGreaterThan(0.85);
      assertThat(walker.meanError()).as("%s", motion).isLessThan(0.8 * alone);
    }
  }

  @Test
  void wallsCorrectDeadReckoning() {
    double open = walker(Site.empty(), 1).with(STEPS).fix().round().meanError();
    assertThat(walker(SITE, 1).with(STEPS).fix().round().meanError()).isLessThan(open / 2);
  }

  @Test
  void aNodeThatRangesPlaceTightlyLosesNothingByItsOtherSensors() {
    double ranges = walker(SITE, 1).with(UWB).round().meanError();
    assertThat(walker(SITE, 1).with(UWB, RSS, STEPS).round().meanError()).isLessThan(1.05 * ranges);
  }

  /** Uncorrected, 19 m of steps end 4.1 m off: |1 - 0.9·exp(0.2i)| is 0.214. */
  @Test
  void theStrideThatRangesTaughtCarriesTheGaussianOn() {
    Walker walker = walker(Site.empty(), 1).with(UWB, STEPS).round();
    Mark end = walker.with(STEPS).to(20, 6).now();
    assertThat(end.error()).isLessThan(1.5);
    assertThat(end.inside95()).isTrue();
  }

  @Test
  void passesBetweenItsTwoForms() {
    Walker walker = walker(SITE, 1).with(RSS).to(12, 6);
    int withCloud = walker.filter.save().size();
    assertThat(walker.with(RSS, UWB).to(20, 6).now().error()).isLessThan(0.5);
    assertThat(walker.filter.save().size()).isLessThan(withCloud / 4);
    Mark later = walker.with(RSS).to(4, 6).to(4, 2).stand(4).now();
    assertThat(later.error()).isLessThan(3);
    assertThat(later.inside95()).isTrue();
  }

  @Test
  void smoothingBeatsTheLiveTrackAndChangesNoEstimate() {
    for (var other : List.of(RSS, STEPS)) {
      Walker walker = walker(SITE, 2).with(RSS, other);
      assertThat(walker.filter.remember(Double.POSITIVE_INFINITY)).isTrue();
      walker.round();
      assertThat(walker.marks).isEqualTo(walker(SITE, 2).with(RSS, other).round().marks);
      assertThat(walker.mean(mark -> smoothed(walker, mark).error()))
          .isLessThan(0.9 * walker.mean(Mark::error));
    }
  }

  @Test
  void smoothsAcrossAChangeOfForm() {
    Walker walker = walker(SITE, 1).with(RSS, STEPS);
    walker.filter.remember(Double.POSITIVE_INFINITY);
    walker.to(12, 6).with(RSS, STEPS, UWB).to(20, 6).with(RSS, STEPS).to(4, 6);
    assertThat(walker.marks).allMatch(mark -> smoothed(walker, mark).error() < 3);
  }

  @Test
  void goesOnBitForBitAfterBeingSavedAndAskingChangesNothing() {
    List<Mark> plain = eventful(walker -> {});
    assertThat(eventful(w -> w.filter = FACTORY.restore(SITE, w.filter.save()))).isEqualTo(plain);
    assertThat(eventful(w -> w.filter.estimate(w.time + 30))).isEqualTo(plain);
  }

  @Test
  void resumesLessSureAndRefusesACloudThatIsCutShort() throws InvalidProtocolBufferException {
    Walker walker = walker(SITE, 1).with(RSS, STEPS).to(12, 6).stand(0.5);
    double before = walker.now().spread();
    ByteString saved = walker.filter.save();
    walker.filter = FACTORY.resume(SITE, saved, 2);
    assertThat(walker.now().spread()).isGreaterThan(1.2 * before);

    StateFuzzer.restoresOrRefuses(FACTORY, SITE, saved);
    var cut =
        SavedFilter.parseFrom(SavedFrames.parseFrom(saved.substring(1)).getFilter()).toBuilder();
    var cloud = cut.getFormsBuilder().getTrackerBuilder().getCloudBuilder();
    cloud.setParticles(cloud.getParticles().substring(1000));
    assertThatThrownBy(
            () -> CollaborativeFactory.standard().restore(SITE, cut.build().toByteString()))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("damaged");
  }

  @Test
  void aPeerHelpsOnceHoweverOftenItIsHeard() {
    Walker a = walker(SITE, 1).with(RSS).to(4, 6).stand(2);
    Walker b = walker(SITE, 2).with(RSS);
    b.x = 18;
    b.stand(a.time);
    double alone = a.now().estimate().getCovXx();
    exchange(a.filter, "b", b.filter, a.time, 14, 1);
    Mark once = a.now();
    assertThat(once.estimate().getCovXx()).isLessThan(0.85 * alone);
    for (int number = 2; number < 50; number++) {
      exchange(a.filter, "b", b.filter, a.time, 14, number);
    }
    assertThat(a.now().estimate().getCovXx()).isGreaterThan(0.95 * once.estimate().getCovXx());
  }

  @Test
  void aTagWithOnlyRangesLearnsFromACloudAndGivesNothingBack() {
    Walker phone = walker(SITE, 1).with(RSS).to(4, 6).stand(2);
    Filter tag = FACTORY.create(SITE, "tag", 9);
    tag.update(Rows.fix(phone.time, "tag", 22, 6, 5));
    Mark alone = phone.now();
    for (int number = 1; number < 100; number++) {
      exchange(phone.filter, "tag", tag, phone.time, 14, number);
    }
    var placed = new Mark(18, 6, tag.estimate(phone.time).orElseThrow());
    assertThat(placed.error()).isLessThan(2.5);
    assertThat(placed.estimate().getCovXx()).isBetween(0.7 * alone.estimate().getCovXx(), 12.5);
    assertThat(phone.now()).isEqualTo(alone);
  }

  private static void exchange(Filter a, String id, Filter b, double time, double metres, int n) {
    var row = Rows.range(time, "a", id, metres, 0.1);
    PeerRange range = PeerRange.newBuilder().setRow(row).setLife(1).setNumber(n).build();
    PeerSummary offer = a.summarize(range);
    a.fuse(range, b.summarize(range));
    b.fuse(range, offer);
  }

  private static Mark smoothed(Walker walker, Mark mark) {
    return new Mark(
        mark.x(), mark.y(), walker.filter.smoothed(mark.estimate().getTime()).orElseThrow());
  }

  private static List<Mark> eventful(Consumer<Walker> afterStep) {
    Walker walker = walker(SITE, 3);
    walker.afterStep = () -> afterStep.accept(walker);
    walker.with(RSS, BAROMETER).to(6, 6).with(RSS, STEPS, BAROMETER).to(12, 6);
    walker.with(UWB, STEPS).to(20, 6).with(STEPS).to(14, 6).with(RSS, ODOMETRY).to(8, 6);
    return walker.marks;
  }
}
