package org.swarmloc.estimators;

import java.nio.file.Path;
import org.swarmloc.estimators.maps.cells.CellTable;
import org.swarmloc.estimators.site.Site;

/**
 * The cells of a mobile network. Immutable. Get one from the method here: filters take no other.
 */
public interface CellMap {
  /**
   * Reads a cell table, or OpenCellID's export, plain or gzipped.
   *
   * @throws org.swarmloc.protocol.BadInputException if the file is missing or has no cells, or a
   *     row is bad
   */
  static CellMap read(Path file) {
    return CellTable.read(file);
  }

  /**
   * The site, tied to the globe: as it is, or else amid the cells.
   *
   * @throws org.swarmloc.protocol.BadInputException if it has a plan or anchors in metres, and no
   *     origin
   */
  Site tie(Site site);
}
