package org.swarmloc.gateway.stream;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.swarmloc.gateway.access.Role;
import org.swarmloc.gateway.alerts.EventLog;
import org.swarmloc.gateway.documents.EventDocuments;
import org.swarmloc.gateway.documents.Lists;
import org.swarmloc.gateway.documents.Numbers;
import org.swarmloc.gateway.documents.StatusDocuments;
import org.swarmloc.gateway.documents.SwarmDocuments;
import org.swarmloc.gateway.http.Replies;
import org.swarmloc.gateway.situation.NodeTable;
import org.swarmloc.gateway.situation.Situation;
import org.swarmloc.gateway.situation.TruePosition;
import org.swarmloc.gateway.storage.LoggedEvent;
import org.swarmloc.gateway.storage.StorageException;
import org.swarmloc.protocol.Event;

/**
 * How far one client has been told. Nothing is pushed to it or queued for it: it is polled when its
 * socket has room, and reads on from where it was. For one thread at a time.
 */
public final class Subscription {
  /** Polls in a second, if the client keeps up. */
  public static final int RATE = 40;

  private static final int HEARTBEAT_POLLS = 2 * RATE;
  private static final int EVENTS_PER_POLL = 2000;

  /** No event has this id, so a client that resumes from it gets them all. */
  private static final String BEFORE_ALL = "0";

  /** What all subscriptions read. */
  public record Sources(
      Situation situation, EventLog events, SwarmDocuments swarm, StatusDocuments server) {}

  private final Sources sources;
  private final Role role;
  private final Map<String, String> lastSent = new HashMap<>();
  private List<TruePosition> truth = List.of();
  private long polls;
  private long nodeVersion;
  private long sequence;

  /** The client has had every event that was raised up to this sequence. */
  private long caughtUp;

  /** Events are sent from after the given sequence, or from now. */
  public Subscription(Sources sources, Role role, OptionalLong after) {
    this.sources = sources;
    this.role = role;
    this.sequence = after.orElse(-1);
  }

  /** The messages that are due. May wait for the store, if the client is far behind in events. */
  public List<String> poll() {
    List<ObjectNode> out = new ArrayList<>();
    if (polls == 0) {
      out.add(snapshot());
    }
    addEvents(out);
    addIfChanged("site", new TextNode(sources.situation().site().tag()), out);
    addNodes(out);
    if (polls % RATE == 0) {
      addIfChanged("faults", sources.server().faults(), out);
      addIfChanged("anchors", sources.swarm().anchors(), out);
      addIfChanged("cluster", sources.server().cluster(), out);
      addIfChanged("links", sources.swarm().links(), out);
    }
    if (++polls % HEARTBEAT_POLLS == 0) {
      out.add(dated("heartbeat"));
    }
    return out.stream().map(ObjectNode::toString).toList();
  }

  private ObjectNode snapshot() {
    var last = sources.events().last();
    if (sequence < 0) {
      sequence = last.map(LoggedEvent::sequence).orElse(0L);
      caughtUp = sequence;
    }
    NodeTable.Changes all = sources.situation().nodes().all();
    nodeVersion = all.version();
    ObjectNode json = dated("snapshot").set("status", sources.server().status(role));
    json.put("site", sources.situation().site().tag());
    json.set("nodes", sources.swarm().nodes(all.nodes()));
    json.set("anchors", sources.swarm().anchors());
    json.set("links", sources.swarm().links());
    json.set("cluster", sources.server().cluster());
    json.set("alerts", EventDocuments.of(sources.events().openAlerts()));
    json.set("calls", EventDocuments.of(sources.events().openCalls()));
    List.of("site", "anchors", "links", "cluster")
        .forEach(it -> lastSent.put(it, json.get(it).toString()));
    lastSent.put("faults", json.at("/status/faults").toString());
    return json.put("last_event", last.map(it -> it.event().getId()).orElse(BEFORE_ALL));
  }

  private void addEvents(List<ObjectNode> out) {
    List<LoggedEvent> changes;
    try {
      changes = sources.events().after(sequence, EVENTS_PER_POLL);
    } catch (StorageException e) {
      // The backlog has to wait for the store, but a new alert must not wait behind it.
      if (polls % RATE == RATE - 1) {
        out.add(snapshot());
      }
      return;
    }
    List<Event> raised = new ArrayList<>();
    List<Event> acknowledged = new ArrayList<>();
    for (LoggedEvent change : changes) {
      if (!change.event().hasAcknowledgement() || change.first() > caughtUp) {
        raised.add(change.event());
      }
      if (change.event().hasAcknowledgement()) {
        acknowledged.add(change.event());
      }
      sequence = change.sequence();
    }
    if (changes.isEmpty()) {
      caughtUp = sequence;
    }
    addEvents("events", raised, out);
    addEvents("acknowledged", acknowledged, out);
    addEvents("resolved", acknowledged.stream().filter(Event::hasResolution).toList(), out);
  }

  private static void addEvents(String type, List<Event> events, List<ObjectNode> out) {
    if (!events.isEmpty()) {
      out.add(message(type).set("events", EventDocuments.of(events)));
    }
  }

  private void addNodes(List<ObjectNode> out) {
    NodeTable.Changes changes = sources.situation().nodes().since(nodeVersion).orElse(null);
    if (changes == null) {
      out.add(snapshot());
    } else if (changes.version() != nodeVersion) {
      nodeVersion = changes.version();
      ObjectNode json = dated("estimates").set("nodes", sources.swarm().nodes(changes.nodes()));
      out.add(json.set("removed", Lists.ofText(changes.removed())));
    }
    if (!truth.equals(sources.situation().truth())) {
      truth = sources.situation().truth();
      out.add(dated("truth").set("nodes", sources.swarm().truth()));
    }
  }

  private void addIfChanged(String type, JsonNode content, List<ObjectNode> out) {
    String text = content.toString();
    if (!text.equals(lastSent.put(type, text))) {
      out.add(message(type).set(type, content));
    }
  }

  private ObjectNode dated(String type) {
    return message(type).set("time", Numbers.seconds(sources.situation().now()));
  }

  private static ObjectNode message(String type) {
    return Replies.object().put("type", type);
  }
}
