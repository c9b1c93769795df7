package org.swarmloc.chaos.simulation.sensors;

import java.util.Random;
import java.util.function.Consumer;
import org.locationtech.jts.geom.Coordinate;
import org.swarmloc.chaos.simulation.world.Body;
import org.swarmloc.chaos.simulation.world.World;
import org.swarmloc.protocol.Measurement;

/** A phone's own step detector, which misjudges the stride, with a compass that steel misleads. */
public final class StepCounter implements Sensor {
  /** In metres. */
  private static final double STRIDE = 0.7;

  /** Standard deviations, as shares: of a walker's lasting error of length, and of one step's. */
  private static final double SCALE_SPREAD = 0.08;

  private static final double LENGTH_NOISE = 0.07;

  /** In radians: how askew a phone is held, how far steel turns its compass, and its noise. */
  private static final double ASKEW = 0.1;

  private static final double DISTURBANCE = 0.12;
  private static final double HEADING_NOISE = 0.04;

  /** How much of the disturbance is left after a step: it changes over some seven metres. */
  private static final double PERSISTENCE = 0.9;

  /** The share of steps that go unnoticed. */
  private static final double MISSED = 0.02;

  private final Random random;
  private final double scale;
  private final double askew;
  private double disturbance;
  private Coordinate footfall = new Coordinate();
  private double travelled = Double.NaN;

  public StepCounter(long seed) {
    random = new Random(seed);
    scale = 1 + SCALE_SPREAD * random.nextGaussian();
    askew = ASKEW * random.nextGaussian();
  }

  @Override
  public void sense(Body body, World world, Consumer<Measurement.Builder> out) {
    if (body.travelled() - travelled < STRIDE) {
      return;
    }
    Coordinate at = body.position();
    if (!Double.isNaN(travelled) && random.nextDouble() >= MISSED) {
      double fresh = DISTURBANCE * Math.sqrt(1 - PERSISTENCE * PERSISTENCE);
      disturbance = PERSISTENCE * disturbance + fresh * random.nextGaussian();
      double length = Body.distance(footfall, at) * (scale + LENGTH_NOISE * random.nextGaussian());
      double heading = StrictMath.atan2(at.y - footfall.y, at.x - footfall.x);
      var row = Measurement.newBuilder();
      row.getStepBuilder()
          .setLength(Resolution.millimetres(length))
          .setHeading(
              Resolution.angle(
                  heading + askew + disturbance + HEADING_NOISE * random.nextGaussian()));
      out.accept(row);
    }
    footfall = at;
    travelled = body.travelled();
  }
}
