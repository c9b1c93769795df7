package org.swarmloc.runtime.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.swarmloc.runtime.TestRows.fix;
import static org.swarmloc.runtime.TestRows.leave;
import static org.swarmloc.runtime.TestRows.odometry;
import static org.swarmloc.runtime.TestRows.range;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.swarmloc.estimators.FilterFactory;
import org.swarmloc.estimators.Filters;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.AnchorReport;
import org.swarmloc.protocol.Calibration;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.runtime.TestRows;
import org.swarmloc.runtime.TraceFilter;
import org.swarmloc.runtime.entity.Effects;
import org.swarmloc.runtime.node.Address;
import org.swarmloc.runtime.node.AnchorSummaries;
import org.swarmloc.runtime.wire.AnchorState;
import org.swarmloc.runtime.wire.AnchorStatus;
import org.swarmloc.runtime.wire.Checkpoint;
import org.swarmloc.runtime.wire.Envelope;
import org.swarmloc.runtime.wire.NodeStatus;
import org.swarmloc.runtime.wire.Notice;
import org.swarmloc.runtime.wire.Parcel;
import org.swarmloc.runtime.wire.Rows;

/** Moving, resuming and merging, in virtual time. */
class CheckpointedStageTest {
  private double now = 1000;
  private long seeds;
  private long parcels;
  private Site site = TestRows.SITE;
  private FilterFactory filter = TraceFilter.FACTORY;

  private final class Place {
    final Address address;
    final CheckpointedStage checkpointed;
    final List<Notice> notices = new ArrayList<>();
    final List<Envelope> mail = new ArrayList<>();

    Place(Address address, Checkpoint from) {
      this.address = address;
      var environment = new EntityEnvironment(() -> site, filter, new AnchorSummaries(), () -> now);
      checkpointed =
          new CheckpointedStage(address, environment, ++seeds, Optional.ofNullable(from));
    }

    Place run(Envelope... batch) {
      return collect(effects -> checkpointed.run(List.of(batch), effects));
    }

    Place take(Measurement... rows) {
      return run(parcel(address, rows));
    }

    Place meet(Checkpoint rival, Envelope parcel) {
      return run(
          parcel.toBuilder().setParcel(parcel.getParcel().toBuilder().setRival(rival)).build());
    }

    Checkpoint handOver() {
      return collect(checkpointed::handOver).checkpoint();
    }

    Place collect(Consumer<Effects> work) {
      var effects = new Effects(address.id());
      work.accept(effects);
      notices.addAll(effects.notices());
      mail.addAll(effects.mail());
      return this;
    }

    List<Notice> all(Notice.BodyCase kind) {
      return notices.stream().filter(notice -> notice.getBodyCase() == kind).toList();
    }

    Notice last(Notice.BodyCase kind) {
      return all(kind).get(all(kind).size() - 1);
    }

    Checkpoint checkpoint() {
      return last(Notice.BodyCase.CHECKPOINT).getCheckpoint();
    }

    NodeStatus status() {
      now += 0.1;
      return run().last(Notice.BodyCase.NODE).getNode();
    }
  }

  private Place node(Checkpoint from) {
    return new Place(Address.node("a"), from);
  }

  private Envelope parcel(Address to, Measurement... rows) {
    var mail = to.envelope().setRows(Rows.newBuilder().setReceived(now).addAllRows(List.of(rows)));
    return to.envelope()
        .setParcel(Parcel.newBuilder().setSender(1).setNumber(++parcels).addMail(mail))
        .build();
  }

  @Test
  void aLifeThatMovesInTheMiddleOfAnExchangeGoesOnAsIfItHadStayed() {
    Place first = node(null).take(fix(now, "a", 1, 0), range(now, "a", "b", 2));
    Place peer =
        new Place(Address.node("b"), null).take(fix(now, "b", 3, 0)).run(first.mail.get(0));
    Place moved = node(first.handOver()).run(peer.mail.get(0));
    first.run(peer.mail.get(0));
    now += 0.1;

    NodeStatus stayed = first.run().last(Notice.BodyCase.NODE).getNode();
    now += 1;
    assertThat(moved.status().getEstimate().getY()).isEqualTo(stayed.getEstimate().getY());
    assertThat(moved.status().toBuilder().clearEstimate().build())
        .isEqualTo(stayed.toBuilder().clearEstimate().build());
    assertThat(stayed.getEstimate().getFloor()).isEqualTo(1);

    Place movedPeer = new Place(peer.address, peer.handOver()).run(first.mail.get(0));
    assertThat(movedPeer.mail).as("an offer that is repeated after the move").isEmpty();
  }

  @Test
  void aParcelCountsOnceThoughItIsRepeatedAfterAMove() {
    Place first = node(null).take(fix(now, "a", 1, 0));
    Envelope step = parcel(first.address, odometry(now, "a", 1));
    Place moved = node(first.run(step, step).handOver()).run(step);

    assertThat(moved.status().getEstimate().getX()).isEqualTo(2);
    assertThat(moved.last(Notice.BodyCase.RECEIPT).getReceipt().getNumber()).isEqualTo(2);
  }

  @Test
  void everyChangeIsInACheckpointWithinFourSecondsAndSilenceCostsNone() {
    Place node = node(null).take(fix(now, "a", 0, 0));
    for (int step = 1; step <= 20; step++) {
      now += 0.5;
      node.take(odometry(now, "a", 1));
      assertThat(now - node.checkpoint().getLastHeard()).isLessThan(4);
    }
    for (int second = 0; second < 60; second++) {
      now++;
      node.run();
    }
    assertThat(node.all(Notice.BodyCase.CHECKPOINT)).hasSize(4);
    assertThat(node.checkpoint().getNode().getStatus().getEstimate().getX()).isEqualTo(20);
  }

