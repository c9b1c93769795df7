package org.swarmloc.runtime.node;

import com.google.protobuf.ByteString;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.swarmloc.estimators.Filter;
import org.swarmloc.estimators.Filter.Outcome;
import org.swarmloc.estimators.FilterFactory;
import org.swarmloc.estimators.particles.SplitMix;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.PeerOffer;
import org.swarmloc.protocol.PeerReply;
import org.swarmloc.runtime.wire.Answer;
import org.swarmloc.runtime.wire.Envelope;
import org.swarmloc.runtime.wire.Ledger;
import org.swarmloc.runtime.wire.NodeState;
import org.swarmloc.runtime.wire.NodeStatus;
import org.swarmloc.runtime.wire.NodeStatus.Presence;

/**
 * A node over all its lives. It joins by speaking or being heard, goes by saying so or by silence,
 * and returns as a new life that keeps what the last one learnt.
 */
public final class NodeMachine implements EntityMachine {
  /** A node of which nothing is heard for longer than this many seconds is gone. */
  public static final double SILENCE = 120;

  private final String id;
  private final FilterFactory filters;
  private final AnchorSummaries anchorSummaries;
  private final SplitMix lifeIds;
  private final OfferLedger ledger = new OfferLedger();
  private Site site;
  private @Nullable Life life;
  private double lastHeard = Double.NEGATIVE_INFINITY;
  private double nextReport = Double.NEGATIVE_INFINITY;

  /** The last life's filter and status, while the node is gone. */
  private @Nullable DeflatedFilter legacy;

  private @Nullable NodeStatus lastStatus;

  /** Life ids follow from the seed and the id, so a node that is made anew needs a new seed. */
  public NodeMachine(
      String id, Site site, FilterFactory filters, AnchorSummaries anchorSummaries, long seed) {
    this.id = id;
    this.site = site;
    this.filters = filters;
    this.anchorSummaries = anchorSummaries;
    long mixed = new SplitMix(seed).nextLong();
    for (int i = 0; i < id.length(); i++) {
      mixed = new SplitMix(mixed ^ id.charAt(i)).nextLong();
    }
    this.lifeIds = new SplitMix(mixed);
  }

  /** A separate node, whose first life goes on from what this one believes now. */
  public NodeMachine fork(long seed) {
    var fork = new NodeMachine(id, site, filters, anchorSummaries, seed);
    fork.legacy = life == null ? legacy : DeflatedFilter.of(life.filter().save());
    return fork;
  }

  /**
   * Empty until the node has joined. Asking changes nothing.
   *
   * @param whole whether it is for {@link #restore}, and not only for {@link #resume}
   */
  public Optional<NodeState.Builder> save(double now, boolean whole) {
    var state = NodeState.newBuilder();
    if (life != null) {
      state.setFilter(whole ? life.filter().save() : life.filter().saveBrief());
    } else if (legacy != null) {
      state.setLegacy(legacy.deflated());
    }
    return status(now).map(state::setStatus);
  }

  /** Adds what {@link #restore} needs beyond {@link #save}. */
  public void saveExchanges(NodeState.Builder state) {
    state.setLedger(ledger.save());
    if (life != null) {
      life.saveExchanges(state);
    }
  }

  /** Sends the reports that are owed, without waiting for their time. */
  public void report(Outbox out) {
    if (life != null) {
      life.report(out);
    }
  }

  /**
   * Makes this new machine go on with the very life that was saved, and has stopped.
   *
   * @throws BadInputException if the filter's state is damaged, or of another kind
   */
  public void restore(NodeState state) {
    load(state, state.getStatus().getLife(), filters.restore(site, filterOf(state)));
    ledger.load(state.getLedger());
    if (life != null) {
      life.load(state);
    }
  }

  /**
   * Makes this new machine begin a life from a saved one, which may have gone on since.
   *
   * @throws BadInputException if the filter's state is damaged, or of another kind
   */
  public void resume(NodeState state) {
    long lifeId = lifeIds.nextLong();
    load(state, lifeId, filters.resume(site, filterOf(state), lifeId));
    // The saved life may have had any offer up to then.
    ledger.load(Ledger.newBuilder().setHorizon(lastHeard).build());
  }

  private static ByteString filterOf(NodeState state) {
    return state.getStatus().getPresence() == Presence.PRESENT
        ? state.getFilter()
        : new DeflatedFilter(state.getLegacy()).filter();
  }

