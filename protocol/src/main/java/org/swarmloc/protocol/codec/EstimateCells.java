package org.swarmloc.protocol.codec;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.table.Line;
import org.swarmloc.protocol.text.Decimals;

/** How the values of an estimate are spelt, in every format. */
final class EstimateCells {
  static final List<String> GLOBAL_COLUMNS =
      List.of("time", "node", "x", "y", "floor", "cov_xx", "cov_xy", "cov_yy", "lat", "lon");
  static final List<String> LOCAL_COLUMNS =
      GLOBAL_COLUMNS.subList(0, GLOBAL_COLUMNS.indexOf("lat"));

  /** These follow all others. */
  static final List<String> VERTICAL_COLUMNS = List.of("z", "cov_zz", "floor_probability");

  private static final int PROBABILITY_PLACES = 4;

  /** A tenth of a millimetre, in metres and in degrees. */
  private static final int METRE_PLACES = 4;

  private static final int DEGREE_PLACES = 9;
  private static final int COVARIANCE_DIGITS = 6;

  /**
   * Six digits move a squared correlation by at most 2e-5, so up to this one they keep the
   * determinant within 1%. A thinner ellipse is written exactly.
   */
  private static final double MAX_ROUNDED_CORRELATION = 0.999;

  private EstimateCells() {}

  static Line of(Estimate estimate, boolean onGlobe) {
    double xx = estimate.getCovXx();
    double xy = estimate.getCovXy();
    double yy = estimate.getCovYy();
    boolean round = Math.abs(xy) / Math.sqrt(xx) / Math.sqrt(yy) < MAX_ROUNDED_CORRELATION;
    DoubleFunction<String> covariance =
        round ? value -> Decimals.significant(value, COVARIANCE_DIGITS) : Decimals::exact;
    Line line =
        new Line()
            .literal("time", Decimals.time(estimate.getTime()))
            .text("node", estimate.getNode())
            .literal("x", metres(estimate.getX()))
            .literal("y", metres(estimate.getY()))
            .literal("floor", Integer.toString(estimate.getFloor()))
            .literal("cov_xx", covariance.apply(xx))
            .literal("cov_xy", covariance.apply(xy))
            .literal("cov_yy", covariance.apply(yy));
    if (onGlobe && estimate.hasLat()) {
      line.literal("lat", degrees(estimate.getLat())).literal("lon", degrees(estimate.getLon()));
    }
    if (estimate.hasLane()) {
      line.literal("lane", Integer.toString(estimate.getLane()));
    }
    if (!estimate.getFrame().isEmpty()) {
      line.text("frame", estimate.getFrame());
    }
    vertical(estimate).forEach(line::literal);
    if (estimate.hasPredicted()) {
      line.literal("predicted", Boolean.toString(estimate.getPredicted()));
    }
    return line;
  }

  /** Those of {@link #VERTICAL_COLUMNS} that the estimate has, in that order. */
  static Map<String, String> vertical(Estimate estimate) {
    var cells = new LinkedHashMap<String, String>();
    if (estimate.hasZ()) {
      cells.put("z", metres(estimate.getZ()));
    }
    if (estimate.hasCovZz()) {
      cells.put("cov_zz", Decimals.significant(estimate.getCovZz(), COVARIANCE_DIGITS));
    }
    if (estimate.hasFloorProbability()) {
      cells.put(
          "floor_probability", Decimals.fixed(estimate.getFloorProbability(), PROBABILITY_PLACES));
    }
    return cells;
  }

  static String metres(double value) {
    return Decimals.fixed(value, METRE_PLACES);
  }

  static String degrees(double value) {
    return Decimals.fixed(value, DEGREE_PLACES);
  }
}
