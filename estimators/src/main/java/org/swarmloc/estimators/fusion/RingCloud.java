package org.swarmloc.estimators.fusion;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.swarmloc.estimators.fusion.state.SavedSighting;
import org.swarmloc.estimators.gaussian.Ellipse;

/**
 * The posterior of a position given a few ranges, by importance sampling. Particles are laid along
 * the tightest rings, so every mode is found, and are weighted by all the rings. They follow a
 * low-discrepancy sequence: there is no randomness, and no particle is kept.
 */
final class RingCloud {
  /** Particles come from this many rings, since any one of them may be wild. */
  private static final int PROPOSALS = 3;

  /** Particles fill a band of this many deviations on either side of a ring. */
  private static final double BAND = 3;

  /** Particles for each deviation's length of a ring, and their bounds for one ring. */
  private static final int DENSITY = 6;

  private static final int MIN_PARTICLES = 200;
  private static final int MAX_PARTICLES = 4000;

  /** As many more particles are needed when each also guesses a heading. */
  private static final int HEADINGS = 6;

  /** The density of a wild range, per metre: one range in fifty, anywhere within 20 m. */
  private static final double WILD = 1e-3;

  /** A blob is tight when its deviation is under this share of the typical range. */
  private static final double TIGHT = 0.2;

  /** Fewer effective particles than this cannot vouch for a blob's size. */
  private static final double MIN_EFFECTIVE = 4;

  /** The steps of the R2 sequence: the first two powers of the inverse of the plastic number. */
  private static final double[] STEPS = {0.7548776662466927, 0.5698402909980532};

  /** A weight whose logarithm is this far below the largest is lost in rounding. */
  private static final double NEGLIGIBLE = 45;

  private static final double ROOT_TWO_PI = Math.sqrt(2 * Math.PI);

  /** A range, its deviation, and the node's displacement since, in the odometer's own frame. */
  record Ring(SavedSighting sighting, double width, double movedX, double movedY) {
    double inner() {
      return flat(sighting.getRange() - BAND * width);
    }

    double outer() {
      return Math.max(flat(sighting.getRange() + BAND * width), inner() + width);
    }

    private double flat(double range) {
      double rise = sighting.getRise();
      return range <= Math.abs(rise) ? 0 : Math.sqrt(range * range - rise * rise);
    }

    double area() {
      return Math.PI * (outer() * outer() - inner() * inner());
    }
  }

  /** What was believed before these ranges. */
  record Prior(double x, double y, Ellipse ellipse) {}

  private final Ring[] rings;
  private final @Nullable Prior prior;
  private final int proposals;
  private final int[] counts;
  private final double[] inner;
  private final double[] outer;
  private final boolean guessHeading;

  /** Each ring's deviation, split into what the node's radio adds to all of them and the rest. */
  private final double[] common;

  private final double[] own;
  private final double[] misses;

  /** Each ring's {@code common / own²}, {@code 1 / own} and its particles' density. */
  private final double[] leverage;

  private final double[] sharpness;
  private final double[] density;

  /** No particle's weight, before the prior, has a larger logarithm. */
  private double logCeiling;

  // Weighted sums about the first ring's centre, scaled by the largest weight so far.
  private double logScale = Double.NEGATIVE_INFINITY;
  private final double[] sums = new double[6];
  private double squaredWeights;
  private int bestAgreeing;

  RingCloud(List<Ring> rings, @Nullable Prior prior) {
    this.rings = rings.stream().sorted(Comparator.comparingDouble(Ring::area)).toArray(Ring[]::new);
    this.prior = prior;
    proposals = Math.min(PROPOSALS, rings.size());
    guessHeading = rings.stream().anyMatch(r -> Math.hypot(r.movedX, r.movedY) > r.width);
    misses = new double[rings.size()];
    common = new double[rings.size()];
    own = new double[rings.size()];
    double nearest = rings.stream().mapToDouble(r -> r.sighting.getRange()).min().orElseThrow();
    double farthest = rings.stream().mapToDouble(r -> r.sighting.getRange()).max().orElseThrow();
    leverage = new double[rings.size()];
    sharpness = new double[rings.size()];
    density = new double[proposals];
    // An offset and a scale are one error only as far as the ranges are alike.
    double alike = farthest > 0 ? nearest / farthest : 1;
    for (int r = 0; r < rings.size(); r++) {
      Ring ring = this.rings[r];
      double variance = Math.sqrt(alike) * ring.sighting.getCommonVariance();
      common[r] = Math.sqrt(variance);
      own[r] = Math.sqrt(ring.width * ring.width - variance);
      sharpness[r] = 1 / own[r];
      leverage[r] = common[r] * sharpness[r] * sharpness[r];
      logCeiling += Math.log(WILD + sharpness[r] / ROOT_TWO_PI);
    }
    counts = new int[proposals];
    inner = new double[proposals];
    outer = new double[proposals];
    for (int p = 0; p < proposals; p++) {
      Ring ring = this.rings[p];
      inner[p] = ring.inner();
      outer[p] = ring.outer();
      double wanted = DENSITY * (guessHeading ? HEADINGS : 1) * 2 * Math.PI * outer[p] / own[p];
      counts[p] = (int) Math.min(MAX_PARTICLES, Math.max(MIN_PARTICLES, wanted));
      density[p] = counts[p] / (outer[p] * outer[p] - inner[p] * inner[p]);
    }
    logCeiling -= Math.log(Arrays.stream(density).min().orElseThrow());
  }

