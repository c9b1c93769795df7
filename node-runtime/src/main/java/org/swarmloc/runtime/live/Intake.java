package org.swarmloc.runtime.live;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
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
import org.swarmloc.runtime.wire.Checkpoint;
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

  /** Of the nodes on the roster, and of anchors. */
  private final Map<String, DeviceClock> clocks = new HashMap<>();

  /** The rows of the batch in hand, by entity. */
  private final Map<Address, List<Measurement>> outgoing = new LinkedHashMap<>();

  Intake(Site site, int maxNodes, Consumer<Envelope> post) {
    this.maxNodes = maxNodes;
    this.post = post;
    this.router = new RowRouter(site);
    this.roster = new Roster(maxNodes, node -> forget(Address.node(node)));
  }

  Site site() {
    return router.site();
  }

  void changeSite(Site changed) {
    for (Anchor anchor : site().anchors()) {
      if (RowRouter.isAnchor(site(), anchor.id()) && !RowRouter.isAnchor(changed, anchor.id())) {
        forget(Address.anchor(anchor.id()));
      }
    }
    router.changeSite(changed);
    changed.anchors().stream()
        .filter(anchor -> anchor.position().isPresent())
        .forEach(anchor -> roster.evict(anchor.id()));
  }

  /** Gives a place to a node that is known from a checkpoint, as its rows may come in elsewhere. */
  void enrol(Checkpoint checkpoint) {
    String node = checkpoint.getId();
    double lastHeard = checkpoint.getLastHeard();
    boolean left = checkpoint.getNode().getStatus().getPresence() == NodeStatus.Presence.LEFT;
    if (RowRouter.isAnchor(site(), node) || !roster.enrol(node, lastHeard, left)) {
      post.accept(Address.node(node).envelope().setForget(Forget.getDefaultInstance()).build());
    }
  }

  List<Verdict> submit(List<Measurement> rows, double now, boolean overloaded) {
    @Nullable Verdict[] faults = new Verdict[rows.size()];
    Map<String, Double> newest = new HashMap<>();
    for (int i = 0; i < faults.length; i++) {
      Measurement row = rows.get(i);
      faults[i] = fault(row.hasSos() ? row.toBuilder().clearTime().build() : row);
      if (faults[i] == null && row.hasTime() && !row.hasSos() && !overloaded) {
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

  /** A device gets its place even if its rows are refused, or its clock could never be learnt. */
  private void observe(String device, double newestRow, double now) {
    DeviceClock clock = clocks.get(device);
    if (clock == null
        && (RowRouter.isAnchor(site(), device) || roster.admit(List.of(device), now))) {
      clock = new DeviceClock();
      clocks.put(device, clock);
    }
    if (clock != null) {
      clock.observe(newestRow, now);
    }
  }

  private double serverTime(Measurement row, double now) {
    if (!row.hasTime()) {
      return now;
    }
    DeviceClock clock = clocks.get(row.getNode());
    return clock == null ? row.getTime() : row.getTime() - clock.offset();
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
      return new Verdict.Rejected("the swarm is at its limit of " + maxNodes + " nodes");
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
      if (!first.isAnchor() && !roster.admit(List.of(first.id()), now)) {
        return false;
      }
      direct.to().forEach(to -> queue(to, direct.row()));
      return true;
    }
    if (!(route instanceof RowRoute.Exchange exchange)) {
      return false;
    }
    Measurement row = exchange.row();
    if (!roster.admit(List.of(row.getNode(), row.getRange().getPeer()), now)) {
      return false;
    }
    queue(Address.node(row.getNode()), row);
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
