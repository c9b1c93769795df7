package org.swarmloc.chaos.simulation.sensors;

import java.util.Random;
import java.util.function.Consumer;
import org.swarmloc.chaos.simulation.world.Body;
import org.swarmloc.chaos.simulation.world.World;
import org.swarmloc.protocol.Measurement;

/** A surveyor who marks the place on the plan every two seconds. */
public final class SurveyMarks implements Sensor {
  private static final double PERIOD = 2;

  /** In metres: how well a finger finds the place on a plan. */
  private static final double SIGMA = 0.3;

  private final Random random;
  private final Schedule schedule;

  public SurveyMarks(long seed) {
    random = new Random(seed);
    schedule = new Schedule(random);
  }

  @Override
  public void sense(Body body, World world, Consumer<Measurement.Builder> out) {
    if (schedule.isDue(world, PERIOD)) {
      var row = Measurement.newBuilder();
      row.getFixBuilder()
          .setX(Resolution.millimetres(body.position().x + SIGMA * random.nextGaussian()))
          .setY(Resolution.millimetres(body.position().y + SIGMA * random.nextGaussian()))
          .setFloor(body.floor())
          .setSigma(SIGMA);
      out.accept(row);
    }
  }
}
