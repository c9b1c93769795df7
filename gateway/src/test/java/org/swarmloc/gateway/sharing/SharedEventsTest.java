package org.swarmloc.gateway.sharing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.swarmloc.gateway.Client.patiently;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.swarmloc.gateway.storage.StorageSettings;
import org.swarmloc.protocol.Event;

class SharedEventsTest extends TwoMembers {
  private static Event joined(String node, double time) {
    return Event.newBuilder().setType(Event.Type.JOINED).setNode(node).setTime(time).build();
  }

  @Test
  void anSosIsOnASecondDiskWhenConfirmedThoughAMemberHangs() {
    SharingMember c = network.start("c");
    network.losesPushes = true;
    network.hung.add("b");
    a.sos("p").join();
    assertThat(c.eventsOnDisk()).hasSize(1).isEqualTo(a.eventsOnDisk());
  }

  @Test
  void anSosShowsAtOnceAndIsConfirmedWhenTheOnlyOtherIsFoundLost() {
    network.hung.add("b");
    var stored = a.sos("p");
    assertThat(a.log.openAlerts()).hasSize(1);
    patiently().until(() -> a.eventsOnDisk().size() == 1);
    assertThat(stored).isNotDone();
    network.cut.add("b");
    stored.join();
  }

  @Test
  void anSosThatNoReachableMemberStoresIsNotConfirmed() {
    network.hung.add("b");
    assertThatThrownBy(a.sos("p")::join).hasMessageContaining("no other member has confirmed");
    assertThat(a.log.openAlerts()).hasSize(1);
  }

  @Test
  void eventsAndAcknowledgementsArePushed() {
    a.log.post(joined("p", network.now));
    patiently().until(() -> b.events().size() == 1);
    b.log.acknowledge(b.events().get(0).getId(), "Command", network.now).orElseThrow().join();
    patiently().until(() -> a.events().get(0).getAcknowledgement().getBy().equals("Command"));
  }

  @Test
  void bothSidesOfACutKeepEverything() {
    a.sos("before").join();
    network.cut.add("b");
    network.pass(1);
    a.sos("west").join();
    network.pass(1);
    b.sos("east").join();
    b.log.acknowledge(b.events().get(0).getId(), "East", network.now).orElseThrow().join();
    network.cut.clear();
    network.rounds();
    assertThat(a.events()).hasSize(3).isEqualTo(b.events());
    assertThat(a.log.openAlerts()).extracting(Event::getNode).containsExactly("west", "east");
  }

  @Test
  void aLateJoinerGetsManyPagesEvenFromAMemberThatOnlyHeardOfThem() {
    network.losesPushes = true;
    for (int i = 0; i < 2 * CatchUp.PAGE + 1; i++) {
      a.log.post(joined("n" + i, network.now + i / 1e3));
    }
    network.rounds();
    List<Event> all = a.events();
    network.stop("a");
    SharingMember c = network.start("c");
    network.rounds();
    assertThat(c.events()).hasSize(2 * CatchUp.PAGE + 1).isEqualTo(all);
  }

  @Test
  void anEventPastTheRetentionTimeIsNotBroughtBack() {
    double limit = network.now - StorageSettings.DEFAULT_RETENTION.toSeconds();
    a.log.post(joined("old", limit - 60));
    a.log.post(joined("kept", limit + 600));
    network.rounds();
    assertThat(b.events()).extracting(Event::getNode).containsExactly("kept");
  }

  @Test
  void anEventThatHasNotArrivedIsFetchedToBeAcknowledged() {
    network.losesPushes = true;
    String id = a.log.raise(joined("p", network.now)).join().getId();
    b.sharing.events().fetch(id).join();
    assertThat(b.log.acknowledge(id, "", network.now)).isPresent();
  }

  @Test
  void aMemberThatWasLostHoldsTheHorizonBackThoughNoLongerListed() {
    var watermark = new ReadWatermark();
    watermark.confirm("b", 7);
    watermark.confirm("c", 7);
    watermark.mark(0, List.of("b", "c"), List.of("c"), 7);
    watermark.confirm("c", 20);
    watermark.mark(1000, List.of("c"), List.of("c"), 20);
    assertThat(watermark.at(2000)).isEqualTo(7);
  }

  @Test
  void aClientThatMovesAcrossAHealedCutMissesNothingAndIsSparedTheSettledPast() {
    network.losesPushes = true;
    b.sos("settled").join();
    network.rounds();
    network.rounds();
    network.pass(60);
    network.cut.add("b");
    b.sos("unseen").join();
    network.rounds();
    network.pass(60);
    a.sos("seen").join();
    String lastSeenOnA = a.log.last().orElseThrow().event().getId();
    network.pass(60);
    network.cut.clear();
    network.rounds();
    network.rounds();
    assertThat(b.log.after(b.sharing.events().resumeAfter(lastSeenOnA), 100))
        .extracting(it -> it.event().getNode())
        .containsExactly("unseen", "seen");
  }
}
