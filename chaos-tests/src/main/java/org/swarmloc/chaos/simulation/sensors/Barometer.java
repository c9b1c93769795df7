package org.swarmloc.chaos.simulation.sensors;

import java.util.Random;
import java.util.function.Consumer;
import org.swarmloc.chaos.simulation.world.Body;
import org.swarmloc.chaos.simulation.world.World;
import org.swarmloc.protocol.Measurement;

/** Air pressure each second, under weather that swings by many storeys' worth. */
public final class Barometer implements Sensor {
  private static final double GROUND_HPA = 1004;

  /** The weight of a metre of air indoors. */
  private static final double HPA_PER_METRE = 0.117;

  /** The weather swings by so many hPa in so many seconds: up to 3 hPa an hour, as in a gale. */
  private static final double SWING = 4;

  private static final double SWING_PERIOD = 30_000;

  /** In hPa: the standard deviations of a sensor's lasting offset, and of one reading. */
  private static final double OFFSET_SPREAD = 1;

  private static final double NOISE = 0.025;

  private final Random random;
  private final Schedule schedule;
  private final double offset;

  public Barometer(long seed) {
    random = new Random(seed);
    schedule = new Schedule(random);
    offset = OFFSET_SPREAD * random.nextGaussian();
  }

  @Override
  public void sense(Body body, World world, Consumer<Measurement.Builder> out) {
    if (schedule.isDue(world, 1)) {
      double weather = -SWING * StrictMath.sin(2 * Math.PI * world.time() / SWING_PERIOD);
      double hpa = GROUND_HPA + weather - HPA_PER_METRE * body.z();
      var row = Measurement.newBuilder();
      row.getPressureBuilder()
          .setHpa(Resolution.pascals(hpa + offset + NOISE * random.nextGaussian()));
      out.accept(row);
    }
  }
}
