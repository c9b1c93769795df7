package org.swarmloc.runtime.live;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.swarmloc.estimators.maps.radio.PlanMaps;
import org.swarmloc.estimators.particles.SplitMix;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.runtime.entity.Effects;
import org.swarmloc.runtime.node.EntityMachine;
import org.swarmloc.runtime.node.NodeMachine;
import org.swarmloc.runtime.wire.Checkpoint;
import org.swarmloc.runtime.wire.Envelope;
import org.swarmloc.runtime.wire.Forget;
import org.swarmloc.runtime.wire.NodeState;
import org.swarmloc.runtime.wire.NodeStatus;
import org.swarmloc.runtime.wire.Notice;
import org.swarmloc.runtime.wire.Rows;

/**
 * A node under the wall clock: it puts its rows in order, sends late ones to history, and keeps its
 * status fresh. Given its seed, its mail and its clock, it always does the same.
 */
public final class LiveNode implements DurableStage {
  /** Seconds between statuses at the least, so that a fast sensor does not flood the listener. */
  private static final double STATUS_GAP = 0.05;

  /** Seconds between statuses of a node with no news, until it is stale. */
  private static final double REFRESH = 1;

  /** A backlog's filter is dropped after this many seconds with no late row. */
  private static final double BACKLOG_LIFE = 30;

  /** Seconds between looks at a signal map that is being built. */
  private static final double MAP_POLL = 0.05;

  /** A row or an offer that waits for its turn. */
  private record Input(@Nullable Measurement row, @Nullable Envelope offer) {}

  private final String id;
  private final EntityEnvironment environment;
  private final SplitMix seeds;
  private final List<Estimate> history = new ArrayList<>();
  private final Increments increments = new Increments();
  private NodeMachine machine;
  private ReorderBuffer<Input> buffer = new ReorderBuffer<>();
  private Timeline timeline = new Timeline();
  private LastMeasured measured = new LastMeasured();
  private Rhythm rhythm = new Rhythm();
  private @Nullable LateRowFilter backlog;
  private @Nullable Measurement rejoin;
  private double backlogUntil;
  private double lastStatus = Double.NEGATIVE_INFINITY;
  private boolean hasNews;
  private boolean awaitsMap;
  private boolean wasPresent;
  private long changes;

  /** When the node was last heard by the checkpoint that it was resumed from. */
  private double resumedFrom = Double.NEGATIVE_INFINITY;

  /** When the node was last heard before it was forgotten, if it has been. */
  private double forgottenUpTo = Double.NEGATIVE_INFINITY;

  /** Rows that have come, and of those, the ones that are done with but not yet announced. */
  private int unannounced;

  private int taken;

  /** Every node that is made needs a seed of its own, even under an id that was used before. */
  public LiveNode(String id, EntityEnvironment environment, long seed) {
    this.id = id;
    this.environment = environment;
    this.seeds = new SplitMix(seed);
    this.machine = newMachine();
  }

  @Override
  public void run(List<Envelope> batch, Effects effects) {
    double now = environment.clock().getAsDouble();
    batch.forEach(mail -> unannounced += mail.getRows().getRowsCount());
    if (timeline.reached() - now > LiveTime.MAX_AHEAD) {
      // The server's clock was set back, and a filter cannot go back with it.
      buffer.releaseAll(input -> take(input, now, effects));
      forget();
    }
    machine.changeSite(environment.site().get());
    batch.forEach(mail -> accept(mail, now, effects));
    awaitsMap = buffer.holdsOnly(LiveNode::isSignal) && isMapComing();
    if (!awaitsMap) {
      buffer.release(now, input -> take(input, now, effects));
    }
    machine.tick(now, effects);
    announceHistory(now, effects);
    announceStatus(now, effects);
    announceTaken(effects);
    rest(now, effects);
  }

  private static boolean isSignal(Input input) {
    return input.row() != null && input.row().hasRss();
  }

  private boolean isMapComing() {
    Site site = environment.site().get();
    return environment.filter().radioMap().isEmpty()
        && PlanMaps.isWorthWaitingFor(site, site.profile(id).height());
  }

