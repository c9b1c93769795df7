package org.swarmloc.chaos.simulation;

import java.util.List;
import java.util.stream.Stream;
import org.swarmloc.chaos.simulation.motion.Itinerary;
import org.swarmloc.chaos.simulation.sensors.Sensor;
import org.swarmloc.chaos.simulation.world.Body;

/** A simulated node: where it is, what it will do, and what it carries. */
public record Participant(Body body, Itinerary itinerary, List<Sensor> sensors) {
  /** The same with one more sensor. */
  public Participant carrying(Sensor more) {
    return new Participant(
        body, itinerary, Stream.concat(sensors.stream(), Stream.of(more)).toList());
  }
}
