package org.swarmloc.runtime.live;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.swarmloc.estimators.FilterFactory;
import org.swarmloc.estimators.sensors.SensorModels;
import org.swarmloc.estimators.site.Anchor;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.codec.MeasurementValidator;
import org.swarmloc.protocol.text.BadRowException;
import org.swarmloc.protocol.text.Decimals;
import org.swarmloc.runtime.node.Address;
import org.swarmloc.runtime.node.RowRoute;
import org.swarmloc.runtime.node.RowRouter;
import org.swarmloc.runtime.node.WornTags;
import org.swarmloc.runtime.wire.Envelope;
import org.swarmloc.runtime.wire.Forget;
import org.swarmloc.runtime.wire.NodeStatus;
import org.swarmloc.runtime.wire.Rows;

/** Judges live rows, puts them on the server's clock and sorts them into mail. Not thread-safe. */
final class Intake {
  private static final Verdict OVERLOADED = new Verdict.Overloaded();

  private final int maxNodes;
  private final Consumer<Envelope> post;
  private final RowRouter router;
  private final Roster roster;
  private final Strangers strangers = new Strangers();

  /** Of the nodes on the roster, and of the devices that the site names. */
  private final Map<String, DeviceClock> clocks = new HashMap<>();

  /** The rows of the batch in hand, by entity. */
  private final Map<Address, List<Measurement>> outgoing = new LinkedHashMap<>();

  Intake(Site site, FilterFactory filter, int maxNodes, Consumer<Envelope> post) {
    this.maxNodes = maxNodes;
    this.post = post;
    this.router = new RowRouter(site, SensorModels.of(filter.sensors()));
    this.roster =
        new Roster(
            maxNodes,
            LiveSettings.particleNodesThatFit(),
            this::isNamed,
            node -> forget(Address.node(node)));
  }

  Site site() {
    return router.site();
  }

  /** How many ids are heard too little to be nodes. */
  int strangers(double now) {
    strangers.expire(now);
    return strangers.size();
  }

  Optional<NodeStatus> stranger(String id) {
    return strangers.status(id);
  }

  long turnedAway() {
    return roster.turnedAway();
  }

  private boolean isNamed(String id) {
    return site().listedNodes().contains(id)
        || site().anchor(id).isPresent()
        || site().wearerOf(id).isPresent();
  }

  void changeSite(Site changed) {
    for (Anchor anchor : site().anchors()) {
      if (RowRouter.isAnchor(site(), anchor.id()) && !RowRouter.isAnchor(changed, anchor.id())) {
        forget(Address.anchor(anchor.id()));
      }
    }
    router.changeSite(changed);
    roster.promote(changed.listedNodes());
    changed.anchors().stream()
        .filter(anchor -> anchor.position().isPresent())
        .forEach(anchor -> roster.evict(anchor.id()));
  }

  /** Frees the place of a node that has been forgotten, perhaps at another member's word. */
  void withdraw(String node) {
    if (roster.withdraw(node)) {
      clocks.remove(node);
    }
  }

  /** Gives a place to a node that is known from its status, as its rows may come in elsewhere. */
  void enrol(NodeStatus status) {
    String node = status.getId();
    double lastHeard = status.getLastHeard();
    if (RowRouter.isAnchor(site(), node) || !roster.enrol(node, lastHeard, status.getPresence())) {
      post.accept(Address.node(node).envelope().setForget(Forget.getDefaultInstance()).build());
    }
  }

  List<Verdict> submit(List<Measurement> rows, double now, boolean overloaded) {
    @Nullable Verdict[] faults = new Verdict[rows.size()];
    Map<String, Double> newest = new HashMap<>();
    for (int i = 0; i < faults.length; i++) {
      Measurement row = rows.get(i);
      faults[i] = fault(row.hasSos() ? row.toBuilder().clearTime().build() : row);
      if (faults[i] == null && row.hasSos()) {
        // First, so that the caller's other rows find its place.
        String caller = WornTags.toWearer(site(), row).getNode();
        if (!RowRouter.isAnchor(site(), caller)) {
          admit(List.of(caller), Roster.Rank.ESSENTIAL, now);
        }
      } else if (faults[i] == null && row.hasTime() && !overloaded) {
        newest.merge(row.getNode(), row.getTime(), Math::max);
      }
    }
    newest.forEach((device, time) -> observe(device, time, now));

    List<Verdict> verdicts = new ArrayList<>(rows.size());
    for (int i = 0; i < faults.length; i++) {
      Measurement row = rows.get(i);
      Verdict fault = faults[i];
      if (fault != null) {
        verdicts.add(fault);
      } else if (row.hasSos()) {
        verdicts.add(takeSos(row, now, overloaded));
      } else {
        verdicts.add(overloaded ? OVERLOADED : take(row, now));
      }
    }
    outgoing.forEach((to, own) -> post.accept(envelope(to, own, now)));
    outgoing.clear();
    return verdicts;
  }

  private static @Nullable Verdict fault(Measurement row) {
    try {
      MeasurementValidator.check(row);
      return null;
    } catch (BadRowException e) {
      return new Verdict.Rejected(e.detail());
    }
  }

