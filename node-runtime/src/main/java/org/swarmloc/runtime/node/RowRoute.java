package org.swarmloc.runtime.node;

import java.util.List;
import org.swarmloc.protocol.Measurement;

/** Where a row goes. */
public sealed interface RowRoute {
  /** The row, in the site's metres, goes to each of these: one node, or one or two anchors. */
  record Direct(Measurement row, List<Address> to) implements RowRoute {}

  /** A row that involves other nodes. It goes to its own, which makes an offer to each peer. */
  record Exchange(Measurement row, List<String> peers) implements RowRoute {}

  record Refused(String reason) implements RowRoute {}
}
