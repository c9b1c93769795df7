package org.swarmloc.chaos.simulation.sensors;

import java.util.Random;
import java.util.function.Consumer;
import org.swarmloc.chaos.simulation.world.Body;
import org.swarmloc.chaos.simulation.world.World;
import org.swarmloc.protocol.Measurement;

/** A fix each second in the open, and none indoors. Its error wanders slowly. */
public final class GnssReceiver implements Sensor {
  private static final double PERIOD_SECONDS = 1;

  /** Metres on each axis: a single-frequency receiver beside a building. */
  private static final double SIGMA = 2.5;

  /** The share of the error that is still there at the next fix: it lasts about half a minute. */
  private static final double MEMORY = 0.97;

  private final Random random;
  private final Schedule schedule;
  private double east;
  private double north;

  public GnssReceiver(long seed) {
    random = new Random(seed);
    schedule = new Schedule(random);
    east = SIGMA * random.nextGaussian();
    north = SIGMA * random.nextGaussian();
  }

  @Override
  public void sense(Body body, World world, Consumer<Measurement.Builder> out) {
    if (!schedule.isDue(world, PERIOD_SECONDS) || world.terrain().isIndoors(body.position())) {
      return;
    }
    double fresh = SIGMA * Math.sqrt(1 - MEMORY * MEMORY);
    east = MEMORY * east + fresh * random.nextGaussian();
    north = MEMORY * north + fresh * random.nextGaussian();
    var row = Measurement.newBuilder();
    row.getFixBuilder()
        .setX(Resolution.millimetres(body.position().x + east))
        .setY(Resolution.millimetres(body.position().y + north))
        .setSigma(SIGMA);
    out.accept(row);
  }
}
