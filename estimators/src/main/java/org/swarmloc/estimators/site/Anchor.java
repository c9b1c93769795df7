package org.swarmloc.estimators.site;

import java.util.Optional;
import java.util.OptionalDouble;

/** A radio that stays in one place: a UWB anchor, access point, beacon or receiver. */
public sealed interface Anchor permits Parts.ListedAnchor {
  String id();

  /** Empty if the site lists the anchor without saying where it is. */
  Optional<Position> position();

  /** In metres above its own floor. */
  OptionalDouble height();

  int floor();

  /** The strength of its signal at 1 m, in dBm. */
  OptionalDouble power();

  /**
   * How its own axes lie, in radians: turned by yaw about z, then by pitch about its new y, then by
   * roll about its new x, each by the right-hand rule. With all 0, x points east and z up.
   */
  default double yaw() {
    return 0;
  }

  /** See {@link #yaw}. A positive pitch tips its x axis down. */
  default double pitch() {
    return 0;
  }

  /** See {@link #yaw}. */
  default double roll() {
    return 0;
  }
}