  /** The node stays in the swarm, with no position, and takes the next rows afresh. */
  @Override
  public void recover(Effects effects) {
    double lastHeard = machine.lastHeard();
    boolean present = machine.isPresent(environment.clock().getAsDouble());
    taken = unannounced;
    announceTaken(effects);
    startAgain();
    if (present) {
      var join = Measurement.Join.getDefaultInstance();
      rejoin = Measurement.newBuilder().setTime(lastHeard).setNode(id).setJoin(join).build();
    }
    effects.wakeWithin(REFRESH);
  }

  @Override
  public long changes() {
    return changes;
  }

  @Override
  public void save(Checkpoint.Builder into) {
    NodeState.Builder state = machine.save(into.getTime(), into.getWhole()).orElse(null);
    if (state != null) {
      state.setStatus(completed(state.getStatus()));
      timeline.save(state);
      if (into.getWhole()) {
        machine.saveExchanges(state.setResumedFrom(resumedFrom));
      }
      into.setNode(state).setLastHeard(machine.lastHeard());
    } else if (forgottenUpTo >= into.getLastHeard()) {
      into.setForgotten(true).setLastHeard(forgottenUpTo);
    }
  }

  @Override
  public void settle(Effects effects) {
    double now = environment.clock().getAsDouble();
    buffer.releaseAll(input -> take(input, now, effects));
    machine.report(effects);
    announceHistory(now, effects);
    announceTaken(effects);
  }

  @Override
  public void load(Checkpoint from) {
    if (from.hasNode()) {
      NodeMachine loaded = newMachine();
      if (from.getWhole()) {
        loaded.restore(from.getNode());
      } else {
        loaded.resume(from.getNode());
      }
      become(loaded, from);
    } else if (from.getForgotten()) {
      forgottenUpTo = from.getLastHeard();
    }
    if (from.hasLaterStatus()) {
      follow(from.getLaterStatus());
    }
  }

  /** Goes on from a status, on a side that has no checkpoint as recent. */
  private void follow(NodeStatus status) {
    for (Measurement row : StatusRows.of(status)) {
      timeline.pass(row).ifPresent(current -> machine.take(current, new Effects(id)));
    }
    measured.load(status);
    rhythm.load(status.getRhythm(), status.getLastHeard());
    resumedFrom = machine.lastHeard();
    hasNews = true;
    changes++;
  }

  @Override
  public boolean merge(Checkpoint rival) {
    if (rival.getLastHeard() <= Math.max(resumedFrom, forgottenUpTo)) {
      return false;
    }
    NodeMachine other = newMachine();
    other.resume(rival.getNode());
    boolean better =
        machine.lastHeard() <= resumedFrom
            || LifeMerge.prefers(other, machine, environment.clock().getAsDouble());
    if (better) {
      become(other, rival);
    }
    return better;
  }

  private void become(NodeMachine loaded, Checkpoint from) {
    machine = loaded;
    timeline.load(from.getNode());
    measured.load(from.getNode().getStatus());
    rhythm.load(from.getNode().getStatus().getRhythm(), loaded.lastHeard());
    resumedFrom = from.getWhole() ? from.getNode().getResumedFrom() : from.getLastHeard();
    hasNews = true;
    changes++;
  }

  private void accept(Envelope mail, double now, Effects effects) {
    switch (mail.getBodyCase()) {
      case ROWS -> acceptRows(mail.getRows(), now);
      case OFFER ->
          buffer.add(mail.getOffer().getRange().getRow().getTime(), new Input(null, mail));
      case FORGET -> {
        buffer.releaseAll(input -> take(input, now, effects));
        forgottenUpTo = Math.max(forgottenUpTo, machine.lastHeard());
        forget();
        effects.announce(Notice.newBuilder().setForgotten(Forget.getDefaultInstance()));
      }
      default -> {
        machine.receive(mail, effects);
        hasNews |= mail.hasAnswer();
        changes += mail.hasAnswer() ? 1 : 0;
      }
    }
  }

  private void acceptRows(Rows rows, double now) {
    for (Measurement row : rows.getRowsList()) {
      if (LiveTime.isLate(row.getTime(), rows.getReceived())) {
        toHistory(row, now);
        taken++;
        continue;
      }
      if (increments.isRepeat(row, rows.getReceived())) {
        taken++;
        continue;
      }
      double behind = timeline.reached() - row.getTime();
      if (behind > 0 && behind <= LiveTime.REORDER_WINDOW) {
        buffer.noteOvertaken(rows.getReceived() - row.getTime(), now);
      }
      buffer.add(row.getTime(), new Input(row, null));
    }
  }

