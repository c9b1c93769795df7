package org.swarmloc.gateway.reports;

import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.swarmloc.gateway.sharing.ClusterRead;
import org.swarmloc.protocol.Estimate;

/** One request's view of the stored tracks. Spans include both their ends. */
interface StoredTracks {
  /** Those with an estimate in the span. */
  Set<String> nodes(double from, double to);

  /** Passes on the measured estimates, in time order. */
  void read(String node, double from, double to, Consumer<Estimate> out);

  /** The other members that hold tracks from that time on. */
  List<String> holders(double from);

  /** Whether every holder has answered so far. */
  boolean isWhole();

  static StoredTracks of(ClusterRead stores) {
    return new StoredTracks() {
      @Override
      public Set<String> nodes(double from, double to) {
        return stores
            .history(from, to, to - from + 1, false, Integer.MAX_VALUE / 2)
            .orElseThrow()
            .keySet();
      }

      @Override
      public void read(String node, double from, double to, Consumer<Estimate> out) {
        stores
            .track(node, from, to)
            .forEachRemaining(
                point -> {
                  if (!point.getPredicted()) {
                    out.accept(point);
                  }
                });
      }

      @Override
      public List<String> holders(double from) {
        return stores.holders(from);
      }

      @Override
      public boolean isWhole() {
        return stores.missing().isEmpty();
      }
    };
  }
}
