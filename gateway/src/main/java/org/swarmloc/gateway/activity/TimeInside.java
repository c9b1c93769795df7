package org.swarmloc.gateway.activity;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.function.Consumer;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.swarmloc.estimators.site.PlanFeature;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.gateway.access.Role;
import org.swarmloc.gateway.documents.Numbers;
import org.swarmloc.gateway.http.Endpoint;
import org.swarmloc.gateway.http.Problem;
import org.swarmloc.gateway.http.Replies;
import org.swarmloc.gateway.sharing.SharedRecords;
import org.swarmloc.gateway.sharing.SharedTable;
import org.swarmloc.gateway.situation.NodeView;
import org.swarmloc.gateway.situation.Situation;
import org.swarmloc.protocol.Event;

/**
 * Since when each node has been in its zones, or marked in; and the events of those who overstay.
 */
public final class TimeInside {
  private static final Duration LIFETIME = Duration.ofDays(366);

  /** A mark that nobody took back belongs to another day's work. */
  private static final Duration MARK_LIFETIME = Duration.ofDays(1);

  /**
   * A node's present zones.
   *
   * @param entered when it entered each
   * @param since when it entered the first of an unbroken run of zones that count; 0 if in none
   * @param overstayed the zones for which {@code dwell} has been raised
   */
  record Zones(Map<String, Double> entered, double since, Set<String> overstayed) {
    static final Zones NONE = new Zones(Map.of(), 0, Set.of());
  }

  record Mark(double time) {}

  private final Situation situation;
  private final Consumer<Event> events;
  private final SharedTable<Zones> zones;
  private final SharedTable<Mark> marks;

  public TimeInside(SharedRecords records, Situation situation, Consumer<Event> events) {
    this.situation = situation;
    this.events = events;
    zones = records.table("zones-entered", Zones.class, LIFETIME);
    marks = records.table("marked-in", Mark.class, MARK_LIFETIME);
    zones.onChange(node -> situation.nodes().touch(node, situation.now()));
    marks.onChange(node -> situation.nodes().touch(node, situation.now()));
  }

  /** Takes up the zones that the alerts have a node of this member in. */
  void follow(String node) {
    Set<String> present = situation.alerts().zonesEntered(node);
    Zones known = zones.get(node).orElse(Zones.NONE);
    if (present.equals(known.entered().keySet())) {
      return;
    }
    if (present.isEmpty()) {
      zones.remove(node);
      return;
    }
    double now = situation.now();
    Site site = situation.site().site();
    Map<String, Double> entered = new TreeMap<>();
    present.forEach(zone -> entered.put(zone, known.entered().getOrDefault(zone, now)));
    boolean counts =
        site.plan(PlanFeature.Zone.class).stream()
            .anyMatch(
                it ->
                    present.contains(it.id()) && !it.standby() && it.appliesTo(site.profile(node)));
    Set<String> overstayed = new TreeSet<>(known.overstayed());
    overstayed.retainAll(present);
    zones.put(
        node,
        new Zones(entered, !counts ? 0 : known.since() > 0 ? known.since() : now, overstayed));
  }

  void forget(String node) {
    zones.remove(node);
  }

  /** A node that has fallen silent in a zone goes on staying there. */
  void raiseOverstays() {
    Site site = situation.site().site();
    for (PlanFeature.Zone zone : site.plan(PlanFeature.Zone.class)) {
      if (zone.dwell().isPresent()) {
        zones
            .all()
            .forEach(
                (node, known) -> {
                  if (known.entered().containsKey(zone.id())
                      && zone.appliesTo(site.profile(node))) {
                    judge(node, known, zone);
                  }
                });
      }
    }
  }

  private void judge(String node, Zones known, PlanFeature.Zone zone) {
    double now = situation.now();
    double entered = known.entered().getOrDefault(zone.id(), now);
    if (now - entered < zone.dwell().orElseThrow() || known.overstayed().contains(zone.id())) {
      return;
    }
    NodeView view = situation.nodes().get(node).filter(it -> it.elsewhere().isEmpty()).orElse(null);
    if (view != null) {
      // The id names the stay, so that members which each report it raise one event.
      String stay = SharedTable.key(node, zone.id(), Double.toString(entered));
      var event = Event.newBuilder().setId(UUID.nameUUIDFromBytes(stay.getBytes(UTF_8)).toString());
      event.setType(Event.Type.DWELL).setNode(node).setZone(zone.id()).setTime(now).setAlert(true);
      if (view.status().hasMeasured()) {
        event.setEstimate(view.status().getMeasured());
      }
      events.accept(event.setValue(Math.rint(now - entered)).build());
      Set<String> overstayed = new TreeSet<>(known.overstayed());
      overstayed.add(zone.id());
      zones.put(node, new Zones(known.entered(), known.since(), overstayed));
    }
  }

  public void addTo(ObjectNode json, String node) {
    Optional<Double> marked = marks.get(node).map(Mark::time);
    marked.ifPresent(time -> json.set("marked_in", Numbers.seconds(time)));
    zones
        .get(node)
        .map(Zones::since)
        .filter(since -> since > 0)
        .or(() -> marked)
        .ifPresent(since -> json.set("inside_since", Numbers.seconds(since)));
  }

  public List<Endpoint> endpoints() {
    return List.of(
        Endpoint.api("PUT /nodes/{id}/inside", Role.VIEW, call -> mark(call.variable(), true))
            .in(Endpoint.Pool.STORAGE),
        Endpoint.api("DELETE /nodes/{id}/inside", Role.VIEW, call -> mark(call.variable(), false))
            .in(Endpoint.Pool.STORAGE));
  }

  /** A second mark keeps the time of the first. */
  private HttpResponse mark(String node, boolean inside) {
    if (!situation.knows(node)) {
      throw Problem.unknownNode(node);
    }
    if (marks.get(node).isPresent() != inside) {
      marks.commit(node, inside ? Optional.of(new Mark(situation.now())) : Optional.empty());
    }
    return Replies.noContent();
  }
}
