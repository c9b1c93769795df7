package org.swarmloc.gateway.documents;

import static org.swarmloc.gateway.documents.Numbers.metres;
import static org.swarmloc.gateway.documents.Numbers.seconds;
import static org.swarmloc.gateway.http.Replies.object;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.swarmloc.estimators.site.Anchor;
import org.swarmloc.estimators.site.NodeProfile;
import org.swarmloc.gateway.alerts.RollCall;
import org.swarmloc.gateway.situation.NodeView;
import org.swarmloc.gateway.situation.Observer;
import org.swarmloc.gateway.situation.Presence;
import org.swarmloc.gateway.situation.Situation;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.runtime.node.Advice;
import org.swarmloc.runtime.node.Estimates;
import org.swarmloc.runtime.wire.AnchorStatus;
import org.swarmloc.runtime.wire.NodeStatus;
import org.swarmloc.runtime.wire.Source;

/** Nodes, anchors, links and the roll call as JSON. */
public final class SwarmDocuments {
  /** Seconds; an anchor that is being heard reports six times as often. */
  private static final double ANCHOR_STALE_AFTER = 30;

  private final Situation situation;
  private final NodeDetails details;

  public SwarmDocuments(Situation situation, NodeDetails details) {
    this.situation = situation;
    this.details = details;
  }

  /** See {@link NodeDetails#offeredOrders}. */
  public Map<String, String> offeredOrders() {
    return details.offeredOrders();
  }

  public ArrayNode nodes(List<NodeView> nodes) {
    return Lists.of(nodes, this::node);
  }

  public ObjectNode node(NodeView view) {
    NodeStatus status = view.status();
    NodeProfile profile = situation.site().site().profile(view.id());
    ObjectNode json = object().put("id", view.id());
    json.put("kind", profile.kind().name().toLowerCase(Locale.ROOT));
    profile.name().ifPresent(name -> json.put("name", name));
    profile.team().ifPresent(team -> json.put("team", team));
    view.elsewhere().ifPresent(member -> json.put("member", member));
    if (status.getLife() == 0) {
      json.put("remembered", true);
    }
    json.put("status", view.presence().word()).set("last_heard", seconds(status.getLastHeard()));
    json.put("age", Math.round(10 * Math.max(0, situation.now() - status.getLastHeard())) / 10.0);
    json.put("overdue", view.overdue());
    json.put("overdue_after", Math.round(situation.alerts().overdueAfter(status)));
    json.put("left", status.getPresence() == NodeStatus.Presence.LEFT);
    if (profile.standby()) {
      json.put("standby", true);
    }
    details.addTo(json, view);
    if (status.hasMeasured()) {
      ObjectNode measured = measured(status.getMeasured());
      json.set("measured", measured);
      // A node is in the room that it was measured in, wherever a prediction has wandered.
      Stream.of("room", "zones")
          .filter(measured::has)
          .forEach(it -> json.set(it, measured.get(it)));
    }
    // After two minutes a prediction says nothing, so a node that is gone is given as measured.
    boolean asMeasured = view.presence() == Presence.GONE && status.hasMeasured();
    if (!asMeasured && !status.hasEstimate()) {
      return json.put("reason", status.getReason());
    }
    Estimate estimate = asMeasured ? status.getMeasured() : status.getEstimate();
    Positions.put(json.set("time", seconds(estimate.getTime())), onGlobe(estimate));
    json.put("predicted", !asMeasured && Observer.isPrediction(status));
    if (status.getResting() && status.getPresence() == NodeStatus.Presence.PRESENT) {
      json.put("resting", true);
    }
    if (!status.getWarning().isEmpty()) {
      json.put("warning", status.getWarning());
    }
    List<String> blocked =
        Stream.concat(status.getAnchorsList().stream(), status.getPeersList().stream())
            .filter(
                it ->
                    it.getBlocked()
                        && status.getLastHeard() - it.getLastHeard() <= Situation.LINK_LIFE)
            .map(Source::getId)
            .toList();
    if (!blocked.isEmpty()) {
      json.set("blocked", Lists.ofText(blocked));
    }
    return json;
  }

