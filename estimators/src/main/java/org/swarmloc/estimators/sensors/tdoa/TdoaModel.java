package org.swarmloc.estimators.sensors.tdoa;

import java.util.List;
import java.util.OptionalDouble;
import org.swarmloc.estimators.model.Pose;
import org.swarmloc.estimators.model.Reading;
import org.swarmloc.estimators.model.SensorErrors;
import org.swarmloc.estimators.model.SensorModel;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Measurement;

/** A time difference of arrival: the distance to one radio less that to another, in metres. */
public final class TdoaModel implements SensorModel {
  /** Of each path. The node's own delay cancels; an anchor's offset is the error of its clock. */
  private static final SensorErrors ERRORS =
      SensorErrors.of("tdoa", 0.2, 0.1).withOffsets(0, 0.03).ofRadioPath();

  @Override
  public String type() {
    return "tdoa";
  }

  @Override
  public List<String> radios(Measurement row) {
    return List.of(row.getTdoa().getPeer(), row.getTdoa().getReference());
  }

  @Override
  public List<Reading> readings(Measurement row, Site site) {
    Measurement.Tdoa tdoa = row.getTdoa();
    return List.of(
        new Difference(
            tdoa.getDifference(),
            tdoa.hasSigma() ? OptionalDouble.of(tdoa.getSigma()) : OptionalDouble.empty()));
  }

  private record Difference(double value, OptionalDouble sigma) implements Reading {
    @Override
    public SensorErrors errors() {
      return ERRORS;
    }

    @Override
    public double predict(List<Pose> poses) {
      return poses.get(0).distanceTo(poses.get(1)) - poses.get(0).distanceTo(poses.get(2));
    }

    @Override
    public Pose gradient(List<Pose> poses, int which) {
      Pose toPeer = poses.get(0).awayFrom(poses.get(1));
      Pose toReference = poses.get(0).awayFrom(poses.get(2));
      double a = which == 0 ? 1 : which == 1 ? -1 : 0;
      double b = which == 0 ? -1 : which == 2 ? 1 : 0;
      return new Pose(
          a * toPeer.x() + b * toReference.x(),
          a * toPeer.y() + b * toReference.y(),
          a * toPeer.z() + b * toReference.z(),
          0);
    }

    @Override
    public double sign(int radio) {
      return radio == 1 ? 1 : -1;
    }
  }
}
