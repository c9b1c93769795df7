package org.swarmloc.estimators.motion.deadreckoning;

import java.util.List;

/** A vector in a device's axes. */
public record Vector(double x, double y, double z) {
  public static final Vector X = new Vector(1, 0, 0);
  public static final Vector Y = new Vector(0, 1, 0);
  public static final Vector Z = new Vector(0, 0, 1);

  public static Vector of(List<Double> values) {
    return new Vector(values.get(0), values.get(1), values.get(2));
  }

  public List<Double> values() {
    return List.of(x, y, z);
  }

  public double dot(Vector other) {
    return x * other.x + y * other.y + z * other.z;
  }

  double length() {
    return Math.sqrt(dot(this));
  }

  public Vector cross(Vector o) {
    return new Vector(y * o.z - z * o.y, z * o.x - x * o.z, x * o.y - y * o.x);
  }

  public Vector times(double factor) {
    return new Vector(x * factor, y * factor, z * factor);
  }

  public Vector plus(Vector other, double factor) {
    return new Vector(x + factor * other.x, y + factor * other.y, z + factor * other.z);
  }

  /** Of length one; the fallback if this has no direction. */
  public Vector unit(Vector fallback) {
    double length = length();
    return length > 1e-9 && Double.isFinite(length) ? times(1 / length) : fallback;
  }

  /** The part at right angles to a unit vector. */
  public Vector across(Vector unit) {
    return plus(unit, -dot(unit));
  }

  /** Turned about a vector, by its length in radians (Rodrigues). */
  Vector turned(Vector rotation) {
    double angle = rotation.length();
    Vector axis = rotation.unit(Z);
    return times(Math.cos(angle))
        .plus(axis.cross(this), Math.sin(angle))
        .plus(axis, axis.dot(this) * (1 - Math.cos(angle)));
  }
}
