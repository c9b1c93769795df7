package org.swarmloc.estimators.particles;

/**
 * Turns log-weights into weights as exp(x) = exp(x / 1024)¹⁰²⁴, with a series for the small power.
 * Unlike {@link Math#exp}, these loops are short and plain enough for the compiler to vectorise.
 */
public final class Exponentials {
  /** Lower exponents count as this, whose square is still a normal double. */
  private static final float LOWEST = -300;

  private Exponentials() {}

  /**
   * Fills {@code weights} with exp(log - peak), for a peak that no log exceeds. Each is right to
   * within 2·10⁻⁷ of itself down to exp(-30).
   */
  public static void below(float peak, float[] logs, double[] weights) {
    for (int i = 0; i < weights.length; i++) {
      float exponent = logs[i] - peak;
      weights[i] = exponent < LOWEST ? LOWEST : exponent;
    }
    for (int i = 0; i < weights.length; i++) {
      double x = weights[i] * (1.0 / 1024);
      weights[i] = 1 + x * (1 + x * (1.0 / 2 + x * (1.0 / 6 + x * (1.0 / 24))));
    }
    for (int i = 0; i < weights.length; i++) {
      weights[i] = toThe32nd(toThe32nd(weights[i]));
    }
  }

  private static double toThe32nd(double value) {
    double second = value * value;
    double fourth = second * second;
    double eighth = fourth * fourth;
    double sixteenth = eighth * eighth;
    return sixteenth * sixteenth;
  }
}
