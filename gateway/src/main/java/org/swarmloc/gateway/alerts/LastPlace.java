package org.swarmloc.gateway.alerts;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.swarmloc.estimators.site.Position;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.runtime.node.Estimates;

/** One node's last measured place, and when it is due to be stored. Not thread-safe. */
final class LastPlace {
  /** Seconds without a measurement after which the place may be the last for a long time. */
  private static final double QUIET = 1.5;

  /** Seconds between stores of a node that keeps reporting. Its track covers the time between. */
  private static final double STORE_PERIOD = 15;

  /** In metres, for a fix that gives no sigma: a phone's GNSS, and a survey mark. */
  private static final double GNSS_SIGMA = 5;

  private static final double MARK_SIGMA = 0.5;

  /** Turned into an estimate only for an SOS, which is rare. */
  private record Fix(Measurement row, Site site) {}

  private @Nullable Estimate measured;
  private @Nullable Fix fix;

  /** When the node had last been heard at the last store. */
  private double storedHeard;

  Optional<Estimate> measured() {
    return Optional.ofNullable(measured);
  }

  /** Keeps the later one, unless that lies ahead because the clock was set back. */
  void offer(Estimate other, double now) {
    if (measured == null || other.getTime() >= measured.getTime() || measured.getTime() > now) {
      measured = other;
    }
  }

  /** Takes a fix that is on its way to the node's filter. */
  void noteFix(Measurement row, Site site) {
    if (fix == null || row.getTime() >= fix.row().getTime()) {
      fix = new Fix(row, site);
    }
  }

  /** Where to send help: the measured place, or a later fix that the filter has yet to take. */
  Optional<Estimate> latest(Site site) {
    Optional<Estimate> given =
        fix == null || (measured != null && measured.getTime() >= fix.row().getTime())
            ? Optional.empty()
            : estimateOf(fix.row(), fix.site());
    return given.or(this::measured).map(it -> it.hasLat() ? it : Estimates.finished(it, site));
  }

  private Optional<Estimate> estimateOf(Measurement row, Site site) {
    Measurement.Fix given = row.getFix();
    var at = Estimate.newBuilder().setNode(row.getNode()).setTime(row.getTime());
    if (given.hasX()) {
      at.setX(given.getX()).setY(given.getY());
    } else if (given.hasLat() && site.frame().isPresent()) {
      Position local = site.frame().get().toLocal(given.getLat(), given.getLon());
      at.setX(local.x()).setY(local.y());
    } else {
      return Optional.empty();
    }
    double sigma = given.hasSigma() ? given.getSigma() : given.hasLat() ? GNSS_SIGMA : MARK_SIGMA;
    at.setFloor(given.hasFloor() || measured == null ? given.getFloor() : measured.getFloor());
    at.setCovXx(sigma * sigma).setCovYy(sigma * sigma);
    return Optional.of(Estimates.finished(at.build(), site));
  }

  boolean isDueToBeStored(double lastHeard, double now) {
    return lastHeard != storedHeard
        && (now - lastHeard >= QUIET || Math.abs(now - storedHeard) >= STORE_PERIOD);
  }

  void noteStored(double lastHeard) {
    storedHeard = lastHeard;
  }
}
