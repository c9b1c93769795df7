package org.swarmloc.chaos.simulation.sensors;

import java.util.Random;
import java.util.function.Consumer;
import org.swarmloc.chaos.simulation.world.Body;
import org.swarmloc.chaos.simulation.world.World;
import org.swarmloc.protocol.Measurement;

/** A phone that scans for access points, or a worn tag that they hear. Reports whole dBm. */
public final class SignalRadio implements Sensor {
  /** In dB: the standard deviations of a radio's lasting gain, and of a single reading. */
  private static final double GAIN_SPREAD = 2.5;

  private static final double NOISE = 3;

  /** In dBm: nothing weaker is heard. */
  private static final double SENSITIVITY = -92;

  /** In metres: even in the open, the level is below the sensitivity by then. */
  private static final double REACH = 150;

  /** The share of readings that are lost to collisions, however strong. */
  private static final double LOSS = 0.1;

  private final SignalChannel channel;
  private final SignalChannel.Mount mount;
  private final String tag;
  private final double period;
  private final Random random;
  private final Schedule schedule;
  private final double gain;

  /**
   * Reports every so many seconds.
   *
   * @param tag empty for a node's only radio
   */
  public SignalRadio(
      SignalChannel channel, SignalChannel.Mount mount, String tag, double period, long seed) {
    this.channel = channel;
    this.mount = mount;
    this.tag = tag;
    this.period = period;
    random = new Random(seed);
    schedule = new Schedule(random);
    gain = GAIN_SPREAD * random.nextGaussian();
  }

  @Override
  public void sense(Body body, World world, Consumer<Measurement.Builder> out) {
    if (!schedule.isDue(world, period)) {
      return;
    }
    for (Body point : world.anchors().around(body, REACH)) {
      double dbm = channel.level(body, mount, point, world) + gain + NOISE * random.nextGaussian();
      if (dbm >= SENSITIVITY && random.nextDouble() >= LOSS) {
        var row = Measurement.newBuilder();
        row.getRssBuilder().setPeer(point.id()).setRss(Math.rint(dbm));
        if (!tag.isEmpty()) {
          row.getRssBuilder().setTag(tag);
        }
        out.accept(row);
      }
    }
  }
}