  private void load(NodeState state, long lifeId, Filter filter) {
    lastHeard = state.getStatus().getLastHeard();
    if (state.getStatus().getPresence() == Presence.PRESENT) {
      life = new Life(id, lifeId, site, filter, anchorSummaries, filters);
    } else {
      legacy = new DeflatedFilter(state.getLegacy());
      lastStatus = state.getStatus();
    }
  }

  @Override
  public void take(Measurement row, Outbox out) {
    if (row.hasLeave()) {
      if (lastStatus == null || lastStatus.getPresence() != Presence.LEFT) {
        hear(row.getTime(), out);
        end(Presence.LEFT, lastHeard, out);
      }
      out.settled(row, Outcome.USED);
      return;
    }
    if (wasBeforeLeaving(row.getTime())) {
      out.settled(row, Outcome.LATE);
      return;
    }
    Life current = hear(row.getTime(), out);
    switch (row.getTypeCase()) {
      case JOIN, SOS, TELEMETRY, CONFIRM -> out.settled(row, Outcome.USED);
      case RANGE -> current.range(row, out);
      default -> current.sense(row, out);
    }
  }

  @Override
  public void receive(Envelope mail, Outbox out) {
    if (mail.hasOffer()) {
      answer(mail.getOffer(), out);
    } else if (life != null && mail.hasAnswer()) {
      life.conclude(mail.getAnswer(), out);
    } else if (life != null && mail.hasSummary()) {
      life.cache(mail.getSummary());
    }
  }

  @Override
  public void tick(double now, Outbox out) {
    endIfSilent(now, out);
    if (now >= nextReport) {
      nextReport = (Math.floor(now / REPORT_PERIOD) + 1) * REPORT_PERIOD;
      ledger.forgetBefore(now - SILENCE);
      report(out);
    }
  }

  @Override
  public void changeSite(Site changed) {
    if (changed != site) {
      site = changed;
      if (life != null) {
        life.changeSite(changed, filters);
      }
    }
  }

  /** Whether the node is in the swarm at that time, if nothing more is heard of it. */
  public boolean isPresent(double time) {
    return life != null && time <= lastHeard + SILENCE;
  }

  /** Negative infinity until the node has joined. */
  public double lastHeard() {
    return lastHeard;
  }

  /** Empty unless the node is present and placed. Asking changes nothing. */
  public Optional<Estimate> estimate(double time) {
    return life != null && isPresent(time) ? life.estimate(time) : Optional.empty();
  }

  /** Empty until the node has joined. Asking changes nothing. */
  public Optional<NodeStatus> status(double now) {
    return life == null
        ? Optional.ofNullable(lastStatus)
        : Optional.of(life.status(now, lastHeard).build());
  }

  private void answer(PeerOffer offer, Outbox out) {
    Measurement row = offer.getRange().getRow();
    var entry = ledger.enter(offer.getRange());
    if (entry == OfferLedger.Entry.REPEATED) {
      return;
    }
    Answer answer =
        entry == OfferLedger.Entry.NEW && !wasBeforeLeaving(row.getTime())
            ? hear(row.getTime(), out).answer(offer)
            : Answer.newBuilder()
                .setReply(PeerReply.newBuilder().setRange(offer.getRange()))
                .build();
    out.send(Address.node(row.getNode()).envelope().setAnswer(answer).build());
  }

  /** What was measured before a node went, and only comes now, must not bring it back. */
  private boolean wasBeforeLeaving(double time) {
    return life == null && time < lastHeard;
  }

  private Life hear(double time, Outbox out) {
    endIfSilent(time, out);
    lastHeard = Math.max(lastHeard, time);
    if (life == null) {
      long lifeId = lifeIds.nextLong();
      Filter filter =
          legacy == null
              ? filters.create(site, id, lifeId)
              : filters.resume(site, legacy.filter(), lifeId);
      life = new Life(id, lifeId, site, filter, anchorSummaries, filters);
      legacy = null;
      lastStatus = null;
    }
    return life;
  }

  private void endIfSilent(double now, Outbox out) {
    if (!isPresent(now)) {
      end(Presence.SILENT, lastHeard + SILENCE, out);
    }
  }

  private void end(Presence how, double time, Outbox out) {
    if (life != null) {
      life.report(out);
      lastStatus = life.status(time, lastHeard).setPresence(how).build();
      legacy = DeflatedFilter.of(life.filter().save());
      life = null;
    }
  }
}
