package org.swarmloc.gateway.sharing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.swarmloc.protocol.Event.Type.JOINED;
import static org.swarmloc.protocol.Event.Type.LOST;
import static org.swarmloc.protocol.Event.Type.STILL;
import static org.swarmloc.protocol.Event.Type.ZONE_ENTER;
import static org.swarmloc.protocol.Event.Type.ZONE_EXIT;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Event;
import org.swarmloc.runtime.wire.NodeStatus;

class SharedAlertsTest extends TwoMembers {
  private static final double IN_THE_ZONE = 5;
  private static final double OUTSIDE = 30;

  private NodeStatus status(double x) {
    var at = Estimate.newBuilder().setNode("p").setTime(network.now).setX(x).setY(5);
    at.setCovXx(0.01).setCovYy(0.01);
    return NodeStatus.newBuilder()
        .setId("p")
        .setLastHeard(network.now)
        .setEstimate(at)
        .setMeasured(at)
        .build();
  }

  private void rest(int seconds, double x, SharingMember owner, SharingMember... others) {
    for (int i = 0; i < seconds; i++) {
      network.pass(1);
      owner.observer.node(status(x));
      owner.situation.tick();
      for (SharingMember other : others) {
        other.observer.nodeElsewhere(status(x), "owner");
        other.situation.tick();
      }
    }
    network.rounds();
  }

  private void pass(int seconds, SharingMember... members) {
    for (int i = 0; i < seconds; i++) {
      network.pass(1);
      List.of(members).forEach(member -> member.situation.tick());
    }
    network.rounds();
  }

  private static List<Event.Type> types(SharingMember member) {
    return member.events().stream().map(Event::getType).toList();
  }

  @Test
  void theNextOwnerRepeatsNothingAndGoesOnFromThere() {
    rest(70, IN_THE_ZONE, a, b);
    assertThat(b.situation.rollCall()).isEqualTo(a.situation.rollCall());
    b.store.flush();
    assertThat(b.store.tracks().span()).as("only the owner stores the track").isEmpty();
    network.cut.add("a");
    rest(100, IN_THE_ZONE, b);
    rest(5, OUTSIDE, b);
    assertThat(types(b)).containsExactly(JOINED, ZONE_ENTER, STILL, ZONE_EXIT);
  }

  @Test
  void aHandOverDoesNotRestartTheClockOfAStillPerson() {
    rest(40, OUTSIDE, a, b);
    rest(30, OUTSIDE, b, a);
    assertThat(types(a)).containsExactly(JOINED, STILL);
  }

  @Test
  void aNewcomerThatIsGivenANodeAtOnceAsksBeforeItAnnounces() {
    rest(5, IN_THE_ZONE, a, b);
    SharingMember c = network.boot("c");
    c.observer.node(status(IN_THE_ZONE));
    c.sharing.begin();
    rest(5, IN_THE_ZONE, c, a, b);
    assertThat(types(c)).containsExactly(JOINED, ZONE_ENTER);
  }

  @Test
  void aSilentNodeWhoseOwnerDiedIsLostOnce() {
    SharingMember c = network.start("c");
    rest(5, OUTSIDE, a, b, c);
    network.cut.add("a");
    network.losesPushes = true;
    pass(60, b, c);
    assertThat(types(b)).containsExactly(JOINED, LOST);
    assertThat(c.events()).isEqualTo(b.events());
  }

  @Test
  void aStatusFromTheDeafSideOfACutDoesNotLoseANode() {
    NodeStatus stale = status(OUTSIDE);
    rest(50, OUTSIDE, a, b);
    a.observer.node(stale);
    pass(1, a, b);
    assertThat(types(a)).containsExactly(JOINED);
  }
}
