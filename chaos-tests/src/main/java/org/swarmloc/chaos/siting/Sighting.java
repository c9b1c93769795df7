package org.swarmloc.chaos.siting;

/**
 * An anchor as a node hears it, in metres.
 *
 * @param rise how much higher it is than the node's antenna
 * @param sigma the error of a range to it
 */
record Sighting(double x, double y, double rise, double sigma) {
  double distanceFrom(double east, double north) {
    return Math.sqrt((east - x) * (east - x) + (north - y) * (north - y) + rise * rise);
  }
}
