package org.swarmloc.runtime.replay;

import com.typesafe.config.Config;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.function.Consumer;
import org.swarmloc.estimators.sensors.SensorModels;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.text.Decimals;
import org.swarmloc.runtime.entity.Swarm;
import org.swarmloc.runtime.node.Address;
import org.swarmloc.runtime.node.EntityMachine;
import org.swarmloc.runtime.node.RowRoute;
import org.swarmloc.runtime.node.RowRouter;
import org.swarmloc.runtime.wire.Envelope;
import org.swarmloc.runtime.wire.NodeStatus;

/**
 * Cuts a log into rounds and has the entities perform them.
 *
 * <p>Each entity takes its rows in log order. Reports and summaries are held back and delivered at
 * the multiples of {@link EntityMachine#REPORT_PERIOD}, in their senders' id order. So the output
 * depends neither on the scheduling of threads, nor on where a round ends, nor on any later row.
 */
public final class ReplayDriver {
  /** A round ends early at about this many rows, or estimates, which bounds the heap. */
  private static final int ROUND_SIZE = 50_000;

  private final ReplayPlan plan;
  private final ReplayHost replayHost;
  private final Swarm swarm;
  private final OrderedRows rows;
  private final Consumer<? super Estimate> output;
  private final RowRouter router;
  private final ReplayCounts accounts = new ReplayCounts();
  private final Set<Address> present = new LinkedHashSet<>();
  private final Set<Address> anchorsHeard = new LinkedHashSet<>();
  private final List<Envelope> forNodes = new ArrayList<>();
  private final List<Envelope> forAnchors = new ArrayList<>();
  private final Queue<Estimate> waiting =
      new PriorityQueue<>(
          Comparator.comparingDouble(Estimate::getTime).thenComparing(Estimate::getNode));

  /** The first multiple of the output interval that has not had its estimates. */
  private long nextMultiple;

  private ReplayDriver(
      ReplayPlan plan,
      ReplayHost replayHost,
      Swarm swarm,
      Iterator<Measurement> log,
      Consumer<? super Estimate> output) {
    this.plan = plan;
    this.replayHost = replayHost;
    this.swarm = swarm;
    this.rows = new OrderedRows(log, accounts);
    this.output = output;
    this.router = new RowRouter(plan.site(), SensorModels.of(plan.filter().sensors()));
  }

  /**
   * Runs the whole log in a swarm of its own.
   *
   * @throws StalledException if a filter fails
   */
  public static ReplayCounts run(
      ReplayPlan plan, Config pekko, Iterator<Measurement> log, Consumer<? super Estimate> output) {
    var replayHost = new ReplayHost(plan);
    try (var swarm = new Swarm(replayHost, pekko.withFallback(ReplayHost.SETTINGS))) {
      return new ReplayDriver(plan, replayHost, swarm, log, output).runPeriods();
    }
  }

  private ReplayCounts runPeriods() {
    double end = Double.NEGATIVE_INFINITY;
    while (rows.hasNext()) {
      end += EntityMachine.REPORT_PERIOD;
      if (present.isEmpty()) {
        double period = Math.ceil(rows.nextTime() / EntityMachine.REPORT_PERIOD);
        end = Math.max(end, period * EntityMachine.REPORT_PERIOD);
        nextMultiple = plan.grid().firstAtOrAfter(rows.nextTime());
      }
      boolean reachedEnd = false;
      while (!reachedEnd) {
        reachedEnd = runNodes(end);
      }
      runAnchors(end);
    }
    emitUpTo(Double.POSITIVE_INFINITY);
    return accounts;
  }

