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

  /** In dBm: what is heard of a source beyond its reach is about as weak as radios can hear. */
  private static final double FAINT = -95;

  /** In dB, about {@link #FAINT}. */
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

  private final CellLevels field;
  private final double offsetVariance;

  /** For each of the map's sources, its place in the arrays below, or why it has none. */
  private final int[] slots;

  private final double[] levels;
  private final double[] noises;
  private final double[] beyondReach;
  private final double[] residuals;
  private final double[] variances;
  private final Resemblance resemblance;
  private final boolean full;
  private int known;

  Emission(SignalModel map, Scan scan, Gains gains) {
    field = map.field();
    offsetVariance = gains.ownVariance();
    slots = new int[map.sources().size()];
    Arrays.fill(slots, scan.full() ? SILENT : NO_NEWS);
    for (String source : scan.repeated()) {
      if (map.knows(source)) {
        slots[map.indexOf(source)] = NO_NEWS;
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
    double squares = 0;
    for (int slot = 0; slot < known; slot++) {
      levels[slot] /= counts[slot];
      noises[slot] = map.trust().noise() * map.trust().noise() / counts[slot];
      double z = Math.max(0, levels[slot] - FAINT) / FAINT_DEVIATION;
      beyondReach[slot] =
          -Math.log(FAINT_DEVIATION) - (FREEDOM + 1) / 2 * Math.log1p(z * z / FREEDOM);
      squares += loudness(levels[slot]) * loudness(levels[slot]);
    }
    full = scan.full();
    resemblance = new Resemblance(squares, 1 + FITTING_NOISE * Arrays.stream(noises).sum());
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
      } else if (slot >= 0) {
        sum += LOG_HEARD[Byte.toUnsignedInt(field.chances[entry])] - beyondReach[slot];
        resemblance.heard(loudness(levels[slot]), expected(entry));
        double deviation = field.deviation(entry);
        residuals[heard] = levels[slot] - field.mean(entry);
        variances[heard++] = deviation * deviation + noises[slot];
      }
    }
    return sum + levelsFit(heard) + (full ? LIKENESS * known * resemblance.logDensity() : 0);
  }

  private double expected(int entry) {
    return field.chance(entry) * loudness(field.mean(entry));
  }

  private static double loudness(double level) {
    return level > FAINT ? level - FAINT : 0;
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
