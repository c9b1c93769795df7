package org.swarmloc.runtime.node;

import java.util.LinkedHashMap;
import java.util.Map;
import org.swarmloc.estimators.sensors.signal.AccessPoint;
import org.swarmloc.runtime.wire.AnchorState;

/** An access point's evidence, in a checkpoint. Its finding is in the anchor's status. */
final class SavedSignal {
  private SavedSignal() {}

  static AnchorState.Signal of(AccessPoint point) {
    AccessPoint.Saved saved = point.save();
    var signal = AnchorState.Signal.newBuilder().setHeard(saved.heard()).setMisses(saved.misses());
    saved
        .spots()
        .forEach(
            (spot, excess) ->
                signal
                    .addSpotsBuilder()
                    .setFloor(spot.floor())
                    .setColumn(spot.column())
                    .setRow(spot.row())
                    .setMean(excess.mean())
                    .setDeviation(excess.deviation())
                    .setCount(excess.count()));
    return signal.build();
  }

  static AccessPoint restore(AnchorState state) {
    AnchorState.Signal signal = state.getSignal();
    Map<AccessPoint.Spot, AccessPoint.Excess> spots = new LinkedHashMap<>();
    for (AnchorState.Spot spot : signal.getSpotsList()) {
      spots.put(
          new AccessPoint.Spot(spot.getFloor(), spot.getColumn(), spot.getRow()),
          new AccessPoint.Excess(spot.getMean(), spot.getDeviation(), spot.getCount()));
    }
    var condition = AccessPoint.Condition.valueOf(state.getStatus().getCondition().name());
    return AccessPoint.restore(
        new AccessPoint.Saved(spots, condition, signal.getHeard(), signal.getMisses()));
  }
}
