package org.swarmloc.chaos.simulation.sensors;

import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.function.Consumer;
import org.swarmloc.chaos.simulation.world.Body;
import org.swarmloc.chaos.simulation.world.World;
import org.swarmloc.protocol.Measurement;

/** A vehicle's collision warner: the range and the bearing of each person who is near. */
public final class DirectionFinder implements Sensor {
  private static final double PERIOD_SECONDS = 0.5;

  /** Metres: a few seconds of driving. */
  private static final double REACH = 10;

  private final List<Body> people;
  private final UwbChannel channel;
  private final Random random;
  private final Schedule schedule;

  public DirectionFinder(List<Body> people, UwbChannel channel, long seed) {
    this.people = List.copyOf(people);
    this.channel = channel;
    random = new Random(seed);
    schedule = new Schedule(random);
  }

  @Override
  public void sense(Body body, World world, Consumer<Measurement.Builder> out) {
    if (!schedule.isDue(world, PERIOD_SECONDS)) {
      return;
    }
    for (Body person : people) {
      boolean near = person.isOn() && body.distanceTo(person) <= REACH;
      OptionalDouble range = near ? channel.range(body, person, random) : OptionalDouble.empty();
      if (range.isPresent()) {
        out.accept(RangingTag.row(person, range.getAsDouble()));
        LineOfSight seen =
            LineOfSight.between(body, person)
                .inAxes(body.heading(), 0, 0)
                .measured(channel.loss(body, person), random);
        var row = Measurement.newBuilder();
        row.getBearingBuilder().setPeer(person.id()).setAzimuth(seen.azimuth());
        out.accept(row);
      }
    }
  }
}
