package org.swarmloc.gateway.rules;

import java.util.Optional;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.estimators.site.SiteRule;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Event;
import org.swarmloc.protocol.Measurement;

/** Raises one event when a reading passes a limit, and no other until it is well back. */
public final class Thresholds {
  /**
   * The share of a limit by which a reading must be back, so that a wavering one raises no more.
   */
  private static final double MARGIN = 0.05;

  private final Breaches breaches;

  public Thresholds(Breaches breaches) {
    this.breaches = breaches;
  }

  /** Takes a node's newest reading, and where the node is. */
  public synchronized void judge(Site site, Measurement row, Optional<Estimate> at) {
    for (SiteRule rule : site.rules()) {
      if (rule instanceof SiteRule.Threshold limits
          && limits.name().equalsIgnoreCase(row.getTelemetry().getName())) {
        limits.below().ifPresent(limit -> judge(row, at, "below", limit, -1));
        limits.above().ifPresent(limit -> judge(row, at, "above", limit, 1));
      }
    }
  }

  private void judge(Measurement row, Optional<Estimate> at, String side, double limit, int sign) {
    Measurement.Telemetry reading = row.getTelemetry();
    String rule = reading.getName() + " " + side + " " + limit;
    double excess = sign * (reading.getValue() - limit);
    if (excess < -MARGIN * Math.abs(limit) || (limit == 0 && excess == 0)) {
      breaches.end(rule, row.getNode(), "");
    } else if (excess > 0 && breaches.of(rule, row.getNode()).isEmpty()) {
      var event = Event.newBuilder().setType(Event.Type.THRESHOLD).setNode(row.getNode());
      at.ifPresent(event::setEstimate);
      breaches.begin(rule, event.setName(reading.getName()).setValue(reading.getValue()));
    }
  }
}
