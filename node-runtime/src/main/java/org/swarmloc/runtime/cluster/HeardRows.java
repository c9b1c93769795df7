package org.swarmloc.runtime.cluster;

import org.swarmloc.runtime.entity.Shards;
import org.swarmloc.runtime.node.Address;
import org.swarmloc.runtime.wire.Envelope;
import org.swarmloc.runtime.wire.LoadReport;

/** How many rows this member has taken in for each shard lately. Thread-safe. */
final class HeardRows {
  /** Seconds in which a row's weight falls to 1/e; so a count is a rate times this. */
  static final double MEMORY = 10;

  private final double[] rows = new double[Shards.COUNT];
  private double decayedAt;

  HeardRows(double now) {
    decayedAt = now;
  }

  synchronized void count(Envelope mail) {
    rows[Shards.of(Address.of(mail))] += mail.getRows().getRowsCount();
  }

  synchronized void report(LoadReport.Builder into, double now) {
    double kept = StrictMath.exp((decayedAt - now) / MEMORY);
    decayedAt = now;
    for (int shard = 0; shard < rows.length; shard++) {
      rows[shard] *= kept;
      if (rows[shard] >= 0.5) {
        into.addShards(shard).addShardRows((int) Math.round(rows[shard]));
      }
    }
  }
}
