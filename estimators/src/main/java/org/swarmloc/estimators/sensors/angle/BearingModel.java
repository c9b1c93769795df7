package org.swarmloc.estimators.sensors.angle;

import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import org.swarmloc.estimators.model.Pose;
import org.swarmloc.estimators.model.Reading;
import org.swarmloc.estimators.model.SensorErrors;
import org.swarmloc.estimators.model.SensorModel;
import org.swarmloc.estimators.model.StateBlock;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Measurement;

/** The direction in which the node sees another radio, counter-clockwise from its own heading. */
public final class BearingModel implements SensorModel {
  /** In radians: a camera or a scanner, mounted to within a degree or two. */
  private static final SensorErrors AZIMUTH =
      SensorErrors.of("bearing azimuth", 0.05, 0.03).withOffsets(0.03, 0).ofAngle();

  private static final SensorErrors ELEVATION =
      SensorErrors.of("bearing elevation", 0.05, 0.03).withOffsets(0.03, 0).ofAngle();

  @Override
  public String type() {
    return "bearing";
  }

  @Override
  public List<String> radios(Measurement row) {
    return List.of(row.getBearing().getPeer());
  }

  @Override
  public List<Reading> readings(Measurement row, Site site) {
    Measurement.Bearing seen = row.getBearing();
    var sigma = seen.hasSigma() ? OptionalDouble.of(seen.getSigma()) : OptionalDouble.empty();
    var azimuth = new Sight(seen.getAzimuth(), sigma, false);
    return seen.hasElevation()
        ? List.of(azimuth, new Sight(seen.getElevation(), sigma, true))
        : List.of(azimuth);
  }

  private record Sight(double value, OptionalDouble sigma, boolean elevation) implements Reading {
    @Override
    public SensorErrors errors() {
      return elevation ? ELEVATION : AZIMUTH;
    }

    @Override
    public Set<StateBlock> needs() {
      return Set.of(elevation ? StateBlock.HEIGHT : StateBlock.HEADING);
    }

    @Override
    public double predict(List<Pose> poses) {
      Pose node = poses.get(0);
      double east = poses.get(1).x() - node.x();
      double north = poses.get(1).y() - node.y();
      return elevation
          ? Math.atan2(poses.get(1).z() - node.z(), Math.sqrt(east * east + north * north))
          : Math.atan2(north, east) - node.heading();
    }
  }
}
