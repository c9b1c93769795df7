package org.swarmloc.estimators.maps.radio;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.swarmloc.estimators.site.PlanFeature;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.BadInputException;

/** The three models of Trogh's section 4.3.2, at 2.4 GHz. */
public enum PathLoss {
  /** Equation 4.2. */
  FREE_SPACE,
  /** Equation 4.3: free space up to a breakpoint, and steeper beyond it in place of walls. */
  TGN,
  /** Equation 4.4: free space, walls and turns along the path that loses least. */
  DOMINANT_PATH;

  /** In dB. */
  public static final double AT_ONE_METRE = 40.05;

  /** In metres. */
  private static final double BREAKPOINT = 10;

  private static final double FREE_EXPONENT = 2;
  private static final double FAR_EXPONENT = 5.2;

  /** In metres: nearer than this, the antennas' patterns matter more than the distance. */
  private static final double NEAREST = 0.5;

  /** The dominant path needs walls; without them the thesis prefers TGn. */
  public static PathLoss suiting(Site site) {
    return site.plan(PlanFeature.Wall.class).isEmpty() ? TGN : DOMINANT_PATH;
  }

  /**
   * The model that a user calls by that name, such as "free-space".
   *
   * @throws BadInputException if there is none
   */
  public static PathLoss named(String name) {
    List<String> names =
        Arrays.stream(values())
            .map(m -> m.name().toLowerCase(Locale.ROOT).replace('_', '-'))
            .toList();
    if (!names.contains(name)) {
      throw new BadInputException(
          "path-loss model '" + name + "'", "unknown; the models are " + String.join(", ", names));
    }
    return values()[names.indexOf(name)];
  }

  /** What is lost to distance alone, in dB. */
  public double over(double metres) {
    double loss = AT_ONE_METRE + 10 * FREE_EXPONENT * Math.log10(Math.max(NEAREST, metres));
    return this == TGN && metres > BREAKPOINT
        ? loss + 10 * (FAR_EXPONENT - FREE_EXPONENT) * Math.log10(metres / BREAKPOINT)
        : loss;
  }
}