  @Test
  void afterACrashANodeBeginsANewLifeThatIsLessSure() {
    filter = Filters.standard();
    Place first = node(null).take(fix(now, "a", 4, 5));
    NodeStatus before = first.checkpoint().getNode().getStatus();
    NodeStatus after = node(first.checkpoint()).run().last(Notice.BodyCase.NODE).getNode();

    assertThat(after.getLife()).isNotEqualTo(before.getLife());
    assertThat(after.getEstimate().getX()).isBetween(3.9, 4.1);
    assertThat(after.getEstimate().getCovXx()).isGreaterThan(1.5 * before.getEstimate().getCovXx());
  }

  @Test
  void aWholeCheckpointThatHasLainAboutBeginsANewLife() {
    Checkpoint whole = node(null).take(fix(now, "a", 4, 5)).handOver();
    now += 31;
    assertThat(node(whole).status().getLife()).isNotEqualTo(whole.getNode().getStatus().getLife());
  }

  @Test
  void aCheckpointOfAnotherFilterIsReportedAndTheNodeStartsAfresh() {
    filter = Filters.named("locspeck");
    Checkpoint foreign = node(null).take(fix(now, "a", 4, 5)).checkpoint();
    filter = Filters.standard();

    Place heard = node(foreign).take(fix(now, "a", 50, 5));
    assertThat(heard.last(Notice.BodyCase.FAILURE).getFailure())
        .contains("checkpoint cannot be used");
    assertThat(heard.status().getEstimate().getX()).isBetween(49.0, 51.0);
    assertThat(node(foreign).run().checkpoint().hasNode()).as("it is withdrawn").isFalse();
  }

  @Test
  void theSideThatHeardANodeWinsAndItsLastParcelCountsOnce() {
    Place island = node(null).take(fix(now, "a", 1, 0));
    Place mainland = node(island.checkpoint()).run();
    now += 3;
    Envelope step = parcel(island.address, odometry(now, "a", 1));
    Checkpoint rival = island.run(step).handOver();

    assertThat(mainland.meet(rival, step).status().getEstimate().getX()).isEqualTo(2);
    mainland.take(odometry(now, "a", 1)).meet(rival, step);
    assertThat(mainland.status().getEstimate().getX()).isEqualTo(3);
  }

  @Test
  void ofTwoLivesThatBothHeardTheSurerIsKeptAndGetsNoSurer() {
    filter = Filters.standard();
    Checkpoint parting = node(null).take(fix(now, "a", 1, 0)).checkpoint();
    now += 30;
    var rough = fix(now, "a", 3, 0).toBuilder();
    rough.getFixBuilder().setSigma(3);
    Place vague = node(parting).take(rough.build());
    Place sure = node(parting).take(fix(now, "a", 2, 0));
    Checkpoint ofVague = vague.handOver();
    Checkpoint ofSure = sure.handOver();
    NodeStatus best = ofSure.getNode().getStatus();

    assertThat(sure.meet(ofVague, parcel(sure.address)).handOver().getNode().getFilter())
        .isEqualTo(ofSure.getNode().getFilter());
    Estimate merged =
        vague.meet(ofSure, parcel(vague.address)).checkpoint().getNode().getStatus().getEstimate();
    assertThat(merged.getX()).isEqualTo(best.getEstimate().getX());
    assertThat(merged.getCovXx()).isGreaterThanOrEqualTo(best.getEstimate().getCovXx());
  }

  @Test
  void aNodeThatLeftOnTheOtherSideIsGone() {
    Place island = node(null).take(fix(now, "a", 1, 0));
    Place mainland = node(island.checkpoint()).take(fix(++now, "a", 2, 0));
    Checkpoint left = island.take(leave(++now, "a")).checkpoint();
    assertThat(mainland.meet(left, parcel(island.address)).status().getPresence())
        .isEqualTo(NodeStatus.Presence.LEFT);
  }

  @Test
  void anAnchorKeepsAllThatItLearntUnlessItHasMoved() {
    Address a = Address.anchor("A");
    var belief = Calibration.newBuilder().setOffset(0.3).setOffsetVariance(0.01);
    var report = AnchorReport.newBuilder().setRover("r").setLastHeard(now).setCalibration(belief);
    Place anchor = new Place(a, null).run(a.envelope().setReport(report).build());
    for (int i = 0; i < 40; i++) {
      anchor.take(range(now, "A", "B", 10 + i / 100.0));
    }
    Checkpoint saved = anchor.handOver();
    Measurement next = range(now, "A", "B", 11);

    assertThat(saved.getAnchor().getStatus().getCalibration().getOffset()).isBetween(0.1, 0.3);
    assertThat(new Place(a, saved).take(next).handOver().getAnchor())
        .isEqualTo(anchor.take(next).handOver().getAnchor());
    site = TestRows.site("", TestRows.anchor("A", 1, 0), TestRows.anchor("B", 10, 0));
    assertThat(new Place(a, saved).run().checkpoint().getAnchor().getStatus().hasCalibration())
        .isFalse();
  }

  @Test
  void anAccessPointKeepsItsFindingWhenItMoves() {
    Place point = new Place(Address.anchor("A"), null);
    for (int i = 0; i < 12; i++) {
      var report = AnchorReport.newBuilder().setRover("r").setLastHeard(++now);
      report.getHearingBuilder().setX(10 * i).setExcess(20).setDeviation(3);
      point.run(point.address.envelope().setReport(report).build());
    }
    Checkpoint saved = point.handOver();
    AnchorState moved = new Place(point.address, saved).run().handOver().getAnchor();

    assertThat(moved.getStatus().getCondition()).isEqualTo(AnchorStatus.Condition.MISREADING);
    assertThat(moved).isEqualTo(saved.getAnchor());
  }
}
