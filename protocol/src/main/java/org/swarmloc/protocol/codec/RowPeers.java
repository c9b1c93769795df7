package org.swarmloc.protocol.codec;

import java.util.List;
import org.swarmloc.protocol.Measurement;

/** The other radios that a row names. */
public final class RowPeers {
  private RowPeers() {}

  /** Its {@code peer}; empty if its type has none. */
  public static String peerOf(Measurement row) {
    return switch (row.getTypeCase()) {
      case RANGE -> row.getRange().getPeer();
      case TWR -> row.getTwr().getPeer();
      case RSS -> row.getRss().getPeer();
      case CELL -> row.getCell().getPeer();
      case TDOA -> row.getTdoa().getPeer();
      case AOA -> row.getAoa().getPeer();
      case BEARING -> row.getBearing().getPeer();
      default -> "";
    };
  }

  /** What tells apart a node's rows of one type and peer from its others. */
  public static Object seriesOf(Measurement row) {
    return List.of(row.getTypeCase(), peerOf(row));
  }
}
