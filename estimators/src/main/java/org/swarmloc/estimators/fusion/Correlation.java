package org.swarmloc.estimators.fusion;

import java.util.OptionalLong;
import org.swarmloc.protocol.PeerRange;

/** What a filter makes of the error that it shares with a peer. */
enum Correlation {
  TRACKED("collaborative") {
    @Override
    FarEnd read(FarEnd far) {
      return far;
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
    FarEnd read(FarEnd far) {
      return far.unrelated();
    }

    @Override
    OptionalLong source(PeerRange range) {
      return OptionalLong.empty();
    }
  },

  /** For a relative frame. Error that peers share moves the frame, and not them within it. */
  RELATIVE("relative") {
    @Override
    FarEnd read(FarEnd far) {
      return IGNORED.read(far);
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

  abstract FarEnd read(FarEnd far);

  /** The name of a range's own noise, which both of its ends take on. */
  abstract OptionalLong source(PeerRange range);
}
