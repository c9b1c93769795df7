package org.swarmloc.runtime.node;

import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.runtime.wire.Envelope;

/**
 * What a node or an anchor decides. The same calls in the same order always give the same output;
 * time is only what the rows and ticks say. Not thread-safe.
 */
public sealed interface EntityMachine permits NodeMachine, AnchorMachine {
  /** Rovers report to anchors at each multiple of this many seconds. */
  double REPORT_PERIOD = 5;

  /** Takes a row that a {@link RowRouter} sent here. */
  void take(Measurement row, Outbox out);

  /** Takes a message from another machine. */
  void receive(Envelope mail, Outbox out);

  /** Lets time pass. Call it at least once in each {@link #REPORT_PERIOD}. */
  void tick(double now, Outbox out);

  /** Goes on in another site with the same coordinates. Costs nothing if it is the same object. */
  void changeSite(Site site);
}
