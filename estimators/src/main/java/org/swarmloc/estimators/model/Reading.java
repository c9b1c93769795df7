package org.swarmloc.estimators.model;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;

/**
 * One measured number. In each list of poses, the first is that of the row's node, and the others
 * are those of its {@linkplain SensorModel#radios radios}, in their order.
 */
public interface Reading {
  /** What was measured. */
  double value();

  /** What a perfect sensor would measure. */
  double predict(List<Pose> poses);

  /** The kind of error that it has, and the sizes from which the filter starts to learn. */
  SensorErrors errors();

  /** The deviation that the row states, if it does. It replaces the learnt white noise. */
  default OptionalDouble sigma() {
    return OptionalDouble.empty();
  }

  /** The states that it needs beyond the position. */
  default Set<StateBlock> needs() {
    return Set.of();
  }

  /**
   * With what sign the error of the link to a radio enters it; -1 for a path that is subtracted.
   *
   * @param radio the radio's place among the poses, from 1
   */
  default double sign(int radio) {
    return 1;
  }

  /** The value less a prediction, by the shorter way round for an angle. */
  default double residual(double predicted) {
    double residual = value() - predicted;
    return errors().isAngle() ? Math.IEEEremainder(residual, 2 * Math.PI) : residual;
  }

  /**
   * The derivatives of the prediction by each number of one pose. They are worked out by
   * differences, unless a model knows a quicker way.
   */
  default Pose gradient(List<Pose> poses, int which) {
    double step = 1e-4;
    List<Pose> moved = new ArrayList<>(poses);
    var slopes = new double[4];
    for (int axis = 0; axis < slopes.length; axis++) {
      var by = new double[slopes.length];
      by[axis] = step;
      moved.set(which, poses.get(which).plus(by[0], by[1], by[2], by[3]));
      double ahead = predict(moved);
      moved.set(which, poses.get(which).plus(-by[0], -by[1], -by[2], -by[3]));
      double change = ahead - predict(moved);
      slopes[axis] =
          (errors().isAngle() ? Math.IEEEremainder(change, 2 * Math.PI) : change) / (2 * step);
    }
    return new Pose(slopes[0], slopes[1], slopes[2], slopes[3]);
  }
}
