package org.swarmloc.estimators.sensors.range;

import java.util.List;
import java.util.OptionalDouble;
import org.swarmloc.estimators.model.Pose;
import org.swarmloc.estimators.model.Reading;
import org.swarmloc.estimators.model.SensorErrors;
import org.swarmloc.estimators.model.SensorModel;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Measurement;

/** A two-way range: the distance in space between two radios, in metres. */
public final class RangeModel implements SensorModel {
  /**
   * UWB's, with a margin: what is learnt of the radios under too little noise stays wrong. The
   * offsets are uncalibrated antenna delays. A node's takes up what its anchors have in common.
   */
  public static final SensorErrors ERRORS =
      SensorErrors.of("range", 0.2, 0.1).withOffsets(0.2, 0.1).ofRadioPath();

  @Override
  public String type() {
    return "range";
  }

  @Override
  public List<String> radios(Measurement row) {
    return List.of(row.getRange().getPeer());
  }

  @Override
  public List<Reading> readings(Measurement row, Site site) {
    Measurement.Range range = row.getRange();
    return List.of(
        new Distance(
            range.getRange(),
            range.hasSigma() ? OptionalDouble.of(range.getSigma()) : OptionalDouble.empty()));
  }

  private record Distance(double value, OptionalDouble sigma) implements Reading {
    @Override
    public SensorErrors errors() {
      return ERRORS;
    }

    @Override
    public double predict(List<Pose> poses) {
      return poses.get(0).distanceTo(poses.get(1));
    }

    @Override
    public Pose gradient(List<Pose> poses, int which) {
      return poses.get(which).awayFrom(poses.get(1 - which));
    }
  }
}
