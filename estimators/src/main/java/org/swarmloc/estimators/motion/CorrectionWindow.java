package org.swarmloc.estimators.motion;

import org.swarmloc.estimators.fusion.state.SavedWindow;
import org.swarmloc.estimators.gaussian.Innovation;

/**
 * Tells whether a state gets the right amount of process noise. In a well-tuned filter the
 * corrections to a state are uncorrelated, so the square of their sum is, on average, the variance
 * that they removed. With too little noise they keep pushing one way; with too much they cancel.
 */
public final class CorrectionWindow {
  /** One wild window may count for this many ordinary ones. */
  private static final double MAX_SURPRISE = 6;

  private double x;
  private double y;
  private double expected;

  public CorrectionWindow(SavedWindow saved) {
    x = saved.getX();
    y = saved.getY();
    expected = saved.getExpected();
  }

  public SavedWindow save() {
    return SavedWindow.newBuilder().setX(x).setY(y).setExpected(expected).build();
  }

  /**
   * Adds one correction to a state of one or two dimensions. The window closes once it has removed
   * as much variance as is left, which is the filter's own time scale.
   *
   * @return above zero if the noise is too low, below if too high, and zero while the window is
   *     open
   */
  public double add(
      double gainX, double gainY, Innovation.Correction correction, double varianceLeft) {
    x += gainX * correction.innovation;
    y += gainY * correction.innovation;
    expected += (gainX * gainX + gainY * gainY) * correction.variance;
    if (expected <= varianceLeft) {
      return 0;
    }
    double surprise = Math.min(MAX_SURPRISE, (x * x + y * y) / expected - 1);
    x = 0;
    y = 0;
    expected = 0;
    return surprise;
  }
}