  /** Runs one round of the period; true if that finished it. */
  private boolean runNodes(double periodEnd) {
    var round = new Round();
    forNodes.stream().filter(mail -> present.contains(Address.of(mail))).forEach(round::deliver);
    forNodes.clear();
    OutputTimes grid = plan.grid();
    int sizedFor = -1;
    double horizon = periodEnd;
    while (round.size() < ROUND_SIZE) {
      if (sizedFor != present.size()) {
        sizedFor = present.size();
        horizon = Math.min(periodEnd, grid.time(furthestMultiple()));
      }
      if (rows.nextTime() > horizon) {
        break;
      }
      add(rows.take(), round);
    }

    // An estimate is due once every row up to its time is in, and none is due after the last row.
    long due =
        rows.hasNext()
            ? Math.min(grid.firstAtOrAfter(rows.nextTime()), grid.firstAfter(periodEnd))
            : grid.firstAfter(rows.lastTime());
    long passed = round.size() == 0 ? nextMultiple : grid.firstAtOrAfter(rows.lastTime());
    long endMultiple = Math.min(due, Math.max(passed, furthestMultiple()));
    boolean last = endMultiple == due && rows.nextTime() > periodEnd;
    for (Address node : present) {
      var script = round.scriptOf(node).setFirstMultiple(nextMultiple).setEndMultiple(endMultiple);
      if (last) {
        script.setTick(periodEnd).setLogEnds(!rows.hasNext());
      }
    }
    nextMultiple = endMultiple;
    perform(round, periodEnd);
    emitUpTo(grid.time(endMultiple - 1));
    return last;
  }

  /** A node that goes hands in its revised estimates early. They wait here for the others'. */
  private void emitUpTo(double complete) {
    while (!waiting.isEmpty() && LaggedEstimates.isDue(waiting.element(), plan.lag(), complete)) {
      output.accept(waiting.remove());
    }
  }

  private long furthestMultiple() {
    return nextMultiple + Math.max(1, ROUND_SIZE / Math.max(1, present.size()));
  }

  private void runAnchors(double periodEnd) {
    var round = new Round();
    // A node that left early in the period reported then; sorting hides which round that was in.
    forAnchors.sort(Comparator.comparing(mail -> mail.getReport().getRover()));
    forAnchors.forEach(round::deliver);
    forAnchors.clear();
    anchorsHeard.forEach(round::scriptOf);
    anchorsHeard.clear();
    round.scripts().values().forEach(script -> script.setTick(periodEnd));
    perform(round, periodEnd);
  }

  private void add(Measurement row, Round round) {
    RowRoute route = router.route(row);
    if (route instanceof RowRoute.Direct direct) {
      direct.to().forEach(this::hear);
      round.add(direct.row(), direct.to());
      if (direct.row().hasRange() && !direct.to().get(0).isAnchor()) {
        accounts.range(router.site(), direct.to().get(0).id(), direct.row());
      }
    } else if (route instanceof RowRoute.Refused refused) {
      accounts.skip(row, refused.reason());
    } else if (route instanceof RowRoute.Exchange exchange && plan.peers()) {
      Measurement range = exchange.row();
      Address node = Address.node(range.getNode());
      hear(node);
      round.add(range, List.of(node));
      for (String peer : exchange.peers()) {
        hear(Address.node(peer));
        round.expectOffer(range, Address.node(peer));
      }
    } else {
      accounts.skip(row, "ranges between nodes are turned off");
    }
  }

  private void hear(Address entity) {
    if (entity.isAnchor()) {
      anchorsHeard.add(entity);
    } else if (present.add(entity)) {
      accounts.join(entity.id());
    }
  }

  private void perform(Round round, double periodEnd) {
    String when = "in the 5 s up to time " + Decimals.time(periodEnd);
    var results = replayHost.perform(swarm, router.site(), round.scripts(), when);
    round.settle(results.values(), accounts);
    results.forEach(
        (id, done) -> {
          accounts.take(id, done);
          waiting.addAll(done.getEstimatesList());
          for (Envelope mail : done.getMailList()) {
            (Address.of(mail).isAnchor() ? forAnchors : forNodes).add(mail);
          }
          if (done.getNode().getPresence() != NodeStatus.Presence.PRESENT) {
            present.remove(Address.node(id));
          }
        });
  }
}
