package org.swarmloc.protocol.codec;

/**
 * One row of a cell table. What the row does not give is NaN.
 *
 * @param azimuth in degrees clockwise from north
 * @param beamwidth in degrees
 * @param height of the antenna, in metres above the ground
 * @param power in dBm, radiated along the azimuth on the channel that phones measure
 */
public record CellEntry(
    String id,
    double lat,
    double lon,
    Radio radio,
    double azimuth,
    double beamwidth,
    double height,
    double power) {

  /** The generations of network, which differ in their steps of timing advance. */
  public enum Radio {
    GSM,
    CDMA,
    UMTS,
    LTE,
    NR
  }
}
