package org.swarmloc.runtime.node;

import java.util.List;
import org.swarmloc.protocol.Measurement;

/** Where a row goes. */
public sealed interface RowRoute {
  /** The row, in the site's metres, goes to each of these: one node, or one or two anchors. */
  record Direct(Measurement row, List<Address> to) implements RowRoute {}

  /** A range between two nodes. It goes to the row's node, which makes an offer to its peer. */
  record Exchange(Measurement row) implements RowRoute {}

  record Refused(String reason) implements RowRoute {}
}
