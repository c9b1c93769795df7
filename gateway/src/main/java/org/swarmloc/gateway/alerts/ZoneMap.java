package org.swarmloc.gateway.alerts;

import java.util.HashMap;
import java.util.Map;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Estimate;

/** A site's zones, for judging stored estimates as the alerts judge live ones. Immutable. */
public final class ZoneMap {
  /** The probability inside from which a node has entered a zone. */
  public static final double ENTERED = ZoneWatch.ENTER_MASS;

  private final Regions zones;

  public ZoneMap(Site site) {
    zones = Regions.zonesOf(site);
  }

  /** The same for the same zones, in any run. */
  public int fingerprint() {
    return zones.all().stream().mapToInt(it -> 31 * it.id().hashCode() + it.fingerprint()).sum();
  }

  /** The probability inside each zone that an estimate is not clearly outside of. */
  public Map<String, Double> near(Estimate at) {
    PositionGaussian spread = at.getFrame().isEmpty() ? PositionGaussian.of(at).orElse(null) : null;
    if (spread == null || zones.all().isEmpty()) {
      return Map.of();
    }
    Map<String, Double> chances = new HashMap<>(4);
    for (Region zone : zones.near(spread, ZoneWatch.EXIT_METRES)) {
      double mass = zone.mass(spread);
      if (mass > ZoneWatch.EXIT_MASS
          || !zone.isFarFrom(spread, ZoneWatch.EXIT_METRES, ZoneWatch.EXIT_DEVIATIONS)) {
        chances.put(zone.id(), mass);
      }
    }
    return chances;
  }
}
