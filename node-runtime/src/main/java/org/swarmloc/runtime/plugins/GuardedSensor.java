package org.swarmloc.runtime.plugins;

import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Supplier;
import org.swarmloc.estimators.model.Pose;
import org.swarmloc.estimators.model.Reading;
import org.swarmloc.estimators.model.SensorErrors;
import org.swarmloc.estimators.model.SensorModel;
import org.swarmloc.estimators.model.StateBlock;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.text.Ids;

/** A plug-in's sensor model. A row on which it fails tells the filter nothing. */
record GuardedSensor(String type, SensorModel plugin, PluginFaults faults) implements SensorModel {
  private static final Pose NO_SLOPE = new Pose(0, 0, 0, 0);

  @Override
  public List<String> radios(Measurement row) {
    return call(row, () -> checkedRadios(row), List.of());
  }

  @Override
  public List<Reading> readings(Measurement row, Site site) {
    return call(
        row,
        () -> {
          // A reading is of no use if the radios that it is about could not be named.
          checkedRadios(row);
          return plugin.readings(row, site).stream()
              .<Reading>map(it -> new GuardedReading(this, row, it))
              .toList();
        },
        List.of());
  }

  private List<String> checkedRadios(Measurement row) {
    List<String> radios = List.copyOf(plugin.radios(row));
    if (radios.contains("") || radios.contains(row.getNode())) {
      throw new IllegalStateException("a radio's id is empty, or is the node's own");
    }
    return radios;
  }

  private <T> T call(Measurement row, Supplier<T> code, T otherwise) {
    return PluginFaults.attempt(
        code,
        fault -> {
          faults.report(
              "the plug-in sensor " + Ids.quote(type),
              row.getNode(),
              "whose row is not used",
              fault);
          return otherwise;
        });
  }

  private static double finite(String what, double number) {
    if (!Double.isFinite(number)) {
      throw new IllegalStateException("its " + what + " is not a finite number");
    }
    return number;
  }

  /**
   * What depends on no pose is asked for at once, so that such a fault leaves the whole row out.
   */
  private static final class GuardedReading implements Reading {
    private final GuardedSensor sensor;
    private final Measurement row;
    private final Reading reading;
    private final double value;
    private final SensorErrors errors;
    private final OptionalDouble sigma;
    private final Set<StateBlock> needs;

    GuardedReading(GuardedSensor sensor, Measurement row, Reading reading) {
      this.sensor = sensor;
      this.row = row;
      this.reading = reading;
      value = finite("value", reading.value());
      errors = Objects.requireNonNull(reading.errors(), "its errors are null");
      sigma = reading.sigma();
      if (finite("sigma", sigma.orElse(1)) <= 0) {
        throw new IllegalStateException("its sigma is not above zero");
      }
      needs = Set.copyOf(reading.needs());
    }

    @Override
    public double value() {
      return value;
    }

    @Override
    public SensorErrors errors() {
      return errors;
    }

    @Override
    public OptionalDouble sigma() {
      return sigma;
    }

    @Override
    public Set<StateBlock> needs() {
      return needs;
    }

    @Override
    public double predict(List<Pose> poses) {
      return sensor.call(row, () -> finite("prediction", reading.predict(poses)), value);
    }

    @Override
    public double sign(int radio) {
      return sensor.call(row, () -> finite("sign", reading.sign(radio)), 1.0);
    }

    @Override
    public double residual(double predicted) {
      return sensor.call(row, () -> finite("residual", reading.residual(predicted)), 0.0);
    }

    @Override
    public Pose gradient(List<Pose> poses, int which) {
      return sensor.call(
          row,
          () -> {
            Pose slopes = reading.gradient(poses, which);
            finite("gradient", slopes.x() + slopes.y() + slopes.z() + slopes.heading());
            return slopes;
          },
          NO_SLOPE);
    }
  }
}
