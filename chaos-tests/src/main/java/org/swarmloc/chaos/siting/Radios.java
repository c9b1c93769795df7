package org.swarmloc.chaos.siting;

import org.swarmloc.protocol.BadInputException;

/**
 * What is assumed of the nodes, in metres.
 *
 * @param height of their antennas above the floor
 * @param reach in the open
 */
public record Radios(double height, double reach) {
  public Radios {
    if (!(height >= 0 && height <= 100)) {
      throw new BadInputException("height", "must be 0 to 100 m");
    }
    if (!(reach >= 1 && reach <= 10_000)) {
      throw new BadInputException("reach", "must be 1 to 10000 m");
    }
  }
}
