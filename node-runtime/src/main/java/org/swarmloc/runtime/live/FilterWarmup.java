package org.swarmloc.runtime.live;

import java.util.List;
import java.util.Optional;
import org.swarmloc.estimators.FilterFactory;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.runtime.entity.Effects;
import org.swarmloc.runtime.node.Address;
import org.swarmloc.runtime.node.AnchorSummaries;
import org.swarmloc.runtime.wire.Checkpoint;
import org.swarmloc.runtime.wire.Notice;
import org.swarmloc.runtime.wire.Parcel;
import org.swarmloc.runtime.wire.Rows;

/**
 * Moves a made-up node once, before a member joins. A fresh JVM takes long to load a filter's
 * classes, and the first nodes that were handed to it would wait for that.
 */
final class FilterWarmup {
  private static final String NODE = "warm-up";

  private FilterWarmup() {}

  static void run(Site site, FilterFactory filter) {
    var environment = new EntityEnvironment(() -> site, filter, new AnchorSummaries(), () -> 0);
    Address node = Address.node(NODE);
    var rows = Rows.newBuilder();
    rows.addRowsBuilder().setNode(NODE).setTime(0).getFixBuilder().setX(0).setY(0).setSigma(1);
    var parcel = Parcel.newBuilder().addMail(node.envelope().setRows(rows));
    Optional<Checkpoint> last = Optional.empty();
    for (int move = 1; move <= 2; move++) {
      var checkpointed = new CheckpointedStage(node, environment, move, last);
      var effects = new Effects(NODE);
      checkpointed.run(List.of(node.envelope().setParcel(parcel.setNumber(move)).build()), effects);
      checkpointed.handOver(effects);
      last =
          effects.notices().stream()
              .filter(Notice::hasCheckpoint)
              .map(Notice::getCheckpoint)
              .reduce((earlier, later) -> later);
    }
  }
}