  private ObjectNode measured(Estimate estimate) {
    ObjectNode json = object().set("time", seconds(estimate.getTime()));
    Positions.put(json, onGlobe(estimate));
    situation.alerts().roomOf(estimate).ifPresent(room -> json.put("room", room));
    List<String> zones = situation.alerts().zonesOf(estimate);
    return zones.isEmpty() ? json : json.set("zones", Lists.ofText(zones));
  }

  /** An estimate may be older than the site's tie to the globe. */
  private Estimate onGlobe(Estimate estimate) {
    return estimate.hasLat() ? estimate : Estimates.finished(estimate, situation.site().site());
  }

  public ObjectNode nodeWithSources(NodeView view) {
    ObjectNode json = node(view);
    NodeStatus status = view.status();
    json.putArray("sources")
        .addAll(Lists.of(status.getAnchorsList(), it -> source(it).put("kind", "anchor")))
        .addAll(Lists.of(status.getSensorsList(), it -> source(it).put("kind", "sensor")));
    return json.set("peers", Lists.of(status.getPeersList(), SwarmDocuments::source));
  }

  private static ObjectNode source(Source source) {
    ObjectNode json = object().put("id", source.getId());
    json.set("last_heard", seconds(source.getLastHeard()));
    if (source.hasLastUsed()) {
      json.set("last_used", seconds(source.getLastUsed()));
    }
    return json.put("used", source.getUsed()).put("rejected", source.getRejected());
  }

  public ArrayNode anchors() {
    return Lists.of(situation.site().site().anchors(), this::anchor);
  }

  private ObjectNode anchor(Anchor anchor) {
    ObjectNode json = object().put("id", anchor.id());
    anchor
        .position()
        .ifPresent(at -> json.<ObjectNode>set("x", metres(at.x())).set("y", metres(at.y())));
    json.put("floor", anchor.floor());
    AnchorStatus status = situation.anchor(anchor.id()).orElse(null);
    if (status == null) {
      return json.put("status", "unheard");
    }
    boolean stale = situation.now() - status.getLastHeard() > ANCHOR_STALE_AFTER;
    json.put("status", stale ? "stale" : "live").set("last_heard", seconds(status.getLastHeard()));
    if (status.hasGain()) {
      json.put("gain", Math.round(10 * status.getGain()) / 10.0);
    }
    Advice.on(status)
        .ifPresent(
            advice ->
                json.put("fault", status.getCondition().name().toLowerCase(Locale.ROOT))
                    .put("advice", advice));
    return json.put("used", status.getUsed()).put("rejected", status.getRejected());
  }

  public ArrayNode links() {
    return Lists.of(situation.links(), link -> Lists.ofText(List.of(link.first(), link.second())));
  }

  public ArrayNode truth() {
    return Lists.of(
        situation.truth(),
        it -> {
          ObjectNode json = object().put("id", it.id());
          json.set("x", metres(it.x()));
          json.set("y", metres(it.y()));
          return json.put("floor", it.floor());
        });
  }

  public ObjectNode rollCall() {
    RollCall roll = situation.rollCall();
    ObjectNode json = object().set("time", seconds(roll.time()));
    json.set("zones", Lists.of(roll.zones(), SwarmDocuments::place));
    json.set("rooms", Lists.of(roll.rooms(), SwarmDocuments::place));
    json.set("missing", Lists.ofText(situation.missingPeople()));
    json.set("elsewhere", Lists.ofText(roll.elsewhere()));
    return json.set("unlocated", Lists.ofText(roll.unlocated()));
  }

  private static ObjectNode place(RollCall.Place place) {
    ObjectNode json = object().put("id", place.id()).put("floor", place.floor());
    json.set("nodes", Lists.of(place.occupants(), it -> json.textNode(it.node())));
    return json.set("possible", Lists.of(place.possible(), it -> json.textNode(it.node())));
  }
}
