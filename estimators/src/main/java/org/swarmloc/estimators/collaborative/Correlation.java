package org.swarmloc.estimators.collaborative;

import java.util.OptionalLong;
import org.swarmloc.estimators.collaborative.state.SummaryDetail;
import org.swarmloc.protocol.PeerRange;

/** What a filter makes of the error that it shares with a peer. */
enum Correlation {
  TRACKED("collaborative") {
    @Override
    SummaryDetail read(SummaryDetail detail) {
      return detail;
    }

    @Override
    OptionalLong source(PeerRange range) {
      // A life counts its own sources upwards, so its ranges count downwards.
      return OptionalLong.of(Factor.name(range.getLife(), -range.getNumber()));
    }
  },

  /**
   * Takes every summary for news. It grows sure of itself with no cause, and exists to show that.
   */
  IGNORED("independent") {
    @Override
    SummaryDetail read(SummaryDetail detail) {
      int n = FarEnd.QUANTITIES;
      var merged = detail.toBuilder().clearSources().clearFactors();
      for (int i = 0; i < n * n; i++) {
        double sum = detail.getIndependent(i) + detail.getDependent(i);
        for (int f = 0; f < detail.getSourcesCount(); f++) {
          sum += (double) detail.getFactors(f * n + i / n) * detail.getFactors(f * n + i % n);
        }
        merged.setIndependent(i, sum).setDependent(i, 0);
      }
      return merged.build();
    }

    @Override
    OptionalLong source(PeerRange range) {
      return OptionalLong.empty();
    }
  },

  /** For a relative frame. Error that peers share moves the frame, and not them within it. */
  RELATIVE("relative") {
    @Override
    SummaryDetail read(SummaryDetail detail) {
      return IGNORED.read(detail);
    }

    @Override
    OptionalLong source(PeerRange range) {
      return IGNORED.source(range);
    }
  };

  /** Names the filter in its saved state. */
  final String kind;

  Correlation(String kind) {
    this.kind = kind;
  }

  abstract SummaryDetail read(SummaryDetail detail);

  /** The name of a range's own noise, which both of its ends take on. */
  abstract OptionalLong source(PeerRange range);
}
