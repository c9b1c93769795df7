package org.swarmloc.runtime.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.swarmloc.runtime.TestRows.SITE;
import static org.swarmloc.runtime.TestRows.anchor;
import static org.swarmloc.runtime.TestRows.fix;
import static org.swarmloc.runtime.TestRows.leave;
import static org.swarmloc.runtime.TestRows.odometry;
import static org.swarmloc.runtime.TestRows.range;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.swarmloc.protocol.AnchorReport;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.runtime.TestRows;
import org.swarmloc.runtime.TraceFilter;
import org.swarmloc.runtime.wire.Envelope;
import org.swarmloc.runtime.wire.NodeStatus;
import org.swarmloc.runtime.wire.NodeStatus.Presence;

class NodeMachineTest {
  private final NodeMachine a = placed("a");
  private final NodeMachine b = placed("b");

  private static NodeMachine placed(String id) {
    var node = new NodeMachine(id, SITE, TraceFilter.FACTORY, new AnchorSummaries(), 1);
    take(node, fix(0, id, 3, 0));
    return node;
  }

  private static List<Envelope> take(EntityMachine to, Measurement row) {
    List<Envelope> sent = new ArrayList<>();
    to.take(row, sent::add);
    return sent;
  }

  private static List<Envelope> deliver(EntityMachine to, List<Envelope> mail) {
    List<Envelope> sent = new ArrayList<>();
    mail.forEach(envelope -> to.receive(envelope, sent::add));
    return sent;
  }

  private static List<Envelope> tick(EntityMachine machine, double now) {
    List<Envelope> sent = new ArrayList<>();
    machine.tick(now, sent::add);
    return sent;
  }

  private static NodeStatus status(NodeMachine node) {
    return node.status(10).orElseThrow();
  }

  private static Estimate estimate(NodeMachine node) {
    return status(node).getEstimate();
  }

  @Test
  void aRepeatedOfferOrReplyChangesNothing() {
    var offer = take(a, range(1, "a", "b", 2));
    var reply = deliver(b, offer);
    deliver(a, reply);
    var before = List.of(status(a), status(b));

    assertThat(deliver(b, offer)).isEmpty();
    assertThat(deliver(a, reply)).isEmpty();
    assertThat(List.of(status(a), status(b))).isEqualTo(before);
    assertThat(List.of(estimate(a), estimate(b))).allMatch(it -> it.getFloor() == 1);
  }

  @Test
  void twoOffersAtOnceAreTwoExchanges() {
    var fromA = take(a, range(1, "a", "b", 2));
    var fromB = take(b, range(1, "b", "a", 2));
    var toA = deliver(b, fromA);
    deliver(b, deliver(a, fromB));
    deliver(a, toA);

    assertThat(List.of(estimate(a), estimate(b))).allMatch(it -> it.getFloor() == 2);
  }

  @Test
  void aReplyToAnEarlierLifeIsIgnoredThoughItsNumberIsAwaited() {
    var staleReply = deliver(b, take(a, range(1, "a", "b", 2)));
    take(a, leave(2, "a"));
    var offer = take(a, range(3, "a", "b", 2));
    assertThat(offer.get(0).getOffer().getRange().getNumber()).isEqualTo(1);

    deliver(a, staleReply);
    assertThat(estimate(a).getFloor()).isZero();
    deliver(a, deliver(b, offer));
    assertThat(estimate(a).getFloor()).isEqualTo(1);
  }

  @Test
  void anOfferFromBeforeANodeLeftIsDeclinedAndDoesNotBringItBack() {
    var offer = take(a, range(1, "a", "b", 2));
    take(b, leave(2, "b"));
    deliver(a, deliver(b, offer));

    assertThat(status(b).getPresence()).isEqualTo(Presence.LEFT);
    assertThat(estimate(a).getFloor()).isZero();
  }

  @Test
  void leavingTwiceBeginsNoLife() {
    take(a, leave(1, "a"));
    var once = status(a);
    take(a, leave(2, "a"));
    assertThat(status(a)).isEqualTo(once);
  }

  @Test
  void aSilentNodeKeepsItsLastEstimateAndReturnsAsANewLifeWithWhatItKnew() {
    long first = status(a).getLife();
    tick(a, 120);
    assertThat(status(a).getPresence()).isEqualTo(Presence.PRESENT);
    tick(a, 120.1);
    assertThat(status(a).getPresence()).isEqualTo(Presence.SILENT);
    assertThat(estimate(a).getX()).isEqualTo(3);
    assertThat(a.estimate(121)).isEmpty();

    take(a, odometry(500, "a", 1));
    assertThat(status(a).getLife()).isNotIn(first, status(b).getLife());
    assertThat(a.estimate(500).orElseThrow().getX()).isEqualTo(4);
  }

  @Test
  void aGoneNodeResumesFromItsSavedStateUnlessThatIsDamaged() {
    take(a, leave(1, "a"));
    var saved = a.save(2, true).orElseThrow();
    var resumed = new NodeMachine("a", SITE, TraceFilter.FACTORY, new AnchorSummaries(), 2);
    resumed.resume(saved.build());
    assertThat(status(resumed).getPresence()).isEqualTo(Presence.LEFT);
    take(resumed, odometry(5, "a", 1));
    assertThat(resumed.estimate(5).orElseThrow().getX()).isEqualTo(4);

    saved.setLegacy(saved.getLegacy().substring(0, saved.getLegacy().size() - 1));
    assertThatThrownBy(() -> resumed.resume(saved.build()))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("damaged");
  }

  @Test
  void rangesToAnchorsSendNothingUntilTheyAreReportedInABatch() {
    tick(a, 0);
    assertThat(take(a, range(1, "a", "A", 2))).isEmpty();
    assertThat(take(a, range(2, "A", "a", 2))).isEmpty();
    assertThat(take(a, range(3, "a", "A", 500))).isEmpty();
    assertThat(tick(a, 4.9)).isEmpty();

    assertThat(tick(a, 5))
        .extracting(Envelope::getReport)
        .extracting(AnchorReport::getUsed, AnchorReport::getRejected, AnchorReport::getLastHeard)
        .containsExactly(tuple(2, 1, 3.0));
    assertThat(tick(a, 10)).isEmpty();
  }

  @Test
  void movingAnAnchorDiscardsItsOffsetAndKeepsTheRoversBelief() {
    var anchor = new AnchorMachine("A", SITE);
    take(a, range(1, "a", "A", 2));
    deliver(anchor, tick(a, 5));
    var summary = tick(anchor, 5);
    deliver(a, summary);
    take(a, range(6, "a", "A", 2));
    assertThat(estimate(a).getCovXy()).isPositive();

    var moved = TestRows.site("", anchor("A", 1, 0));
    a.changeSite(moved);
    anchor.changeSite(moved);
    deliver(a, summary);
    take(a, range(7, "a", "A", 2));

    assertThat(estimate(a).getCovXy()).isZero();
    assertThat(estimate(a).getX()).isEqualTo(3);
    assertThat(anchor.status().orElseThrow().hasCalibration()).isFalse();
  }
}