  private void take(Input input, double now, Effects effects) {
    Measurement row = input.row();
    Envelope offer = input.offer();
    int sent = effects.mail().size();
    if (row != null) {
      timeline
          .pass(row)
          .ifPresentOrElse(current -> machine.take(current, effects), () -> toHistory(row, now));
      taken++;
    } else if (offer != null) {
      timeline.passOffer(offer.getOffer().getRange().getRow().getTime());
      machine.receive(offer, effects);
    }
    if (machine.lastHeard() > Double.NEGATIVE_INFINITY) {
      rhythm.hear(machine.lastHeard());
    }
    changes++;
    // A range to a peer is news when its answer comes, which then need not wait out a status gap.
    hasNews |= effects.mail().size() == sent || !effects.mail().get(sent).hasOffer();
  }

  /** After an outage, the backlog goes on from where the node was when the link went down. */
  private void toHistory(Measurement row, double now) {
    if (backlog == null || !backlog.continuesWith(row)) {
      if (backlog != null) {
        backlog.flush();
      }
      boolean follows = row.getTime() >= timeline.reached();
      backlog =
          new LateRowFilter(
              id, follows ? machine.fork(seeds.nextLong()) : newMachine(), history::add);
    }
    backlog.take(row, environment.site().get());
    backlogUntil = now + BACKLOG_LIFE;
  }

  private void announceHistory(double now, Effects effects) {
    if (backlog != null) {
      backlog.flush();
      backlog = now < backlogUntil ? backlog : null;
    }
    history.forEach(estimate -> effects.announce(Notice.newBuilder().setHistory(estimate)));
    history.clear();
  }

  private void announceStatus(double now, Effects effects) {
    if (rejoin != null) {
      Measurement join = rejoin;
      rejoin = null;
      if (!machine.isPresent(now)) {
        machine.take(join, effects);
      }
    }
    boolean present = machine.isPresent(now);
    if (present != wasPresent || now >= statusDue(now)) {
      machine
          .status(now)
          .ifPresent(it -> effects.announce(Notice.newBuilder().setNode(completed(it))));
      changes += present == wasPresent ? 0 : 1;
      lastStatus = now;
      hasNews = false;
      wasPresent = present;
    }
  }

  /** Adds what the node knows beyond its present life. */
  private NodeStatus completed(NodeStatus status) {
    var whole = status.toBuilder().setRhythm(rhythm.seconds());
    measured.update(machine, status, timeline.reached()).ifPresent(whole::setMeasured);
    return whole.build();
  }

  private double statusDue(double now) {
    if (hasNews) {
      return lastStatus + STATUS_GAP;
    }
    if (!wasPresent) {
      return Double.POSITIVE_INFINITY;
    }
    boolean stale = now - machine.lastHeard() > LiveTime.MAX_AGE;
    return lastStatus + (stale ? EntityMachine.REPORT_PERIOD : REFRESH);
  }

  private void announceTaken(Effects effects) {
    if (taken > 0) {
      effects.announce(Notice.newBuilder().setTaken(taken));
      unannounced -= taken;
      taken = 0;
    }
  }

  private void rest(double now, Effects effects) {
    effects.wakeWithin(
        Math.min(statusDue(now) - now, awaitsMap ? MAP_POLL : buffer.secondsToNext(now)));
    if (backlog != null) {
      effects.wakeWithin(backlogUntil - now);
    }
    if (effects.wakeAfter() == Double.POSITIVE_INFINITY) {
      boolean joined = machine.lastHeard() > Double.NEGATIVE_INFINITY;
      effects.become(joined ? Effects.Activity.DORMANT : Effects.Activity.VACANT);
    }
  }

  private void forget() {
    measured = new LastMeasured();
    rhythm = new Rhythm();
    startAgain();
  }

  private void startAgain() {
    machine = newMachine();
    buffer = new ReorderBuffer<>();
    timeline = new Timeline();
    backlog = null;
    rejoin = null;
    history.clear();
    changes++;
    resumedFrom = Double.NEGATIVE_INFINITY;
    lastStatus = Double.NEGATIVE_INFINITY;
    hasNews = false;
    wasPresent = false;
  }

  private NodeMachine newMachine() {
    return new NodeMachine(
        id,
        environment.site().get(),
        environment.filter(),
        environment.anchorSummaries(),
        seeds.nextLong());
  }
}
