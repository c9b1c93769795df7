package org.swarmloc.estimators.gaussian;

import java.util.Arrays;

/** A sparse linear function of the state: one row of a measurement's Jacobian. */
public final class Gradient {
  private int[] states = new int[10];
  private double[] weights = new double[10];
  private int count;

  public static Gradient of(int state) {
    return new Gradient().plus(state, 1);
  }

  /** The position along a direction, carried forward by {@code lead} times the drive. */
  public static Gradient along(double east, double north, double lead) {
    return new Gradient().plusAlong(east, north, lead);
  }

  /** Adds what {@link #along} gives. */
  public Gradient plusAlong(double east, double north, double lead) {
    return plus(State.X, east)
        .plus(State.Y, north)
        .plus(State.DRIVE_X, east * lead)
        .plus(State.DRIVE_Y, north * lead);
  }

  public Gradient plus(int state, double weight) {
    if (weight != 0) {
      if (count == states.length) {
        states = Arrays.copyOf(states, 2 * count);
        weights = Arrays.copyOf(weights, 2 * count);
      }
      states[count] = state;
      weights[count++] = weight;
    }
    return this;
  }

  public double dot(double[] vector) {
    double sum = 0;
    for (int k = 0; k < count; k++) {
      sum += weights[k] * vector[states[k]];
    }
    return sum;
  }

  /** The product with a symmetric matrix. */
  public double[] times(Symmetric matrix) {
    var product = new double[matrix.size()];
    for (int k = 0; k < count; k++) {
      matrix.addRowTo(product, states[k], weights[k]);
    }
    return product;
  }

  /** This function's coefficient on each source, by column. */
  public float[] times(Factors factors) {
    var product = new float[factors.count()];
    for (int k = 0; k < count; k++) {
      factors.addRowTo(product, states[k], weights[k]);
    }
    return product;
  }

  /** The quadratic form {@code this · matrix · otherᵀ}. */
  public double form(Symmetric matrix, Gradient other) {
    double sum = 0;
    for (int k = 0; k < count; k++) {
      for (int l = 0; l < other.count; l++) {
        sum += weights[k] * other.weights[l] * matrix.get(states[k], other.states[l]);
      }
    }
    return sum;
  }
}
