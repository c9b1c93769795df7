package org.swarmloc.chaos.simulation.sensors;

import java.util.OptionalDouble;
import java.util.Random;
import org.swarmloc.chaos.simulation.world.Body;
import org.swarmloc.chaos.simulation.world.Terrain;
import org.swarmloc.estimators.particles.SplitMix;

/** What two-way ranging between two ultra-wideband radios gives, if anything. */
public final class UwbChannel {
  /** Metres in the open at which half of all exchanges fail. */
  public static final double REACH = 50;

  /** dB of margin over which an exchange goes from likely to unlikely. */
  private static final double FADING = 1.5;

  /** The share of exchanges lost to collisions, however strong the signal. */
  private static final double COLLISIONS = 0.05;

  /** Metres: the spread of antenna delays among radios with only a factory calibration. */
  private static final double OFFSET_SIGMA = 0.08;

  /** Metres of noise on a strong link, and how much more there is on one about to fail. */
  private static final double STRONG_SIGMA = 0.04;

  private static final double WEAK_SIGMA = 0.08;

  /** dB of margin in which the noise of a weak link falls by a factor e. */
  private static final double WEAK_MARGIN = 8;

  /** The median metres that a path gains, by delay and detour, for each dB lost to barriers. */
  private static final double EXCESS_PER_DB = 0.04;

  /** The spread of that excess's logarithm from one pair of places to another. */
  private static final double EXCESS_SPREAD = 0.5;

  /** Metres that either end must move before the excess has changed altogether. */
  private static final double COHERENCE = 2;

  /** The share of exchanges that lock on to a late reflection, and their mean error in metres. */
  private static final double WILD_SHARE = 0.01;

  private static final double WILD_MEAN = 5;

  /** dB for each floor slab on the way: joists and screed, or hollow concrete. */
  private static final double SLAB_LOSS = 10;

  private final Terrain terrain;
  private final long seed;

  public UwbChannel(Terrain terrain, long seed) {
    this.terrain = terrain;
    this.seed = seed;
  }

  /** What a radio adds to each of its ranges, in metres. */
  public double offset(String radio) {
    return OFFSET_SIGMA * new Random(mix(seed, radio.hashCode())).nextGaussian();
  }

  /** The dB to spare on a path of so many metres and dB of barriers, for radios of that reach. */
  public static double margin(double reach, double distance, double blocked) {
    return 20 * StrictMath.log10(reach / Math.max(distance, 1)) - blocked;
  }

  /** The root mean square of a link's error in metres, wild ranges aside. */
  public static double typicalError(double margin, double blocked) {
    double excess = EXCESS_PER_DB * blocked * StrictMath.exp(EXCESS_SPREAD * EXCESS_SPREAD);
    return Math.sqrt(
        noise(margin) * noise(margin) + 2 * OFFSET_SIGMA * OFFSET_SIGMA + excess * excess);
  }

  private static double noise(double margin) {
    return STRONG_SIGMA + WEAK_SIGMA * StrictMath.exp(-margin / WEAK_MARGIN);
  }

  /** The dB that walls, racks and the floors between them take. */
  double loss(Body a, Body b) {
    return terrain.lossBetween(a, b) + SLAB_LOSS * Math.abs(a.floor() - b.floor());
  }

  /** Whether both are on, and one's frames are strong enough to concern the other. */
  boolean hears(Body a, Body b) {
    if (!a.isOn() || !b.isOn()) {
      return false;
    }
    double distance = a.distanceTo(b);
    return distance < 2 * REACH && margin(REACH, distance, loss(a, b)) > -2 * FADING;
  }

  /** One exchange in a round of ranges; empty if it fails. */
  OptionalDouble range(Body a, Body b, Random random) {
    return range(a, b, COLLISIONS, random);
  }

  /** One exchange that is known to have met no other; empty if it fades. */
  OptionalDouble undisturbedRange(Body a, Body b, Random random) {
    return a.isOn() && b.isOn() ? range(a, b, 0, random) : OptionalDouble.empty();
  }

  private OptionalDouble range(Body a, Body b, double collisions, Random random) {
    double distance = a.distanceTo(b);
    double blocked = loss(a, b);
    double margin = margin(REACH, distance, blocked);
    if (random.nextDouble() > (1 - collisions) / (1 + StrictMath.exp(-margin / FADING))) {
      return OptionalDouble.empty();
    }
    double error = offset(a.id()) + offset(b.id()) + noise(margin) * random.nextGaussian();
    if (blocked > 0) {
      double luck = (field(a, b.id()) + field(b, a.id())) / Math.sqrt(2);
      error += EXCESS_PER_DB * blocked * StrictMath.exp(EXCESS_SPREAD * luck);
    }
    if (random.nextDouble() < WILD_SHARE) {
      error -= WILD_MEAN * StrictMath.log(1 - random.nextDouble());
    }
    return OptionalDouble.of(Math.max(0, distance + error));
  }

  /**
   * A smooth standard normal field over one end's position, different for each other end. Being a
   * function of place and not of time, it gives a link at rest the same error for ever.
   */
  private double field(Body at, String towards) {
    double x = at.position().x / COHERENCE;
    double y = at.position().y / COHERENCE;
    long link = mix(seed, towards.hashCode());
    double sum = 0;
    double squares = 0;
    for (int corner = 0; corner < 4; corner++) {
      long column = (long) Math.floor(x) + corner % 2;
      long row = (long) Math.floor(y) + corner / 2;
      double weight = (1 - Math.abs(x - (double) column)) * (1 - Math.abs(y - (double) row));
      sum += weight * new Random(mix(mix(link, column), row)).nextGaussian();
      squares += weight * weight;
    }
    return sum / Math.sqrt(squares);
  }

  private static long mix(long key, long more) {
    return new SplitMix(new SplitMix(key).nextLong() + more).nextLong();
  }
}
