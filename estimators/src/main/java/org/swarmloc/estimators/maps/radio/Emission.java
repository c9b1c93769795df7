package org.swarmloc.estimators.maps.radio;

import java.util.Arrays;

/**
 * The log-density of a scan in a cell as if its readings were independent, relative to a cell where
 * nothing can be heard. Levels follow Student's t, so that one wild receiver costs little, about an
 * offset that the whole scan shares. A full scan is also judged by its {@link Resemblance}.
 */
final class Emission {
  /** Of Student's t. At six deviations a reading pulls as hard as it does at one. */
  private static final double FREEDOM = 6;

  /** In dB, about {@link Scan#FAINT}: what is heard of a source beyond its reach. */
  private static final double FAINT_DEVIATION = 8;

  /** The chance of hearing a source beyond its reach. */
  private static final double STRAY = 0.01;

  /** The chance that a source is on the air at all, which bounds what its silence says. */
  private static final double ON_AIR = 0.8;

  /**
   * The weight of a density's width. In full, it would favour the well-surveyed places anew with
   * each scan, though the map's error there is the same every time.
   */
  private static final double WIDTH_WEIGHT = 0.2;

  /** In dB²: the variance that stands in for the rest of that weight. */
  private static final double USUAL_VARIANCE = 36;

  private static final double USUAL_WIDTH = (1 - WIDTH_WEIGHT) * Math.log(USUAL_VARIANCE) / 2;

  /** The weight of whether a source is listed, which {@link Resemblance} judges too. */
  private static final double LISTING = 0.5;

  /** The weight of a full scan's {@link Resemblance}, for each source heard. */
  private static final double LIKENESS = 1.4;

  /** The weight of the levels one by one, where a {@link Resemblance} has judged them already. */
  private static final double SECOND_OPINION = 0.2;

  /**
   * For each source heard: what a cell that was never surveyed is forgiven. Its fingerprint is a
   * smooth guess, which no real scan resembles as well as it does a measured one.
   */
  private static final double UNSURVEYED = 0.15;

  /** The share of the readings' variance that no cell can explain, however well it fits. */
  private static final double FITTING_NOISE = 0.2;

  /** Factors to multiply before taking a logarithm, well short of overflow. */
  private static final int BATCH = 32;

  private static final double[] LOG_HEARD = new double[CellLevels.FULL_BYTE + 1];
  private static final double[] LOG_SILENT = new double[CellLevels.FULL_BYTE + 1];

  static {
    for (int code = 1; code <= CellLevels.FULL_BYTE; code++) {
      double chance = code / (double) CellLevels.FULL_BYTE;
      LOG_HEARD[code] = LISTING * Math.log1p(chance / STRAY);
      LOG_SILENT[code] = LISTING * Math.log1p(-ON_AIR * chance);
    }
  }

  private static final int SILENT = -1;
  private static final int NO_NEWS = -2;
  private static final int REPEATED = -3;

  private final SignalModel map;
  private final CellLevels field;
  private final double offsetVariance;

  /** For each of the map's sources, its place in the arrays below, or why it has none. */
  private final int[] slots;

  /** For each of the map's sources, if the scan lists it: fresh, or from a phone's cache. */
  private final double[] loudnesses;

  private final double[] levels;
  private final double[] noises;
  private final double[] beyondReach;
  private final double[] residuals;
  private final double[] variances;
  private final Resemblance resemblance;
  private final boolean fingerprinted;
  private int known;

