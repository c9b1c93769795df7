package org.swarmloc.runtime.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.swarmloc.runtime.TestRows.SITE;
import static org.swarmloc.runtime.TestRows.range;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.swarmloc.estimators.site.NodeKind;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.runtime.TestRows;
import org.swarmloc.runtime.wire.Envelope;

class AnchorMachineTest {
  private final Map<String, AnchorMachine> anchors =
      Map.of(
          "A", new AnchorMachine("A", SITE),
          "B", new AnchorMachine("B", SITE),
          "C", new AnchorMachine("C", SITE));

  private void route(Measurement row) {
    var route = (RowRoute.Direct) new RowRouter(SITE).route(row);
    route.to().forEach(to -> anchors.get(to.id()).take(row, mail -> {}));
  }

  @Test
  void threeAnchorsSolveForTheirOffsetsFromTheSums() {
    // The offsets are 0.3, -0.1 and 0.1.
    for (int time = 0; time < 60; time++) {
      route(range(time, "A", "B", 10.2));
      route(range(time, "C", "A", 10.4));
      route(range(time, "B", "C", Math.sqrt(200) + (time % 10 == 0 ? 4 : 0)));
      List<Envelope> mail = new ArrayList<>();
      anchors.values().forEach(anchor -> anchor.tick(0, mail::add));
      mail.forEach(envelope -> anchors.get(envelope.getTo()).receive(envelope, unused -> {}));
    }

    // Least squares with weights p = 25 for a prior and w = 96.9 for a link shrinks the mean offset
    // by 4w / (4w + p) = 0.939, and the departures from it by w / (w + p) = 0.795.
    assertThat(offset("A")).isCloseTo(0.0939 + 0.159, within(0.001));
    assertThat(offset("B")).isCloseTo(0.0939 - 0.159, within(0.001));
    assertThat(offset("C")).isCloseTo(0.0939, within(0.001));
    assertThat(anchors.get("B").status().orElseThrow().getRejected()).isEqualTo(6);
  }

  private double offset(String anchor) {
    return anchors.get(anchor).status().orElseThrow().getCalibration().getOffset();
  }

  @Test
  void anAnchorWithoutAPositionIsANodeOfKindAsset() {
    var site =
        TestRows.site(
            "\"nodes\":{\"*\":{\"kind\":\"person\"}},",
            "{\"type\":\"Feature\",\"properties\":{\"kind\":\"anchor\",\"id\":\"X\"},\"geometry\":null}");

    assertThat(new RowRouter(site).route(range(0, "n", "X", 1)))
        .isInstanceOf(RowRoute.Exchange.class);
    assertThat(site.profile("X").kind()).isEqualTo(NodeKind.ASSET);
  }

  @Test
  void whatAFixedReceiverHearsGoesToTheTag() {
    var heard = Measurement.Rss.newBuilder().setPeer("tag").setRss(-60);
    var route =
        (RowRoute.Direct) new RowRouter(SITE).route(TestRows.row(0, "A").setRss(heard).build());

    assertThat(route.to()).containsExactly(Address.node("tag"));
    assertThat(route.row()).isEqualTo(TestRows.row(0, "tag").setRss(heard.setPeer("A")).build());
  }
}
