package org.swarmloc.runtime.live;

import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.swarmloc.protocol.text.Ids;

/** A swarm's listener, whose faults are logged and go no further. */
final class GuardedListener {
  private static final Logger LOG = LoggerFactory.getLogger(GuardedListener.class);

  private final SwarmListener listener;
  private final AtomicLong filterFaults = new AtomicLong();
  private final AtomicLong listenerFaults = new AtomicLong();

  GuardedListener(SwarmListener listener) {
    this.listener = listener;
  }

  void tell(Consumer<SwarmListener> call) {
    try {
      call.accept(listener);
    } catch (RuntimeException e) {
      long count = listenerFaults.incrementAndGet();
      if (isWorthLogging(count)) {
        LOG.error("The swarm's listener failed ({} so far)", count, e);
      }
    }
  }

  void fail(String node, String cause) {
    long count = filterFaults.incrementAndGet();
    if (isWorthLogging(count)) {
      LOG.error("The filter of {} failed ({} so far): {}", Ids.quote(node), count, cause);
    }
    tell(to -> to.failed(node, cause));
  }

  /** The first time, the hundredth, the ten thousandth, and so on. */
  private static boolean isWorthLogging(long count) {
    return count == 1 || (count % 100 == 0 && isWorthLogging(count / 100));
  }
}