  Emission(SignalModel map, Scan scan, Gains gains) {
    this.map = map;
    field = map.field();
    offsetVariance = gains.ownVariance();
    slots = new int[map.sources().size()];
    Arrays.fill(slots, scan.full() ? SILENT : NO_NEWS);
    loudnesses = new double[slots.length];
    double squares = 0;
    int listed = 0;
    for (var level : scan.listed().entrySet()) {
      int source = map.indexOf(level.getKey());
      if (source >= 0) {
        slots[source] = REPEATED;
        loudnesses[source] = Scan.loudness(level.getValue());
        squares += loudnesses[source] * loudnesses[source];
        listed++;
      }
    }
    int size = scan.readings().size();
    levels = new double[size];
    noises = new double[size];
    beyondReach = new double[size];
    residuals = new double[size];
    variances = new double[size];
    double[] counts = new double[size];
    double own = gains.own(map, scan);
    for (Scan.Reading reading : scan.readings()) {
      int source = map.indexOf(reading.source());
      if (source >= 0) {
        if (slots[source] < 0) {
          slots[source] = known++;
        }
        // Several tags of one person are averaged.
        levels[slots[source]] +=
            reading.count() * (reading.rss() - own - gains.of(reading.source()));
        counts[slots[source]] += reading.count();
      }
    }
    for (int slot = 0; slot < known; slot++) {
      levels[slot] /= counts[slot];
      noises[slot] = map.trust().noise() * map.trust().noise() / counts[slot];
      double z = Math.max(0, levels[slot] - Scan.FAINT) / FAINT_DEVIATION;
      beyondReach[slot] =
          -Math.log(FAINT_DEVIATION) - (FREEDOM + 1) / 2 * Math.log1p(z * z / FREEDOM);
    }
    fingerprinted = scan.full() && map.hasFingerprints();
    double noise = map.trust().noise();
    resemblance = new Resemblance(squares, 1 + FITTING_NOISE * listed * noise * noise);
  }

  int known() {
    return known;
  }

  /** No more than a cell that hears nothing, and less by a unit for each reading. */
  double offMap() {
    return -known;
  }

  double at(int cell) {
    double sum = 0;
    int heard = 0;
    resemblance.clear();
    for (int entry = field.starts[cell]; entry < field.starts[cell + 1]; entry++) {
      int slot = slots[field.sources[entry]];
      if (slot == SILENT) {
        sum += LOG_SILENT[Byte.toUnsignedInt(field.chances[entry])];
        resemblance.silent(expected(entry));
      } else if (slot == REPEATED) {
        resemblance.heard(loudnesses[field.sources[entry]], expected(entry));
      } else if (slot >= 0) {
        sum += LOG_HEARD[Byte.toUnsignedInt(field.chances[entry])] - beyondReach[slot];
        resemblance.heard(loudnesses[field.sources[entry]], expected(entry));
        double deviation = field.deviation(entry);
        residuals[heard] = levels[slot] - field.mean(entry);
        variances[heard++] = deviation * deviation + noises[slot];
      }
    }
    sum += levelsFit(heard);
    if (!fingerprinted) {
      return sum;
    }
    return SECOND_OPINION * sum
        + known * (LIKENESS * resemblance.logDensity() + UNSURVEYED * map.weakness(cell));
  }

  /** See {@link Likelihood#unexplained}. */
  double unexplained(int cell) {
    if (!fingerprinted) {
      return 0;
    }
    if (cell < 0) {
      return 1;
    }
    at(cell);
    return Math.min(1, resemblance.unexplained());
  }

  private double expected(int entry) {
    return field.chance(entry) * Scan.loudness(field.mean(entry));
  }

  private double levelsFit(int heard) {
    double offset = offset(heard, offset(heard, 0));
    double sum = -offset * offset / (2 * offsetVariance) - heard * USUAL_WIDTH;
    for (int first = 0; first < heard; first += BATCH) {
      double widths = 1;
      double tails = 1;
      for (int i = first; i < Math.min(heard, first + BATCH); i++) {
        double residual = residuals[i] - offset;
        widths *= variances[i];
        tails *= 1 + residual * residual / (FREEDOM * variances[i]);
      }
      sum -= (WIDTH_WEIGHT * Math.log(widths) + (FREEDOM + 1) * Math.log(tails)) / 2;
    }
    return sum;
  }

  /** One round of reweighted least squares towards the likeliest common offset. */
  private double offset(int heard, double guess) {
    double precision = 1 / offsetVariance;
    double pull = 0;
    for (int i = 0; i < heard; i++) {
      double residual = residuals[i] - guess;
      double weight = (FREEDOM + 1) / (FREEDOM * variances[i] + residual * residual);
      precision += weight;
      pull += weight * residuals[i];
    }
    return pull / precision;
  }
}
