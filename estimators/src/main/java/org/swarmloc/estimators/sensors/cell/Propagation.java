package org.swarmloc.estimators.sensors.cell;

import org.swarmloc.estimators.maps.cells.CellReading;
import org.swarmloc.estimators.maps.cells.Sector;

/**
 * How likely a hearing is at a place. It uses what AMT does, the sector and the timing, but with
 * soft edges; and the level, by the macro cell of 3GPP TR 36.814.
 */
record Propagation(CellReading heard) {
  /** In metres: how much longer reflections make a path, and the scale of its error. */
  private static final double DETOUR = 30;

  private static final double TIMING_ERROR = 60;

  /** By so much the variance is greater on the long side, as no path is shorter than the direct. */
  private static final double LONG_TAIL = 2.5;

  /** In metres: a table that has no directions has, as a rule, places that phones estimated. */
  private static final double UNSURVEYED = 150;

  /** In metres above the phone, and in dBm: for a table that gives none. */
  private static final double USUAL_HEIGHT = 25;

  private static final double USUAL_POWER = 30;

  /** The loss at 1 km in dB, and what each decade of distance adds. */
  private static final double LOSS_AT_KILOMETRE = 128.1;

  private static final double LOSS_SLOPE = 37.6;

  /** In dB: the most that an antenna's pattern takes, which is 9 dB at the edge of its sector. */
  private static final double BACK_LOSS = 20;

  private static final double EDGE_LOSS = 9;

  /** In dB: the deviation of shadowing, and of that with a pattern that is not known. */
  private static final double SHADOWING = 8;

  private static final double UNKNOWN_PATTERN = 12;

  /** In radians: how softly a sector ends, and how much wider it is heard than it serves. */
  private static final double EDGE = Math.toRadians(10);

  private static final double OVERHEARD = Math.toRadians(20);

  /** How likely a cell is to serve, and to be heard, behind its antenna. */
  private static final double SERVES_BEHIND = 0.02;

  private static final double HEARD_BEHIND = 0.1;

  /** In metres: nearer the mast than this, all its antennas are heard. */
  private static final double FOOT = 60;

  /** As shares of the masts' spacing: the scales of the distance from a cell of either kind. */
  private static final double SERVING_REACH = 1;

  private static final double HEARD_REACH = 2;

  /** In metres: the way over which shadowing changes. */
  private static final double DECORRELATION = 100;

  /** From 0 to 1, by sector and timing; or by sector and the spacing of the masts. */
  double fit(double x, double y) {
    Sector cell = heard.sector();
    double distance = cell.distance(x, y);
    double fit = heard.isTimed() ? timing(distance) : reach(distance);
    if (!cell.isDirected()) {
      return fit;
    }
    double outside = cell.offAxis(x, y) - cell.halfWidth() - (heard.serves() ? 0 : OVERHEARD);
    double anyway =
        Math.max(
            heard.serves() ? SERVES_BEHIND : HEARD_BEHIND,
            FOOT * FOOT / (FOOT * FOOT + distance * distance));
    return fit * (anyway + (1 - anyway) / (1 + Math.exp(outside / EDGE)));
  }

  /** Student's t with five degrees of freedom. */
  private double timing(double distance) {
    double miss = heard.range() - DETOUR - slant(distance);
    return falling(miss * miss / (5 * timingVariance()) / (miss > 0 ? LONG_TAIL : 1));
  }

  private double timingVariance() {
    double step = heard.sector().step();
    return step * step / 12 + TIMING_ERROR * TIMING_ERROR + blur() * blur();
  }

  private double reach(double distance) {
    double scale = scale();
    return falling(distance * distance / (scale * scale));
  }

  private double scale() {
    return blur() + heard.sector().spacing() * (heard.serves() ? SERVING_REACH : HEARD_REACH);
  }

  private static double falling(double squared) {
    return 1 / ((1 + squared) * (1 + squared) * (1 + squared));
  }

  /** In metres from the mast: the phone is hardly ever farther. */
  double farthest() {
    return heard.isTimed() ? heard.range() + 4 * Math.sqrt(timingVariance()) : 2 * scale();
  }

  /** In dBm, before the phone's own gain. */
  double level(double x, double y) {
    Sector cell = heard.sector();
    double distance = slant(cell.distance(x, y));
    double decades = Math.log10((distance * distance + blur() * blur()) / 1e6) / 2;
    double offAxis = cell.isDirected() ? cell.offAxis(x, y) / cell.halfWidth() : 0;
    return (Double.isNaN(cell.entry().power()) ? USUAL_POWER : cell.entry().power())
        - LOSS_AT_KILOMETRE
        - LOSS_SLOPE * decades
        - Math.min(BACK_LOSS, EDGE_LOSS * offAxis * offAxis);
  }

  /** Of a level about {@link #level}, in dB². */
  double levelVariance() {
    return Math.pow(heard.sector().isDirected() ? SHADOWING : UNKNOWN_PATTERN, 2);
  }

  /**
   * In metres: a phone that has gone this far has new errors. A wrong place in the table, and an
   * unknown direction, last as far as the cell does.
   */
  double persistence() {
    return heard.sector().isDirected() ? DECORRELATION : heard.sector().spacing();
  }

  private double slant(double distance) {
    double given = heard.sector().entry().height();
    double height = Double.isNaN(given) ? USUAL_HEIGHT : Math.max(1, given);
    return Math.sqrt(distance * distance + height * height);
  }

  private double blur() {
    return heard.sector().isDirected() ? 0 : UNSURVEYED;
  }
}
