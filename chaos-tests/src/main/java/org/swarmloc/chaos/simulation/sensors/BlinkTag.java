package org.swarmloc.chaos.simulation.sensors;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.swarmloc.chaos.simulation.world.Body;
import org.swarmloc.chaos.simulation.world.World;
import org.swarmloc.estimators.site.Anchor;
import org.swarmloc.protocol.Measurement;

/**
 * A UWB tag that only sends. Synchronised anchors give the differences of one blink's arrivals, all
 * against the first, whose error they therefore share. Anchors that the site turns also give
 * angles.
 */
public final class BlinkTag implements Sensor {
  /** How many of the nearest anchors listen, and how many arrivals are reported. */
  private static final int LISTENERS = 10;

  private static final int ARRIVALS = 6;

  private record Arrival(Body anchor, double metres) {}

  private final double movingPeriod;
  private final double restingPeriod;
  private final UwbChannel channel;
  private final Random random;
  private final Schedule schedule;
  private double travelled;
  private double height = Double.NaN;

  /**
   * The periods are the seconds between blinks after its accelerometer felt motion, and without.
   */
  public BlinkTag(double movingPeriod, double restingPeriod, UwbChannel channel, long seed) {
    this.movingPeriod = movingPeriod;
    this.restingPeriod = restingPeriod;
    this.channel = channel;
    random = new Random(seed);
    schedule = new Schedule(random);
  }

  @Override
  public void sense(Body body, World world, Consumer<Measurement.Builder> out) {
    boolean moved = body.travelled() > travelled || Math.abs(body.height() - height) > 0;
    if (!body.isOn() || !schedule.isDue(world, moved ? movingPeriod : restingPeriod)) {
      return;
    }
    travelled = body.travelled();
    height = body.height();
    List<Arrival> arrivals = arrivals(body, world);
    for (Arrival arrival : arrivals.stream().skip(1).toList()) {
      var row = Measurement.newBuilder();
      row.getTdoaBuilder()
          .setPeer(arrival.anchor().id())
          .setReference(arrivals.get(0).anchor().id())
          .setDifference(Resolution.millimetres(arrival.metres() - arrivals.get(0).metres()));
      out.accept(row);
    }
    for (Arrival arrival : arrivals) {
      Anchor listed = world.site().anchor(arrival.anchor().id()).orElseThrow();
      if (listed.yaw() != 0 || listed.pitch() != 0 || listed.roll() != 0) {
        LineOfSight seen =
            LineOfSight.between(arrival.anchor(), body)
                .inAxes(listed.yaw(), listed.pitch(), listed.roll())
                .measured(channel.loss(body, arrival.anchor()), random);
        var row = Measurement.newBuilder();
        row.getAoaBuilder()
            .setPeer(listed.id())
            .setAzimuth(seen.azimuth())
            .setElevation(seen.elevation());
        out.accept(row);
      }
    }
  }

  /** The earliest first. The tag's own delay is in each, and cancels in their differences. */
  private List<Arrival> arrivals(Body body, World world) {
    List<Body> anchors = world.anchors().around(body, UwbChannel.REACH);
    anchors.sort(Comparator.comparingDouble(body::distanceTo));
    List<Arrival> arrivals = new ArrayList<>();
    for (Body anchor : anchors.subList(0, Math.min(LISTENERS, anchors.size()))) {
      if (arrivals.size() < ARRIVALS) {
        channel.range(body, anchor, random).ifPresent(it -> arrivals.add(new Arrival(anchor, it)));
      }
    }
    arrivals.sort(Comparator.comparingDouble(Arrival::metres));
    return arrivals;
  }
}
