package org.swarmloc.estimators.fusion;

import java.util.ArrayList;
import java.util.List;
import org.swarmloc.estimators.fusion.state.SummaryDetail;
import org.swarmloc.estimators.gaussian.FactoredGaussian;
import org.swarmloc.estimators.gaussian.Gradient;
import org.swarmloc.estimators.gaussian.SharedFactors;
import org.swarmloc.estimators.gaussian.State;
import org.swarmloc.estimators.model.Pose;
import org.swarmloc.estimators.model.StateBlock;
import org.swarmloc.estimators.motion.Motion;

/** Works out what a node tells a peer of its own error, for one row. */
final class SummaryWriter {
  /** For this many seconds, a peer's last position still gives the direction to it. */
  private static final double FRESH = 2;

  private SummaryWriter() {}

  /** Names the private error that the peer is about to take on, and lists the node's factors. */
  static SummaryDetail of(Belief belief, ReadingLinks taken, int poses) {
    FactoredGaussian gaussian = belief.gaussian;
    Motion.Lead lead = belief.motion.lead(taken.row.getTime());
    boolean headed = taken.self == 0 && taken.reading.needs().contains(StateBlock.HEADING);
    Pose own = belief.pose(lead, headed);
    var detail = SummaryDetail.newBuilder();
    Gradient bias = taken.addBias(new Gradient(), belief.links);
    var quantities =
        new ArrayList<>(
            List.of(lead.along(1, 0), lead.along(0, 1), bias, Gradient.of(State.SCALE)));
    if (belief.height.isState()) {
      quantities.add(Gradient.of(belief.height.state()));
      detail.setHeightIsState(true);
    }
    if (headed) {
      quantities.add(belief.addSlopes(new Gradient(), lead, new Pose(0, 0, 0, 1)));
      detail.setHeading(own.heading());
    }
    Gradient atThisEnd = taken.addBias(new Gradient(), belief.links);
    atThisEnd.plus(State.SCALE, taken.errors.isRanging() ? taken.reading.value() : 0);
    double[] far = taken.links[0].far;
    if (poses == 2
        && far.length > Link.FAR_Z
        && Math.abs(taken.row.getTime() - far[Link.FAR_TIME]) < FRESH) {
      // A reading sees one direction only; when that is known, one new source is enough.
      var other = new Pose(far[0], far[1], far[Link.FAR_Z], 0);
      Pose slopes =
          taken.reading.gradient(
              taken.self == 0 ? List.of(own, other) : List.of(other, own), taken.self);
      gaussian.name(belief.addSlopes(atThisEnd, lead, slopes));
    } else {
      gaussian.name(quantities.get(0));
      gaussian.name(quantities.get(1));
      gaussian.name(atThisEnd);
      quantities.subList(Party.QUANTITIES, quantities.size()).forEach(gaussian::name);
    }
    detail
        .setBias(bias.dot(gaussian.mean))
        .setScale(gaussian.mean[State.SCALE])
        .setWhiteVariance(taken.errors.usualWhite())
        .setTravelled(belief.motion.travelled())
        .addAllLevels(belief.height.storeys.levels())
        .setFactors(SharedFactors.pack(gaussian.factors, quantities));
    for (int i = 0; i < quantities.size(); i++) {
      for (int j = 0; j <= i; j++) {
        double unforeseen = i == j && i <= State.Y ? lead.variance() : 0;
        double unmodelled = i == j && i == 2 ? taken.unmodelled() : 0;
        detail.addIndependent(
            (float) (quantities.get(i).form(gaussian.independent, quantities.get(j)) + unforeseen));
        detail.addDependent(
            (float) (quantities.get(i).form(gaussian.dependent, quantities.get(j)) + unmodelled));
      }
    }
    return detail.build();
  }
}
