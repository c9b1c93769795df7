package org.swarmloc.chaos.simulation.sensors;

import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.locationtech.jts.geom.Coordinate;
import org.swarmloc.chaos.simulation.world.Body;
import org.swarmloc.chaos.simulation.world.World;
import org.swarmloc.estimators.site.Anchor;
import org.swarmloc.estimators.site.Site;

/**
 * How strongly a carried radio and an access point hear each other at 2.4 GHz. It is unlike any
 * model of the filters: two slopes, walls on the straight path whose loss levels off, fading that
 * belongs to the place, and a shadow of the body that is deeper and narrower than they assume.
 */
public final class SignalChannel {
  /**
   * Where a radio is carried.
   *
   * @param facing radians to the left of the way that the body faces
   * @param shadow dB lost when the body is right in the way, with no wall to reflect round it
   */
  public record Mount(double facing, double shadow) {
    public static final Mount CHEST = new Mount(0, 15);
    public static final Mount BACK = new Mount(Math.PI, 14);
    public static final Mount RIGHT_WRIST = new Mount(-Math.PI / 2, 11);
    public static final Mount HAND = new Mount(0, 6);
  }

  /** Power falls by so many dB a decade up to so many metres, and faster beyond. */
  private static final double NEAR_SLOPE = 18;

  private static final double BREAK = 7;
  private static final double FAR_SLOPE = 31;

  /** In dB. However many walls are in the way, some of the signal goes round them. */
  private static final double MOST_WALL_LOSS = 35;

  /** In dB for each metre of height between two floors: 14 dB for a concrete storey. */
  private static final double FLOOR_LOSS = 4;

  /** In dB: the standard deviations of an access point's power, and of fading at one place. */
  private static final double POWER_SPREAD = 2;

  private static final double LASTING_FADING = 4;

  /** In metres: lasting fading changes over about this distance. */
  private static final double FADING_LENGTH = 3;

  /** Plane waves whose sum is the lasting fading; enough for it to look Gaussian. */
  private static final int WAVES = 12;

  private record Wave(double east, double north, double up, double phase) {}

  private final Map<String, Double> powers = new HashMap<>();
  private final Map<String, Wave[]> fading = new HashMap<>();

  /** Every anchor of the site must state its power. */
  public SignalChannel(Site site, long seed) {
    var random = new Random(seed);
    for (Anchor anchor : site.anchors()) {
      powers.put(anchor.id(), anchor.power().orElseThrow() + POWER_SPREAD * random.nextGaussian());
      var waves = new Wave[WAVES];
      for (int i = 0; i < WAVES; i++) {
        waves[i] =
            new Wave(
                random.nextGaussian() / FADING_LENGTH,
                random.nextGaussian() / FADING_LENGTH,
                random.nextGaussian() / FADING_LENGTH,
                2 * Math.PI * random.nextDouble());
      }
      fading.put(anchor.id(), waves);
    }
  }

  /** In dBm, before the carried radio's own gain and the fading of a single packet. */
  public double level(Body body, Mount mount, Body point, World world) {
    double distance = Math.max(1, body.distanceTo(point));
    double spreading =
        NEAR_SLOPE * StrictMath.log10(Math.min(distance, BREAK))
            + FAR_SLOPE * StrictMath.log10(Math.max(1, distance / BREAK));
    double blocked = -StrictMath.expm1(-world.terrain().lossBetween(body, point) / MOST_WALL_LOSS);
    return powers.getOrDefault(point.id(), Double.NEGATIVE_INFINITY)
        - spreading
        - MOST_WALL_LOSS * blocked
        - FLOOR_LOSS * Math.abs(body.elevation() - point.elevation())
        - (1 - blocked) * shadow(body, mount, point.position())
        + fading(body, point.id());
  }

  private static double shadow(Body body, Mount mount, Coordinate point) {
    double bearing = StrictMath.atan2(point.y - body.position().y, point.x - body.position().x);
    double behind = (1 - StrictMath.cos(bearing - body.heading() - mount.facing())) / 2;
    return mount.shadow() * behind * behind;
  }

  private double fading(Body body, String point) {
    Coordinate at = body.position();
    double sum = 0;
    for (Wave wave : fading.getOrDefault(point, new Wave[0])) {
      sum +=
          StrictMath.cos(
              wave.east * at.x + wave.north * at.y + wave.up * body.elevation() + wave.phase);
    }
    return LASTING_FADING * Math.sqrt(2.0 / WAVES) * sum;
  }
}
