package org.swarmloc.runtime.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.swarmloc.runtime.TestRows.fix;
import static org.swarmloc.runtime.TestRows.leave;
import static org.swarmloc.runtime.TestRows.odometry;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.runtime.TestRows;
import org.swarmloc.runtime.TraceFilter;
import org.swarmloc.runtime.entity.Effects;
import org.swarmloc.runtime.node.Address;
import org.swarmloc.runtime.node.AnchorSummaries;
import org.swarmloc.runtime.wire.Envelope;
import org.swarmloc.runtime.wire.Forget;
import org.swarmloc.runtime.wire.NodeStatus;
import org.swarmloc.runtime.wire.NodeStatus.Presence;
import org.swarmloc.runtime.wire.Notice;
import org.swarmloc.runtime.wire.Rows;

/** One live node in virtual time. */
class LiveNodeTest {
  private final List<Notice> notices = new ArrayList<>();
  private double now = 1000;
  private double alarm = Double.POSITIVE_INFINITY;
  private Effects.Activity activity;
  private final LiveNode node =
      new LiveNode(
          "n",
          new EntityEnvironment(
              () -> TestRows.SITE, TraceFilter.FACTORY, new AnchorSummaries(), () -> now),
          1);

  private void run(List<Envelope> batch) {
    var effects = new Effects("n");
    node.run(batch, effects);
    notices.addAll(effects.notices());
    activity = effects.activity();
    alarm = now + Math.max(0.001, effects.wakeAfter());
  }

  private void send(Measurement... rows) {
    var body = Rows.newBuilder().addAllRows(List.of(rows)).setReceived(now);
    run(List.of(Address.node("n").envelope().setRows(body).build()));
  }

  private void advanceTo(double time) {
    while (alarm <= time) {
      now = alarm;
      run(List.of());
    }
    now = time;
  }

  private List<NodeStatus> statuses() {
    return notices.stream().filter(Notice::hasNode).map(Notice::getNode).toList();
  }

  private NodeStatus status() {
    return statuses().get(statuses().size() - 1);
  }

  private List<Estimate> history() {
    return notices.stream().filter(Notice::hasHistory).map(Notice::getHistory).toList();
  }

  @Test
  void rowsThatComeInOrderWaitForNothing() {
    send(fix(999.9, "n", 3, 0));
    assertThat(status().getEstimate().getX()).isEqualTo(3);
  }

  @Test
  void theMeasuredEstimateKeepsTheTimeOfItsRowThroughSilenceAndTheNextLife() {
    send(fix(999, "n", 3, 0));
    advanceTo(1020);
    send(
        Measurement.newBuilder()
            .setNode("n")
            .setTime(now)
            .setSos(Measurement.Sos.getDefaultInstance())
            .build());
    advanceTo(1200);
    assertThat(status().getPresence()).isEqualTo(Presence.SILENT);
    send(
        Measurement.newBuilder()
            .setNode("n")
            .setTime(now)
            .setJoin(Measurement.Join.getDefaultInstance())
            .build());

    assertThat(statuses())
        .allMatch(it -> it.getMeasured().getTime() == 999 && it.getMeasured().getX() == 3);
    assertThat(status().getEstimate().getTime()).isEqualTo(1200);
  }

  @Test
  void theRhythmIsThatOfThePausesAndOneOutageTeachesNothing() {
    for (int blink = 0; blink < 3; blink++) {
      advanceTo(1000 + 600 * blink);
      send(fix(now - 0.2, "n", 0, 0), fix(now - 0.1, "n", 0, 0), fix(now, "n", 0, 0));
    }
    assertThat(status().getRhythm()).isBetween(599.0, 600.0);
    for (int second = 1; second <= 20; second++) {
      advanceTo(now + (second == 18 ? 90 : 2));
      send(fix(now, "n", 0, 0));
    }
    advanceTo(now + 1);
    assertThat(status().getRhythm()).isEqualTo(2);
  }