  /** A device has a clock before it has a place, since its rows are refused while that is off. */
  private void observe(String device, double newestRow, double now) {
    DeviceClock clock = clocks.get(device);
    if (clock == null && isStranger(device)) {
      clock = strangers.clockOf(device, now);
    } else if (clock == null) {
      clock = new DeviceClock();
      clocks.put(device, clock);
    }
    clock.observe(newestRow, now);
  }

  private double serverTime(Measurement row, double now) {
    if (!row.hasTime()) {
      return now;
    }
    DeviceClock clock = clocks.get(row.getNode());
    return row.getTime()
        - (clock != null
            ? clock.offset()
            : strangers.knownClock(row.getNode()).map(DeviceClock::offset).orElse(0.0));
  }

  private Verdict take(Measurement sent, double now) {
    double time = serverTime(sent, now);
    if (time - now > LiveTime.MAX_AHEAD) {
      return new Verdict.Rejected(
          "its time is "
              + Decimals.fixed(time - now, 1)
              + " s ahead of the server's clock, and the limit is 5 s");
    }
    // Nothing is measured in the future, and a filter that went there would find the rest late.
    Measurement row = WornTags.toWearer(site(), dated(sent, Math.min(time, now)));
    boolean late = LiveTime.isLate(time, now);
    RowRoute route = router.route(row);
    if (route instanceof RowRoute.Refused refused) {
      return new Verdict.Rejected(refused.reason());
    }
    if (!dispatch(route, now)) {
      return new Verdict.Rejected(
          row.hasRss() && roster.hasRoom()
              ? "the heap holds no more nodes that the site does not name and only rss rows locate"
              : "the swarm is at its limit of " + maxNodes + " nodes");
    }
    if (row.hasLeave() && !late && !RowRouter.isAnchor(site(), row.getNode())) {
      roster.noteLeft(row.getNode());
    }
    return new Verdict.Accepted(row, late);
  }

  /** Whatever its time says, it is heard now. It keeps that time only if it is believable. */
  private Verdict takeSos(Measurement sent, double now, boolean overloaded) {
    Measurement heard = WornTags.toWearer(site(), dated(sent, now));
    if (!overloaded) {
      dispatch(router.route(heard), now);
    }
    double time = serverTime(sent, now);
    boolean believable = time <= now && !LiveTime.isLate(time, now);
    return new Verdict.Accepted(believable ? dated(heard, time) : heard, false);
  }

  private boolean dispatch(RowRoute route, double now) {
    if (route instanceof RowRoute.Direct direct) {
      Address first = direct.to().get(0);
      if (!first.isAnchor()) {
        boolean overheard = direct.row().hasRss();
        if (overheard && isStranger(first.id()) && strangers.hold(direct.row(), now)) {
          return true;
        }
        Roster.Rank claim = overheard ? Roster.Rank.OVERHEARD : Roster.Rank.ORDINARY;
        if (!admit(List.of(first.id()), claim, now)) {
          return false;
        }
      }
      direct.to().forEach(to -> queue(to, direct.row()));
      return true;
    }
    if (!(route instanceof RowRoute.Exchange exchange)) {
      return false;
    }
    Measurement row = exchange.row();
    if (!admit(
        Stream.concat(Stream.of(row.getNode()), exchange.peers().stream()).toList(),
        Roster.Rank.ORDINARY,
        now)) {
      return false;
    }
    queue(Address.node(row.getNode()), row);
    return true;
  }

  private boolean isStranger(String node) {
    return !roster.has(node) && !isNamed(node);
  }

  /** A stranger that gets a place brings its clock and its rows along. */
  private boolean admit(List<String> nodes, Roster.Rank claim, double now) {
    if (!roster.admit(nodes, claim, now)) {
      return false;
    }
    for (String node : nodes) {
      strangers.knownClock(node).ifPresent(clock -> clocks.putIfAbsent(node, clock));
      strangers.release(node).forEach(row -> queue(Address.node(node), row));
    }
    return true;
  }

  private void queue(Address to, Measurement row) {
    outgoing.computeIfAbsent(to, unused -> new ArrayList<>(2)).add(row);
  }

  private void forget(Address entity) {
    clocks.remove(entity.id());
    // It joined and left within this batch: its rows must go first, or it would start again.
    List<Measurement> own = outgoing.remove(entity);
    if (own != null) {
      post.accept(envelope(entity, own, own.get(own.size() - 1).getTime()));
    }
    post.accept(entity.envelope().setForget(Forget.getDefaultInstance()).build());
  }

  private static Envelope envelope(Address to, List<Measurement> rows, double now) {
    rows.sort(Comparator.comparingDouble(Measurement::getTime));
    return to.envelope().setRows(Rows.newBuilder().addAllRows(rows).setReceived(now)).build();
  }

  private static Measurement dated(Measurement row, double time) {
    return row.hasTime() && row.getTime() == time ? row : row.toBuilder().setTime(time).build();
  }
}
