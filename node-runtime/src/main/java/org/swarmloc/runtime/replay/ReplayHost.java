package org.swarmloc.runtime.replay;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.text.Ids;
import org.swarmloc.runtime.entity.EntityHost;
import org.swarmloc.runtime.entity.Stage;
import org.swarmloc.runtime.entity.Swarm;
import org.swarmloc.runtime.node.Address;
import org.swarmloc.runtime.node.AnchorMachine;
import org.swarmloc.runtime.node.AnchorSummaries;
import org.swarmloc.runtime.node.NodeMachine;
import org.swarmloc.runtime.wire.Notice;
import org.swarmloc.runtime.wire.Script;
import org.swarmloc.runtime.wire.ScriptDone;

/** The swarm of a replay: it hands out one round's scripts, and waits until all are done. */
final class ReplayHost implements EntityHost {
  /** No filter takes this many seconds over one row, even on a busy machine. */
  private static final int PATIENCE = 120;

  /** A filter that is stuck must not keep the JVM alive. */
  static final Config SETTINGS = ConfigFactory.parseMap(Map.of("pekko.daemonic", true));

  private final ReplayPlan plan;

  /** Holds one notice at most for each script of the round. */
  private final BlockingQueue<Notice> notices = new LinkedBlockingQueue<>();

  private final AnchorSummaries anchorSummaries = new AnchorSummaries();
  private final LongAdder progress = new LongAdder();
  private volatile Site site;

  ReplayHost(ReplayPlan plan) {
    this.plan = plan;
    this.site = plan.site();
  }

  @Override
  public Stage stageFor(Address entity) {
    var lagged = new LaggedEstimates(plan, this::noteProgress);
    return new ScriptedEntity(
        entity.isAnchor()
            ? new AnchorMachine(entity.id(), site)
            : new NodeMachine(entity.id(), site, lagged, anchorSummaries, plan.seed()),
        lagged,
        this);
  }

  @Override
  public void accept(Notice notice) {
    notices.add(notice);
  }

  /** Nothing may be lost. Each node has one offer under way at most, which bounds the mail. */
  @Override
  public int mailLimit() {
    return Integer.MAX_VALUE;
  }

  Site site() {
    return site;
  }

  OutputTimes grid() {
    return plan.grid();
  }

  void noteProgress() {
    progress.increment();
  }

  /** The results by id; no node shares its id with an anchor. */
  SortedMap<String, ScriptDone> perform(
      Swarm swarm, Site current, Map<Address, Script.Builder> scripts, String when) {
    site = current;
    scripts.forEach((to, script) -> swarm.send(to.envelope().setScript(script).build()));
    SortedMap<String, ScriptDone> results = new TreeMap<>();
    while (results.size() < scripts.size()) {
      Notice notice = await(swarm, when);
      if (notice.hasFailure()) {
        throw new StalledException(
            "the filter of "
                + Ids.quote(notice.getFrom())
                + " failed "
                + when
                + ": "
                + notice.getFailure());
      }
      results.put(notice.getFrom(), notice.getDone());
    }
    // Between rounds no node runs, so all see the change at the same point of the log.
    results.values().forEach(done -> anchorSummaries.pin(done.getAnchor()));
    return results;
  }

  private Notice await(Swarm swarm, String when) {
    long seen = -1;
    for (int idleSeconds = 0; idleSeconds < PATIENCE; idleSeconds++) {
      Notice notice = poll();
      if (notice != null) {
        return notice;
      }
      if (!swarm.isRunning()) {
        throw new StalledException("the actors stopped " + when + "; is the heap too small?");
      }
      if (progress.sum() != seen) {
        seen = progress.sum();
        idleSeconds = 0;
      }
    }
    throw new StalledException("a filter made no progress for " + PATIENCE + " s, " + when);
  }

  private @Nullable Notice poll() {
    try {
      return notices.poll(1, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("the replay was interrupted");
    }
  }
}
