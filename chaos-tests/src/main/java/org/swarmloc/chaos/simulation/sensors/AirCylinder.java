package org.swarmloc.chaos.simulation.sensors;

import java.util.Random;
import java.util.function.Consumer;
import org.swarmloc.chaos.simulation.world.Body;
import org.swarmloc.chaos.simulation.world.World;
import org.swarmloc.protocol.Measurement;

/** Breathing apparatus, which is used indoors and reports its pressure as "air", in bar. */
public final class AirCylinder implements Sensor {
  public static final double FULL = 300;

  private static final double PERIOD_SECONDS = 5;

  /** Bar a second: about 55 litres a minute from a cylinder of 6.8, give or take a fifth. */
  private static final double USE = 8.0 / 60;

  private static final double USE_SPREAD = 0.2;

  private final Schedule schedule;
  private final double use;
  private double pressure;

  public AirCylinder(double pressure, long seed) {
    var random = new Random(seed);
    this.pressure = pressure;
    schedule = new Schedule(random);
    use = USE * (1 + USE_SPREAD * (2 * random.nextDouble() - 1));
  }

  public double pressure() {
    return pressure;
  }

  public void replace() {
    pressure = FULL;
  }

  @Override
  public void sense(Body body, World world, Consumer<Measurement.Builder> out) {
    if (schedule.isDue(world, PERIOD_SECONDS)) {
      if (world.terrain().isIndoors(body.position())) {
        pressure = Math.max(0, pressure - use * PERIOD_SECONDS);
      }
      var row = Measurement.newBuilder();
      row.getTelemetryBuilder().setName("air").setValue(Math.rint(pressure));
      out.accept(row);
    }
  }
}
