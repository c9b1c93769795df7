package org.swarmloc.estimators.sensors.angle;

import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import org.swarmloc.estimators.model.Pose;
import org.swarmloc.estimators.model.Reading;
import org.swarmloc.estimators.model.SensorErrors;
import org.swarmloc.estimators.model.SensorModel;
import org.swarmloc.estimators.model.StateBlock;
import org.swarmloc.estimators.site.Anchor;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Measurement;

/** An angle of arrival: the direction in which an anchor sees the node, in that anchor's axes. */
public final class AoaModel implements SensorModel {
  private static final SensorErrors AZIMUTH = errors("aoa azimuth");
  private static final SensorErrors ELEVATION = errors("aoa elevation");

  /** In radians: a small antenna array indoors, whose echoes change as the tag sways. */
  private static SensorErrors errors(String name) {
    return SensorErrors.of(name, 0.1, 0.3).withOffsets(0, 0.01).fadingIn(0.5).ofAngle();
  }

  @Override
  public String type() {
    return "aoa";
  }

  @Override
  public List<String> radios(Measurement row) {
    return List.of(row.getAoa().getPeer());
  }

  @Override
  public List<Reading> readings(Measurement row, Site site) {
    Measurement.Aoa aoa = row.getAoa();
    Anchor anchor = site.anchor(aoa.getPeer()).filter(it -> it.position().isPresent()).orElse(null);
    if (anchor == null) {
      return List.of();
    }
    var sigma = aoa.hasSigma() ? OptionalDouble.of(aoa.getSigma()) : OptionalDouble.empty();
    var azimuth = new Angle(anchor, aoa.getAzimuth(), sigma, false);
    return aoa.hasElevation()
        ? List.of(azimuth, new Angle(anchor, aoa.getElevation(), sigma, true))
        : List.of(azimuth);
  }

  private record Angle(Anchor anchor, double value, OptionalDouble sigma, boolean elevation)
      implements Reading {
    @Override
    public SensorErrors errors() {
      return elevation ? ELEVATION : AZIMUTH;
    }

    @Override
    public Set<StateBlock> needs() {
      return elevation ? Set.of(StateBlock.HEIGHT) : Set.of();
    }

    @Override
    public double predict(List<Pose> poses) {
      Pose node = poses.get(0);
      Pose from = poses.get(1);
      double[] line = {node.x() - from.x(), node.y() - from.y(), node.z() - from.z()};
      undo(line, 0, 1, anchor.yaw());
      undo(line, 2, 0, anchor.pitch());
      undo(line, 1, 2, anchor.roll());
      return elevation
          ? Math.atan2(line[2], Math.sqrt(line[0] * line[0] + line[1] * line[1]))
          : Math.atan2(line[1], line[0]);
    }

    /** Undoes a turn from one axis towards another. */
    private static void undo(double[] line, int from, int towards, double radians) {
      if (radians != 0) {
        double cos = Math.cos(radians);
        double sin = Math.sin(radians);
        double along = cos * line[from] + sin * line[towards];
        line[towards] = cos * line[towards] - sin * line[from];
        line[from] = along;
      }
    }
  }
}
