package org.swarmloc.estimators.sensors.signal.body;

import org.swarmloc.estimators.site.TagPlacement;

/**
 * How far above its mean over a full turn a worn tag is heard, in dB.
 *
 * <p>Equation 3.8 of Trogh's thesis is a step: half of the compensation where tag and receiver face
 * each other, and minus half where the body is between. The thesis's smooth pattern comes from a
 * field simulation and is not in its text. This one is the project's own: the cosine of the angle
 * in space, which has the step's signs, range and mean.
 */
final class BodyPattern {
  /** In dB, from the best direction to the worst: the thesis's default. */
  private static final double COMPENSATION = 6;

  private BodyPattern() {}

  /**
   * For a receiver in the direction of a unit vector, whose third part is upward.
   *
   * @param ahead its part along the way that the person faces
   * @param left its part to the person's left
   */
  static double gain(TagPlacement placement, double ahead, double left) {
    double cosine =
        switch (placement) {
          case CHEST -> ahead;
          case BACK -> -ahead;
          case WRIST -> -left; // the right one, as in the thesis
        };
    return COMPENSATION / 2 * cosine;
  }
}