  Optional<Search.Finding> find(double time) {
    for (int p = 0; p < proposals; p++) {
      Ring ring = rings[p];
      double east = Math.cos(Math.PI / counts[p]);
      double north = Math.sin(Math.PI / counts[p]);
      double stepCos = east * east - north * north;
      double stepSin = 2 * east * north;
      for (int i = 0; i < counts[p]; i++) {
        double radius =
            Math.sqrt(inner[p] * inner[p] + (outer[p] * outer[p] - inner[p] * inner[p]) * at(i, 0));
        double heading = 2 * Math.PI * at(i, 1);
        double cos = guessHeading ? Math.cos(heading) : 0;
        double sin = guessHeading ? Math.sin(heading) : 0;
        weigh(
            ring.sighting.getX() + radius * east + cos * ring.movedX - sin * ring.movedY,
            ring.sighting.getY() + radius * north + sin * ring.movedX + cos * ring.movedY,
            cos,
            sin);
        double turned = east * stepCos - north * stepSin;
        north = north * stepCos + east * stepSin;
        east = turned;
      }
    }
    return sums[0] > 0 ? Optional.of(moments(time)) : Optional.empty();
  }

  private static double at(int index, int dimension) {
    double sum = 0.5 + index * STEPS[dimension];
    return sum - Math.floor(sum);
  }

  private void weigh(double x, double y, double cos, double sin) {
    double belief = prior == null ? 0 : prior.ellipse.distance(x - prior.x, y - prior.y) / 2;
    if (logCeiling - belief < logScale - NEGLIGIBLE) {
      return;
    }
    double proposal = 0;
    int agreeing = 0;
    double pull = 0;
    double stiffness = 1;
    for (int r = 0; r < rings.length; r++) {
      Ring ring = rings[r];
      SavedSighting seen = ring.sighting;
      double dx = x - (cos * ring.movedX - sin * ring.movedY) - seen.getX();
      double dy = y - (sin * ring.movedX + cos * ring.movedY) - seen.getY();
      double squared = dx * dx + dy * dy;
      misses[r] = Math.sqrt(squared + seen.getRise() * seen.getRise()) - seen.getRange();
      if (Math.abs(misses[r]) < BAND * ring.width) {
        pull += leverage[r] * misses[r];
        stiffness += leverage[r] * common[r];
      }
      if (r < proposals && squared >= inner[r] * inner[r] && squared <= outer[r] * outer[r]) {
        proposal += density[r];
      }
    }
    double shared = pull / stiffness;
    double likelihood = 1 / Math.sqrt(stiffness);
    for (int r = 0; r < rings.length; r++) {
      double miss = Math.abs(misses[r] - shared * common[r]) * sharpness[r];
      double fit = miss > 2 * BAND ? 0 : Math.exp(-miss * miss / 2) * (1 / ROOT_TWO_PI);
      // A wide ring is no likelier to be wild than one of a metre.
      likelihood *= WILD * Math.min(1, sharpness[r]) + fit * sharpness[r];
      agreeing += miss < BAND ? 1 : 0;
    }
    if (proposal > 0) {
      accumulate(x, y, Math.log(likelihood / proposal) - shared * shared / 2 - belief, agreeing);
    }
  }

  private void accumulate(double x, double y, double logWeight, int agreeing) {
    if (logWeight > logScale) {
      double shrink = Math.exp(logScale - logWeight);
      for (int i = 0; i < sums.length; i++) {
        sums[i] *= shrink;
      }
      squaredWeights *= shrink * shrink;
      logScale = logWeight;
      bestAgreeing = agreeing;
    }
    double weight = Math.exp(logWeight - logScale);
    double dx = x - rings[0].sighting.getX();
    double dy = y - rings[0].sighting.getY();
    sums[0] += weight;
    sums[1] += weight * dx;
    sums[2] += weight * dy;
    sums[3] += weight * dx * dx;
    sums[4] += weight * dx * dy;
    sums[5] += weight * dy * dy;
    squaredWeights += weight * weight;
  }

  private Search.Finding moments(double time) {
    Ring tightest = rings[0];
    double x = sums[1] / sums[0];
    double y = sums[2] / sums[0];
    var spread =
        new Ellipse(
            sums[3] / sums[0] - x * x, sums[4] / sums[0] - x * y, sums[5] / sums[0] - y * y);
    // The rings were taken as independent, but the radios' errors may be one and the same.
    double shared = Arrays.stream(rings).mapToDouble(r -> r.width * r.width).min().orElseThrow();
    double[] ranges =
        Arrays.stream(rings).mapToDouble(r -> r.sighting.getRange()).sorted().toArray();
    boolean tight =
        Math.sqrt(spread.widest()) < TIGHT * ranges[ranges.length / 2]
            && 2 * bestAgreeing > rings.length
            && bestAgreeing >= 2
            && sums[0] * sums[0] >= MIN_EFFECTIVE * squaredWeights;
    return new Search.Finding(
        time,
        x + tightest.sighting.getX(),
        y + tightest.sighting.getY(),
        spread.plus(Ellipse.circle(shared)),
        tightest.sighting.getFloor(),
        tight);
  }
}
