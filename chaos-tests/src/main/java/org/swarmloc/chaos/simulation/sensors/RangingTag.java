package org.swarmloc.chaos.simulation.sensors;

import java.util.Collections;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.function.Consumer;
import org.swarmloc.chaos.simulation.world.Body;
import org.swarmloc.chaos.simulation.world.Neighbours;
import org.swarmloc.chaos.simulation.world.World;
import org.swarmloc.protocol.Measurement;

/** A UWB tag that wakes for a round of ranges to some of the anchors and peers around it. */
public final class RangingTag implements Sensor {
  /**
   * How much a tag ranges.
   *
   * @param movingPeriod seconds between rounds once its accelerometer has felt motion
   * @param restingPeriod seconds between rounds otherwise
   * @param anchors the most ranges to anchors in a round
   * @param peers the most ranges to other nodes in a round
   */
  public record Duty(double movingPeriod, double restingPeriod, int anchors, int peers) {}

  /** A round has air time for this many attempts for each range that it wants. */
  private static final int ATTEMPTS = 3;

  private final Duty duty;
  private final UwbChannel channel;
  private final Random random;
  private final Schedule schedule;
  private double travelledAtLastRound;

  public RangingTag(Duty duty, UwbChannel channel, long seed) {
    this.duty = duty;
    this.channel = channel;
    random = new Random(seed);
    schedule = new Schedule(random);
  }

  @Override
  public void sense(Body body, World world, Consumer<Measurement.Builder> out) {
    boolean moved = body.travelled() > travelledAtLastRound;
    if (body.isOn() && schedule.isDue(world, moved ? duty.movingPeriod() : duty.restingPeriod())) {
      travelledAtLastRound = body.travelled();
      round(body, world.anchors(), duty.anchors(), out);
      round(body, world.nodes(), duty.peers(), out);
    }
  }

  public UwbChannel channel() {
    return channel;
  }

  static Measurement.Builder row(Body peer, double range) {
    var row = Measurement.newBuilder();
    row.getRangeBuilder().setPeer(peer.id()).setRange(Resolution.millimetres(range));
    return row;
  }

  private void round(Body body, Neighbours radios, int wanted, Consumer<Measurement.Builder> out) {
    List<Body> others = radios.around(body, UwbChannel.REACH);
    int attempts = Math.min(others.size(), ATTEMPTS * wanted);
    int made = 0;
    for (int i = 0; i < attempts && made < wanted; i++) {
      Collections.swap(others, i, i + random.nextInt(others.size() - i));
      OptionalDouble range = channel.range(body, others.get(i), random);
      if (range.isPresent()) {
        made++;
        out.accept(row(others.get(i), range.getAsDouble()));
      }
    }
  }
}
