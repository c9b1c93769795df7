package org.swarmloc.gateway.outputs.omlox;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Optional;
import java.util.UUID;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.gateway.documents.Numbers;
import org.swarmloc.gateway.http.Replies;
import org.swarmloc.gateway.situation.NodeView;
import org.swarmloc.gateway.situation.Presence;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Event;

/** Nodes as locations, and crossings of zones as fence events. */
final class OmloxDocuments {
  static final String LOCAL = "local";
  static final String GLOBE = "EPSG:4326";
  static final String ENTRY = "region_entry";
  static final String EXIT = "region_exit";

  private OmloxDocuments() {}

  /** Empty unless the node is live, and has a position in those coordinates: not a relative one. */
  static Optional<ObjectNode> location(NodeView node, Site site, String crs, double now) {
    Estimate at = node.status().getMeasured();
    boolean placed = crs.equals(GLOBE) ? at.hasLat() : node.status().hasMeasured();
    if (!placed || !at.getFrame().isEmpty() || node.presence() != Presence.LIVE) {
      return Optional.empty();
    }
    ObjectNode json = Replies.object();
    ArrayNode point = json.putObject("position").put("type", "Point").putArray("coordinates");
    if (crs.equals(GLOBE)) {
      point.add(Numbers.degrees(at.getLon())).add(Numbers.degrees(at.getLat()));
    } else {
      point.add(Numbers.metres(at.getX())).add(Numbers.metres(at.getY()));
    }
    if (at.hasZ()) {
      point.add(Numbers.metres(at.getZ() - site.elevation(at.getFloor())));
      json.put("elevation_ref", "floor");
    }
    json.put("source", "swarmloc").put("provider_type", "unknown").put("provider_id", node.id());
    json.put("crs", crs).put("floor", at.getFloor());
    json.set("accuracy", Numbers.metres(Numbers.widestSigma(at)));
    json.put("timestamp_generated", Numbers.instant(at.getTime()));
    return Optional.of(json.put("timestamp_sent", Numbers.instant(now)));
  }

  /** Empty for any other event than the crossing of a zone. */
  static Optional<ObjectNode> fenceEvent(Event event) {
    boolean enters = event.getType() == Event.Type.ZONE_ENTER;
    if (!enters && event.getType() != Event.Type.ZONE_EXIT) {
      return Optional.empty();
    }
    return Optional.of(
        Replies.object()
            .put("id", uuid("event " + event.getId()))
            .put("fence_id", uuid("zone " + event.getZone()))
            .put("foreign_id", event.getZone())
            .put("event_type", enters ? ENTRY : EXIT)
            .put("provider_id", event.getNode())
            .put(enters ? "entry_time" : "exit_time", Numbers.instant(event.getTime())));
  }

  /** The same on every member and in every run. */
  private static String uuid(String name) {
    return UUID.nameUUIDFromBytes(name.getBytes(UTF_8)).toString();
  }
}
