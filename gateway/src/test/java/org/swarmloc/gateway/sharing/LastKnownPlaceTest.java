package org.swarmloc.gateway.sharing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.swarmloc.gateway.Client;
import org.swarmloc.gateway.documents.SwarmDocuments;
import org.swarmloc.gateway.documents.TrackDocuments;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Event;
import org.swarmloc.runtime.wire.NodeStatus;

/** A silent node is where it was last measured: in every view, after a restart, on every member. */
class LastKnownPlaceTest extends TwoMembers {
  private Estimate measured = Estimate.getDefaultInstance();

  private void measureAt(double x) {
    network.pass(1);
    var at = Estimate.newBuilder().setNode("p").setTime(network.now).setX(x).setY(5).setZ(1.25);
    measured = at.setCovXx(0.01).setCovYy(0.01).setCovZz(0.04).setFloorProbability(0.75).build();
    report(measured);
  }

  /** The prediction walks on eastwards, out of the zone. */
  private void fallSilent(int seconds) {
    for (int i = 1; i <= seconds; i++) {
      network.pass(1);
      report(measured.toBuilder().setTime(network.now).setX(measured.getX() + i).build());
    }
  }

  private void report(Estimate estimate) {
    var status = NodeStatus.newBuilder().setId("p").setLife(1).setLastHeard(measured.getTime());
    a.observer.node(status.setMeasured(measured).setEstimate(estimate).build());
    a.situation.tick();
  }

  private SharingMember restart(String name, double stop) {
    network.stop(name);
    network.pass(stop);
    return network.start(name);
  }

  private static JsonNode node(SharingMember member) {
    var view = member.situation.nodes().get("p").orElseThrow();
    return Client.parse(
        new SwarmDocuments(member.situation, member.operations).node(view).toString());
  }

  private void assertLastMeasuredInTheZone(SharingMember member) {
    JsonNode node = node(member);
    assertThat(node.at("/measured/x").asDouble()).isEqualTo(measured.getX());
    assertThat(node.at("/measured/z").asDouble()).isEqualTo(1.25);
    assertThat(node.at("/measured/floor_probability").asDouble()).isEqualTo(0.75);
    assertThat(node.at("/measured/zones")).isEqualTo(node.get("zones")).hasToString("[\"hot\"]");
    assertThat(node.get("last_heard").asDouble()).isEqualTo(measured.getTime());
    assertThat(member.situation.rollCall().zones().get(0).occupants()).hasSize(1);
  }

  @Test
  void aPredictionIsLabelledAndMovesNobodyOutOfAZone() {
    List.of(6, 7, 8).forEach(this::measureAt);
    fallSilent(14);
    assertLastMeasuredInTheZone(a);
    assertThat(node(a).get("x").asDouble()).isEqualTo(22);
    assertThat(node(a).get("predicted").asBoolean()).isTrue();
    assertThat(node(a).get("overdue").asBoolean()).isTrue();
    assertThat(a.events()).extracting(Event::getType).doesNotContain(Event.Type.ZONE_EXIT);
  }

  @Test
  void historyCanLeaveOutThePredictionsThatEndATrack() {
    double from = network.now;
    List.of(6, 7, 8).forEach(this::measureAt);
    fallSilent(34);
    ClusterRead stores = a.sharing.clusterStores().gather();
    List<Estimate> all = stores.history(from, network.now, 1, false, 100).orElseThrow().get("p");
    JsonNode json = Client.parse(TrackDocuments.of("p", all).toString());
    assertThat(json.get("predicted").valueStream().filter(it -> !it.asBoolean())).hasSize(3);
    assertThat(json.get("z")).hasSameSizeAs(json.get("points")).hasSizeGreaterThan(30);
    assertThat(stores.history(from, network.now, 100, true, 100).orElseThrow().get("p"))
        .extracting(Estimate::getX)
        .containsExactly(8.0);
  }

  @Test
  void aRestartChangesNeitherThePlaceNorTheTime() {
    List.of(6, 7, 8).forEach(this::measureAt);
    fallSilent(100);
    assertLastMeasuredInTheZone(restart("a", 360));
  }

  @Test
  void aCallerIsKeptUntilTheCallIsResolved() {
    measureAt(8);
    a.sos("p").join();
    String call = a.log.openCalls().get(0).getId();
    a.log.acknowledge(call, "", network.now).orElseThrow().join();
    fallSilent(40);
    a = restart("a", 3 * 86_400);
    a.situation.tick();
    a.observer.forgotten("p");
    a.observer.tick();
    assertLastMeasuredInTheZone(a);
    a.log.resolve(call, "", network.now).orElseThrow().join();
    a.observer.tick();
    assertThat(a.situation.nodes().get("p")).isEmpty();
  }

  @Test
  void aMemberThatWasAwayShowsWhatTheOtherDoes() {
    measureAt(28);
    network.rounds();
    network.stop("b");
    List.of(20, 12, 8).forEach(this::measureAt);
    fallSilent(40);
    b = network.start("b");
    network.rounds();
    assertLastMeasuredInTheZone(b);
    network.stop("a");
    assertLastMeasuredInTheZone(restart("b", 10));
  }

  @Test
  void aRetriedCallIsOneCallHoweverLongTheServerWasDown() {
    var call = Event.newBuilder().setType(Event.Type.SOS).setNode("p").setAlert(true);
    call.setDeviceTime(network.now);
    Event first = a.log.raise(call.setTime(network.now).build()).join();
    a = restart("a", 600);
    a.log.raise(call.setTime(network.now).build()).join();
    a.log.acknowledge(first.getId(), "", network.now).orElseThrow().join();
    a = restart("a", 600);
    a.log.raise(call.setTime(network.now).build()).join();
    assertThat(a.events()).extracting(Event::getId).containsExactly(first.getId());
  }
}
