package org.swarmloc.estimators.fusion;

import java.util.OptionalLong;
import org.swarmloc.estimators.gaussian.Factor;
import org.swarmloc.protocol.PeerRange;

/** What a filter makes of the error that it shares with a peer. */
enum Correlation {
  TRACKED("collaborative") {
    @Override
    Party read(Party far) {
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
    Party read(Party far) {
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
    Party read(Party far) {
      return IGNORED.read(far);
    }

    @Override
    OptionalLong source(PeerRange range) {
      return IGNORED.source(range);
    }

    /** Nothing else there would undo what a link took on from a first layout that was wrong. */
    @Override
    double linkMemory() {
      return 0.95;
    }
  };

  /** Names the filter in its saved state. */
  final String kind;

  Correlation(String kind) {
    this.kind = kind;
  }

  abstract Party read(Party far);

  /** What a link's lasting error keeps from one reading to the next, if neither end moves. */
  double linkMemory() {
    return 1;
  }

  /** The name of a range's own noise, which both of its ends take on. */
  abstract OptionalLong source(PeerRange range);
}
