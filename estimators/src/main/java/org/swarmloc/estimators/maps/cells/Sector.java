package org.swarmloc.estimators.maps.cells;

import org.swarmloc.estimators.site.Position;
import org.swarmloc.protocol.codec.CellEntry;

/**
 * A cell in a site's metres.
 *
 * @param mast the same for all cells of one base station
 * @param bearing of the antenna, in radians counter-clockwise from east, from -π to π
 * @param halfWidth in radians to each side of that; π if the antenna has no known direction
 * @param spacing the metres between masts in its neighbourhood
 */
public record Sector(
    CellEntry entry, Position mast, double bearing, double halfWidth, double spacing) {

  public String id() {
    return entry.id();
  }

  public boolean isDirected() {
    return halfWidth < Math.PI;
  }

  /** On the level. */
  public double distance(double x, double y) {
    return Math.sqrt((x - mast.x()) * (x - mast.x()) + (y - mast.y()) * (y - mast.y()));
  }

  /** In radians, from 0 to π. */
  public double offAxis(double x, double y) {
    double turn = Math.abs(Angles.atan2(y - mast.y(), x - mast.x()) - bearing);
    return Math.min(turn, 2 * Math.PI - turn);
  }

  /**
   * The metres in one step of timing advance: half the way that light goes in a bit of GSM, a chip
   * of CDMA or 16 samples of LTE; NR's is for subcarriers of 30 kHz. UMTS counts three chips one
   * way.
   */
  public double step() {
    return switch (entry.radio()) {
      case GSM -> 553.5;
      case CDMA -> 122;
      case UMTS -> 234.2;
      case LTE -> 78.07;
      case NR -> 39.04;
    };
  }

  /** The middle of the distances that give a count. UMTS rounds down (Trogh, 6.3.5). */
  public double range(double count) {
    return step() * (entry.radio() == CellEntry.Radio.UMTS ? count + 0.5 : count);
  }
}
