package org.swarmloc.chaos.simulation;

import java.util.List;
import org.swarmloc.protocol.Measurement;

/** One moment of a simulation: what the devices reported, and where every node really was. */
public record Tick(double time, List<Measurement> measurements, List<Truth> truths) {
  /**
   * A node's true position, in the site's metres.
   *
   * @param z of its antenna, above the site's datum
   * @param on false while it has left, or its radio is dead
   */
  public record Truth(String node, double x, double y, double z, int floor, boolean on) {}
}
