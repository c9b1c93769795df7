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
}
