package org.swarmloc.gateway.outputs.tak;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.swarmloc.gateway.alerts.EventLog;
import org.swarmloc.gateway.documents.Numbers;
import org.swarmloc.gateway.outputs.OutputChannel;
import org.swarmloc.gateway.situation.NodeView;
import org.swarmloc.gateway.situation.Presence;
import org.swarmloc.gateway.situation.Situation;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Event;
import org.swarmloc.runtime.node.Estimates;

/** A marker for each live node, and an emergency for each node with an open SOS. */
final class TakChannel implements OutputChannel.Live {
  /** Seconds between repeats of an alert: nothing confirms one, and clients come and go. */
  private static final double REPEAT = 5;

  /** In metres: a new alert rings again, so it is kept for a move into another room. */
  private static final double LEAST_MOVE = 5;

  /** For each caller, the place of the alert that a TAK Server is repeating. */
  private final Map<String, Optional<Estimate>> firstAlerts = new HashMap<>();

  private final Wire wire;
  private final String prefix;
  private final Duration period;
  private final Situation situation;
  private final EventLog log;
  private double repeated;

  TakChannel(Wire wire, String prefix, Duration period, Situation situation, EventLog log) {
    this.wire = wire;
    this.prefix = prefix;
    this.period = period;
    this.situation = situation;
    this.log = log;
  }

  @Override
  public Duration period() {
    return period;
  }

  @Override
  public long connect() throws IOException {
    return wire.connect();
  }

  /** A node has one alert in TAK, which ends when the last of its calls is resolved. */
  @Override
  public synchronized void deliver(List<Event> events) throws IOException {
    for (Event event : events) {
      if (event.getType() == Event.Type.SOS) {
        sendAlert(openCalls().getOrDefault(event.getNode(), event));
      }
    }
  }

  @Override
  public void show(List<NodeView> nodes, List<String> removed) throws IOException {
    if (Math.abs(situation.now() - repeated) >= REPEAT) {
      repeatAlerts();
      repeated = situation.now();
    }
    for (NodeView node : nodes) {
      Estimate at = node.status().getMeasured();
      if (node.presence() == Presence.LIVE && at.hasLat()) {
        send(about(node.id()).marker(at, node.status().getLastHeard(), situation.now()));
      }
    }
    if (situation.site().site().frame().isEmpty()
        && nodes.stream().anyMatch(node -> node.status().hasEstimate())) {
      situation.faults().report("tak", "no position can be sent until the site has an origin");
    }
  }

  /** Under the lock, so that no repeat overtakes the end of its alert. */
  private synchronized void repeatAlerts() throws IOException {
    Map<String, Event> open = openCalls();
    firstAlerts.keySet().retainAll(open.keySet());
    for (Event call : open.values()) {
      sendAlert(call);
    }
  }

  /** The latest of each node. */
  private Map<String, Event> openCalls() {
    Map<String, Event> calls = new LinkedHashMap<>();
    log.openCalls().forEach(call -> calls.put(call.getNode(), call));
    return calls;
  }

  /** The alert follows its node for as long as that is measured, and then stays. */
  private void sendAlert(Event call) throws IOException {
    Optional<Estimate> at =
        Stream.concat(
                situation.nodes().get(call.getNode()).flatMap(NodeView::measured).stream(),
                Stream.of(call).filter(Event::hasEstimate).map(Event::getEstimate))
            .map(it -> it.hasLat() ? it : Estimates.finished(it, situation.site().site()))
            .filter(Estimate::hasLat)
            .max(Comparator.comparingDouble(Estimate::getTime));
    CursorOnTarget about = about(call.getNode());
    double now = situation.now();
    if (call.hasResolution()) {
      send(about.cancel(at, now));
      firstAlerts.remove(call.getNode());
      return;
    }
    // After a restart, the alert that a server holds is from about where the call was made.
    Optional<Estimate> first =
        firstAlerts.getOrDefault(
            call.getNode(), Optional.of(call.getEstimate()).filter(Estimate::hasLat));
    boolean anew = wire.repeatsFirstAlert() && at.filter(it -> hasMoved(first, it)).isPresent();
    if (anew) {
      send(about.cancel(first, now));
    }
    send(about.alert(at, now));
    firstAlerts.put(call.getNode(), anew ? at : first);
  }

  private static boolean hasMoved(Optional<Estimate> from, Estimate to) {
    return from.filter(it -> it.getFloor() == to.getFloor())
        .map(it -> Math.hypot(to.getX() - it.getX(), to.getY() - it.getY()))
        .map(metres -> metres > Math.max(LEAST_MOVE, 2 * Numbers.widestSigma(to)))
        .orElse(true);
  }

  private CursorOnTarget about(String node) {
    return new CursorOnTarget(prefix, node, situation.site().site().profile(node));
  }

  private void send(String message) throws IOException {
    wire.send(message.getBytes(UTF_8));
  }

  @Override
  public void close() {
    wire.close();
  }
}
