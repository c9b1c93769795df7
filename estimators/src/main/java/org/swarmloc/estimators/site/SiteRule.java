package org.swarmloc.estimators.site;

import java.util.OptionalDouble;

/** One of the site's {@code rules}. Each raises events of its type. */
public sealed interface SiteRule {
  /** Two nodes come too close. Each side is a word for {@link NodeProfile#belongsTo}. */
  sealed interface Proximity extends SiteRule permits Parts.ProximityRule {
    String first();

    String second();

    /** In metres. */
    double within();
  }

  /** A node strays from its team. */
  sealed interface Separation extends SiteRule permits Parts.SeparationRule {
    /** A team's name, or {@code "*"} for each team. */
    String team();

    /** In metres. */
    double beyond();
  }

  /** A telemetry reading passes a limit. At least one of the two limits is present. */
  sealed interface Threshold extends SiteRule permits Parts.ThresholdRule {
    String name();

    OptionalDouble below();

    OptionalDouble above();
  }
}
