package org.swarmloc.chaos.simulation.sensors;

import java.util.Random;
import java.util.function.Consumer;
import org.swarmloc.chaos.simulation.world.Body;
import org.swarmloc.chaos.simulation.world.World;
import org.swarmloc.protocol.Measurement;

/** Reports distance and turn, with a scale error and a heading drift that last, and noise. */
public final class Odometer implements Sensor {
  /**
   * The quality of a kind of unit, as standard deviations.
   *
   * @param period seconds between rows
   * @param scale each unit's lasting error of distance, as a share
   * @param drift each unit's lasting error of heading, in radians a metre
   * @param distanceNoise metres, after one metre
   * @param turnNoise radians, after one metre or one radian
   */
  public record Grade(
      double period, double scale, double drift, double distanceNoise, double turnNoise) {
    /** An inertial unit on a boot, which resets its velocity at every footfall. */
    public static final Grade FOOT = new Grade(0.5, 0.02, 0.002, 0.03, 0.015);

    /** Wheel encoders with a gyroscope. */
    public static final Grade WHEELS = new Grade(0.2, 0.01, 0.001, 0.015, 0.008);
  }

  private final Grade grade;
  private final Random random;
  private final Schedule schedule;
  private final double scale;
  private final double drift;
  private double travelled;
  private double heading = Double.NaN;

  public Odometer(Grade grade, long seed) {
    this.grade = grade;
    random = new Random(seed);
    schedule = new Schedule(random);
    scale = 1 + grade.scale() * random.nextGaussian();
    drift = grade.drift() * random.nextGaussian();
  }

  @Override
  public void sense(Body body, World world, Consumer<Measurement.Builder> out) {
    if (Double.isNaN(heading)) {
      heading = body.heading();
    }
    if (!schedule.isDue(world, grade.period())) {
      return;
    }
    double distance = body.travelled() - travelled;
    double turn = body.heading() - heading;
    travelled = body.travelled();
    heading = body.heading();
    double slip = grade.distanceNoise() * Math.sqrt(distance) * random.nextGaussian();
    double veer = grade.turnNoise() * Math.sqrt(distance + Math.abs(turn)) * random.nextGaussian();
    var row = Measurement.newBuilder();
    row.getOdometryBuilder()
        .setDistance(Resolution.millimetres(scale * distance + slip))
        .setTurn(Resolution.angle(turn + drift * distance + veer));
    out.accept(row);
  }
}
