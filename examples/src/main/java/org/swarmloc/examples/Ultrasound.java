package org.swarmloc.examples;

import java.util.List;
import org.swarmloc.estimators.model.Pose;
import org.swarmloc.estimators.model.Reading;
import org.swarmloc.estimators.model.SensorErrors;
import org.swarmloc.estimators.model.SensorModel;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Measurement;

/** A sensor model: the time that a chirp takes from the beacon {@code peer}, in {@code millis}. */
public final class Ultrasound implements SensorModel {
  /** The speed of sound in air at 20 °C. */
  private static final double METRES_PER_MILLI = 0.343;

  /** In milliseconds: the noise of one chirp, and the error that lasts while nothing moves. */
  private static final SensorErrors ERRORS = SensorErrors.of("ultrasound", 0.3, 0.2);

  @Override
  public String type() {
    return "ultrasound";
  }

  @Override
  public List<String> radios(Measurement row) {
    return List.of(row.getCustom().getTextsOrThrow("peer"));
  }

  @Override
  public List<Reading> readings(Measurement row, Site site) {
    return row.getCustom().containsNumbers("millis")
        ? List.of(new Flight(row.getCustom().getNumbersOrThrow("millis")))
        : List.of();
  }

  private record Flight(double value) implements Reading {
    @Override
    public double predict(List<Pose> poses) {
      return poses.get(0).distanceTo(poses.get(1)) / METRES_PER_MILLI;
    }

    @Override
    public SensorErrors errors() {
      return ERRORS;
    }
  }
}
