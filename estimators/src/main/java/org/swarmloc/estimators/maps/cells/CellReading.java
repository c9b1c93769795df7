package org.swarmloc.estimators.maps.cells;

import org.swarmloc.protocol.Measurement;

/** A cell row, with the cell that it names. */
public record CellReading(Measurement row, Sector sector) {
  public double time() {
    return row.getTime();
  }

  /** Only the serving cell measures timing, so a row with a count need not say that it serves. */
  public boolean serves() {
    return row.getCell().hasServing() ? row.getCell().getServing() : isTimed();
  }

  public boolean isTimed() {
    return row.getCell().hasTa();
  }

  /** In metres, if it {@link #isTimed}. */
  public double range() {
    return sector.range(row.getCell().getTa());
  }

  public boolean hasLevel() {
    return row.getCell().hasRss();
  }

  /** In dBm; negative infinity if the row gives none. */
  public double level() {
    return hasLevel() ? row.getCell().getRss() : Double.NEGATIVE_INFINITY;
  }
}
