package org.swarmloc.estimators.sensors.cell;

import java.util.LinkedHashMap;
import java.util.Map;
import org.swarmloc.estimators.maps.cells.state.SavedTracker;

/**
 * How much of a hearing is news. A phone that stays where it is reports the same error every
 * second, so evidence counts again only as far as the phone has moved since it last did.
 */
final class Novelty {
  /** A smaller share waits, and adds up. */
  private static final double LEAST = 0.1;

  /** In m/s: even for one who rests, the street around changes. */
  private static final double LEAST_SPEED = 0.3;

  private static final int MOST_REMEMBERED = 64;

  /** For each piece of evidence, the metres travelled when it last counted; oldest first. */
  private final Map<String, Double> counted = new LinkedHashMap<>();

  private double travelled;

  Novelty(SavedTracker saved) {
    travelled = saved.getTravelled();
    saved.getCountedList().forEach(it -> counted.put(it.getEvidence(), it.getTravelled()));
  }

  void save(SavedTracker.Builder saved) {
    saved.setTravelled(travelled);
    counted.forEach((key, at) -> saved.addCountedBuilder().setEvidence(key).setTravelled(at));
  }

  void travel(double seconds, double speed) {
    travelled += seconds * Math.max(LEAST_SPEED, speed);
  }

  void forget() {
    counted.clear();
  }

  /** The share, from 0 to 1, of evidence whose error lasts for so many metres. */
  double count(String evidence, double persistence) {
    Double then = counted.get(evidence);
    double share = then == null ? 1 : -Math.expm1((then - travelled) / persistence);
    if (share < LEAST) {
      return 0;
    }
    counted.remove(evidence);
    counted.put(evidence, travelled);
    if (counted.size() > MOST_REMEMBERED) {
      counted.remove(counted.keySet().iterator().next());
    }
    return share;
  }
}
