package org.swarmloc.gateway.outputs.omlox;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.gateway.situation.NodeView;
import org.swarmloc.gateway.situation.Presence;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.runtime.wire.NodeStatus;

class OmloxDocumentsTest {
  /** The covariance has the eigenvalues 9 and 1. */
  private static Estimate.Builder estimate() {
    return Estimate.newBuilder()
        .setTime(1_800_000_000)
        .setX(0.0001)
        .setY(-2)
        .setFloor(-1)
        .setCovXx(5)
        .setCovXy(4)
        .setCovYy(5);
  }

  private static Optional<ObjectNode> location(Estimate.Builder at, Presence presence, String crs) {
    var status = NodeStatus.newBuilder().setId("n").setMeasured(at).build();
    var node = new NodeView(status, presence, false, Optional.empty());
    return OmloxDocuments.location(node, Site.empty(), crs, 1_800_000_000.25);
  }

  @Test
  void aLocationHasTheWidestDeviationAndTimesInMilliseconds() {
    assertThat(location(estimate(), Presence.LIVE, "local").orElseThrow())
        .hasToString(
            """
            {"position":{"type":"Point","coordinates":[0.0001,-2]},"source":"swarmloc",\
            "provider_type":"unknown","provider_id":"n","crs":"local","floor":-1,"accuracy":3,\
            "timestamp_generated":"2027-01-15T08:00:00.000Z",\
            "timestamp_sent":"2027-01-15T08:00:00.250Z"}""");
  }

  @Test
  void whatIsNoPresentPlaceInThoseCoordinatesIsLeftOut() {
    assertThat(location(estimate().setFrame("relative:n"), Presence.LIVE, "local")).isEmpty();
    assertThat(location(estimate(), Presence.LIVE, "EPSG:4326")).isEmpty();
    assertThat(location(estimate(), Presence.STALE, "local")).isEmpty();
  }

  @Test
  void aHeightCountsFromItsFloor() {
    var at = Estimate.newBuilder().setX(1).setY(2).setFloor(2).setZ(7.5);
    ObjectNode json = location(at, Presence.LIVE, OmloxDocuments.LOCAL).orElseThrow();
    assertThat(json.at("/position/coordinates")).hasToString("[1,2,1.5]");
  }
}
