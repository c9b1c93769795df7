package org.swarmloc.chaos.simulation.sensors;

import java.util.function.Consumer;
import org.swarmloc.chaos.simulation.world.Body;
import org.swarmloc.chaos.simulation.world.World;
import org.swarmloc.protocol.Measurement;

/** A device on one body. */
@FunctionalInterface
public interface Sensor {
  /**
   * Called in every tick, after everyone has moved. The simulation adds time and node to each row,
   * and drops the rows of a body that is switched off.
   */
  void sense(Body body, World world, Consumer<Measurement.Builder> out);
}