  @Test
  void anIncrementThatComesTwiceCountsOnceUnlessTheServerDatedIt() {
    send(fix(999, "n", 0, 0), odometry(999.4, "n", 1), odometry(999.5, "n", 1));
    send(odometry(999.4, "n", 1), odometry(999.5, "n", 1));
    send(odometry(now, "n", 10), odometry(now, "n", 10));
    advanceTo(1001);
    assertThat(status().getEstimate().getX()).isEqualTo(22);
    assertThat(notices.stream().mapToInt(Notice::getTaken).sum()).isEqualTo(7);
  }

  @Test
  void onceADeviceHasShownDisorderItsRowsAreTakenInTimeOrder() {
    send(fix(1000, "n", 0, 0));
    send(odometry(999.5, "n", 1));
    advanceTo(1002);
    assertThat(status().getEstimate().getX()).as("the overtaken increment counts").isEqualTo(1);

    send(odometry(1002, "n", 1));
    advanceTo(1002.1);
    send(fix(1001.7, "n", 10, 0));
    advanceTo(1003);
    assertThat(status().getEstimate().getX()).as("the fix, then the increment").isEqualTo(11);
    assertThat(notices.stream().mapToInt(Notice::getTaken).sum()).isEqualTo(4);
  }

  @Test
  void olderDataGoesToHistoryAndNeverMovesThePosition() {
    send(fix(1000, "n", 3, 0));
    send(fix(900, "n", 50, 0), odometry(901, "n", 1));
    send(fix(995, "n", 60, 0));
    send(fix(999.5, "n", 70, 0));
    advanceTo(1005);

    assertThat(statuses()).allMatch(status -> status.getEstimate().getX() == 3);
    assertThat(history())
        .extracting(Estimate::getTime, Estimate::getX)
        .containsExactly(
            tuple(900.0, 50.0), tuple(901.0, 51.0), tuple(995.0, 60.0), tuple(999.5, 70.0));
  }

  @Test
  void aBacklogGoesOnFromWhereTheLinkWentDown() {
    send(fix(1000, "n", 3, 0));
    advanceTo(1060);
    send(odometry(1001, "n", 1), odometry(1002, "n", 1));
    advanceTo(1070);

    assertThat(history()).extracting(Estimate::getX).containsExactly(4.0, 5.0);
    assertThat(status().getEstimate().getX()).isEqualTo(3);
    assertThat(status().getLastHeard()).isEqualTo(1000);
  }

  @Test
  void aSilentNodeGrowsUncertainAtAModestRateThenRestsWithItsLastEstimate() {
    send(fix(1000, "n", 3, 0));
    advanceTo(5000);

    assertThat(statuses()).hasSizeBetween(30, 40);
    assertThat(statuses().stream().map(it -> it.getEstimate().getCovXx()).toList()).isSorted();
    assertThat(status().getPresence()).isEqualTo(Presence.SILENT);
    assertThat(status().getEstimate().getCovXx()).isEqualTo(121);
    assertThat(activity).isEqualTo(Effects.Activity.DORMANT);
  }

  @Test
  void aFastSensorGivesTwentyStatusesASecondAndTheLastIsNotLost() {
    send(fix(1000, "n", 0, 0));
    for (int i = 1; i <= 1000; i++) {
      advanceTo(1000 + i / 1000.0);
      send(odometry(now, "n", 1));
    }
    advanceTo(1001.06);

    assertThat(statuses()).hasSizeBetween(19, 22);
    assertThat(status().getEstimate().getX()).isEqualTo(1000);
  }

  @Test
  void aNodeThatIsForgottenHoldsNothing() {
    send(fix(1000, "n", 3, 0), leave(1000, "n"));
    assertThat(status().getPresence()).isEqualTo(Presence.LEFT);
    run(List.of(Address.node("n").envelope().setForget(Forget.getDefaultInstance()).build()));

    assertThat(notices.get(notices.size() - 1).hasForgotten()).isTrue();
    assertThat(activity).isEqualTo(Effects.Activity.VACANT);
  }

  @Test
  void settingTheServersClockBackFreezesNothing() {
    send(fix(1000, "n", 3, 0));
    now = 400;
    send(fix(400, "n", 4, 0));
    assertThat(status().getEstimate().getX()).isEqualTo(4);
  }
}
