package org.swarmloc.gateway.rules;

/** The normal distribution, to within 1e-7 (Abramowitz and Stegun, 26.2.17). */
public final class StandardNormal {
  private static final double P = 0.2316419;
  private static final double[] B = {
    1.330274429, -1.821255978, 1.781477937, -0.356563782, 0.319381530
  };

  private StandardNormal() {}

  public static double massBetween(double low, double high, double mean, double sigma) {
    return below((high - mean) / sigma) - below((low - mean) / sigma);
  }

  private static double below(double x) {
    double t = 1 / (1 + P * Math.abs(x));
    double sum = 0;
    for (double b : B) {
      sum = (sum + b) * t;
    }
    double tail = sum * Math.exp(-x * x / 2) / Math.sqrt(2 * Math.PI);
    return x < 0 ? tail : 1 - tail;
  }
}
