package org.swarmloc.runtime.live;

import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.DoubleSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.swarmloc.estimators.FilterFactory;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.text.Ids;
import org.swarmloc.runtime.entity.Host;
import org.swarmloc.runtime.entity.Stage;
import org.swarmloc.runtime.node.Address;
import org.swarmloc.runtime.node.Noticeboard;
import org.swarmloc.runtime.wire.Notice;

/** Makes live entities, and passes their notices to the listener. */
final class LiveHost implements Host {
  private static final Logger LOG = LoggerFactory.getLogger(LiveHost.class);

  /** An entity this far behind its peers does better to lose some of their ranges. */
  private static final int MAIL_LIMIT = 4096;

  private final SwarmListener listener;
  private final Surroundings surroundings;
  private final AtomicInteger inFlight = new AtomicInteger();
  private final AtomicLong filterFaults = new AtomicLong();
  private final AtomicLong listenerFaults = new AtomicLong();
  private volatile Site site;

  LiveHost(Site site, FilterFactory filter, DoubleSupplier clock, SwarmListener listener) {
    this.site = site;
    this.listener = listener;
    this.surroundings = new Surroundings(this::site, filter, new Noticeboard(), clock);
  }

  Site site() {
    return site;
  }

  void setSite(Site changed) {
    if (changed != site) {
      site = changed;
    }
  }

  int inFlight() {
    return inFlight.get();
  }

  void addInFlight(int rows) {
    inFlight.addAndGet(rows);
  }

  @Override
  public Stage stageFor(Address entity) {
    return entity.isAnchor()
        ? new LiveAnchor(entity.id(), surroundings)
        : new LiveNode(entity.id(), surroundings, ThreadLocalRandom.current().nextLong());
  }

  @Override
  public int mailLimit() {
    return MAIL_LIMIT;
  }

  @Override
  public void accept(Notice notice) {
    try {
      switch (notice.getBodyCase()) {
        case TAKEN -> inFlight.addAndGet(-notice.getTaken());
        case NODE -> listener.node(notice.getNode());
        case ANCHOR -> {
          surroundings.noticeboard().pin(notice.getAnchor());
          listener.anchor(notice.getAnchor());
        }
        case HISTORY -> listener.history(notice.getHistory());
        case FORGOTTEN -> listener.forgotten(notice.getFrom());
        case FAILURE -> fail(notice.getFrom(), notice.getFailure());
        default -> throw new IllegalArgumentException("unexpected notice " + notice.getBodyCase());
      }
    } catch (RuntimeException e) {
      long count = listenerFaults.incrementAndGet();
      if (isWorthLogging(count)) {
        LOG.error("The swarm's listener failed ({} so far)", count, e);
      }
    }
  }

  private void fail(String node, String cause) {
    long count = filterFaults.incrementAndGet();
    if (isWorthLogging(count)) {
      LOG.error("The filter of {} failed ({} so far): {}", Ids.quote(node), count, cause);
    }
    listener.failed(node, cause);
  }

  /** The first time, the hundredth, the ten thousandth, and so on. */
  private static boolean isWorthLogging(long count) {
    return count == 1 || (count % 100 == 0 && isWorthLogging(count / 100));
  }
}
