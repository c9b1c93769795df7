package org.swarmloc.chaos.simulation.sensors;

import java.util.Random;
import java.util.function.Consumer;
import org.swarmloc.chaos.simulation.world.Body;
import org.swarmloc.chaos.simulation.world.World;
import org.swarmloc.protocol.Measurement;

/** One fix with a heading, in the first tick, for a machine that starts from a marked spot. */
public final class StartMark implements Sensor {
  /** Metres and radians: how well a machine is lined up on its mark by eye. */
  private static final double SIGMA = 0.2;

  private static final double HEADING_SIGMA = 0.04;

  private final Random random;

  public StartMark(long seed) {
    random = new Random(seed);
  }

  @Override
  public void sense(Body body, World world, Consumer<Measurement.Builder> out) {
    if (world.time() == 0) {
      var row = Measurement.newBuilder();
      row.getFixBuilder()
          .setX(Resolution.millimetres(body.position().x + SIGMA * random.nextGaussian()))
          .setY(Resolution.millimetres(body.position().y + SIGMA * random.nextGaussian()))
          .setHeading(Resolution.angle(body.heading() + HEADING_SIGMA * random.nextGaussian()))
          .setSigma(SIGMA);
      out.accept(row);
    }
  }
}
