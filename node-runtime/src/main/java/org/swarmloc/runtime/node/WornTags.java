package org.swarmloc.runtime.node;

import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Measurement;

/** A person who wears several tags is one node, whichever tag a row names. */
public final class WornTags {
  private WornTags() {}

  /** The row with each tag's id replaced by its wearer's, and kept as its tag where it has one. */
  public static Measurement toWearer(Site site, Measurement row) {
    String node = wearer(site, row.getNode());
    if (row.hasRange()) {
      String peer = wearer(site, row.getRange().getPeer());
      if (!peer.equals(row.getRange().getPeer())) {
        return row.toBuilder()
            .setNode(node)
            .setRange(row.getRange().toBuilder().setPeer(peer))
            .build();
      }
    }
    if (node.equals(row.getNode())) {
      return row;
    }
    var worn = row.toBuilder().setNode(node);
    if (row.hasRss()) {
      worn.getRssBuilder().setTag(row.getNode());
    } else if (row.hasImu()) {
      worn.getImuBuilder().setTag(row.getNode());
    }
    return worn.build();
  }

  private static String wearer(Site site, String id) {
    return site.wearerOf(id).orElse(id);
  }
}
