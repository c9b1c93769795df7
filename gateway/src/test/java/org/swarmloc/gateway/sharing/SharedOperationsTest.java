package org.swarmloc.gateway.sharing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.pekko.http.javadsl.model.HttpEntity;
import org.apache.pekko.http.javadsl.model.HttpRequest;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.util.ByteString;
import org.junit.jupiter.api.Test;
import org.swarmloc.gateway.Client;
import org.swarmloc.gateway.SiteSketch;
import org.swarmloc.gateway.access.Role;
import org.swarmloc.gateway.http.Call;
import org.swarmloc.gateway.http.Endpoint;
import org.swarmloc.gateway.http.Query;
import org.swarmloc.protocol.Measurement;

class SharedOperationsTest extends TwoMembers {
  private static JsonNode call(SharingMember member, String line, String variable, String body) {
    Endpoint endpoint =
        member.operations.endpoints(null).stream()
            .filter(it -> line.equals(it.method() + " " + it.path().replace("/api/v1", "")))
            .findFirst()
            .orElseThrow();
    var call =
        new Call(
            HttpRequest.create(),
            Role.ADMIN,
            List.of(variable),
            Query.EMPTY,
            ByteString.fromString(body.replace('\'', '"')));
    HttpResponse answer = endpoint.handler().apply(call).toCompletableFuture().join();
    return Client.parse(((HttpEntity.Strict) answer.entity()).getData().utf8String());
  }

  private void rounds() {
    network.rounds();
    List.of(a, b).forEach(member -> member.operations.tasks().forEach(Runnable::run));
  }

  private static void confirm(SharingMember member, String node, String order) {
    var row =
        Measurement.newBuilder()
            .setNode(node)
            .setConfirm(Measurement.Confirm.newBuilder().setOrder(order));
    assertThat(member.operations.take(row.build(), CompletableFuture::join)).isEmpty();
  }

  @Test
  void confirmationsFromBothSidesOfACutAddUpAndReachALateJoiner() {
    call(a, "PATCH /register/{id}", "q", "{'kind':'person'}");
    String order = call(a, "POST /orders", "", "{'type':'evacuate'}").get("id").asText();
    network.cut.add("b");
    confirm(a, "p", order);
    confirm(b, "q", order);
    assertThat(call(b, "GET /orders/{id}", order, "").get("waiting")).hasToString("[\"p\"]");

    network.cut.clear();
    rounds();
    SharingMember late = network.start("c");
    late.operations.begin();

    for (SharingMember member : List.of(a, b, late)) {
      assertThat(call(member, "GET /orders/{id}", order, "").get("confirmed"))
          .hasToString("[\"p\",\"q\"]");
    }
  }

  @Test
  void editsOfTheRegisterOnTheLosingSideOfACutAreMadeAgain() {
    network.cut.add("b");
    call(a, "PATCH /register/{id}", "west", "{'name':'West'}");
    call(a, "PATCH /register/{id}", "p", "{'name':'Earlier'}");
    network.pass(1);
    call(b, "PATCH /register/{id}", "east", "{'name':'East'}");
    call(b, "PATCH /register/{id}", "p", "{'name':'Later'}");

    network.cut.clear();
    a.follow(b);
    rounds();
    network.pass(5);
    rounds();

    assertThat(call(a, "GET /register", "", "").findValuesAsText("name"))
        .containsExactlyInAnyOrder("West", "East", "Later");
  }

  @Test
  void aReportJoinsBothMembersTracksAndTakesInLateDataAfterItWasSummedUp() {
    double start = 300 * Math.floor(network.now / 300) - 3000;
    a.observer.onLate(a.operations::noteLate);
    for (int t = 0; t <= 1000; t++) {
      (t < 450 ? a : b).observer.history(SiteSketch.at("p", start + t, 5, 5, 0.1).build());
    }
    network.pass(60);
    assertThat(call(b, "GET /reports/dwell", "", ""))
        .hasToString("[{\"node\":\"p\",\"zone\":\"hot\",\"visits\":1,\"seconds\":1000}]");

    a.observer.history(SiteSketch.at("p", start + 1100, 5, 5, 0.1).build());
    rounds();

    assertThat(call(b, "GET /reports/dwell", "", "").at("/0/seconds").asDouble()).isEqualTo(1100);
  }

  @Test
  void aSlowReportSaysHowFarItGotAndCanBeAskedAgain() {
    double start = 300 * Math.floor(network.now / 300) - 6000;
    for (int t = 0; t <= 5000; t += 10) {
      a.observer.history(SiteSketch.at("p", start + t, 5, 5, 0.1).build());
    }
    network.delay = 1;
    assertThatThrownBy(() -> call(b, "GET /reports/dwell", "", ""))
        .hasMessageContaining("% of this span");
    network.delay = 0;

    assertThat(call(b, "GET /reports/dwell", "", "").at("/0/seconds").asDouble()).isEqualTo(5000);
  }
}
