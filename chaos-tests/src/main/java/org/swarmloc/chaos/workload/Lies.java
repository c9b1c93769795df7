package org.swarmloc.chaos.workload;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.swarmloc.chaos.plan.Fault;
import org.swarmloc.chaos.plan.FaultKind;
import org.swarmloc.estimators.site.Position;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.runtime.node.RowRouter;

/**
 * A lying device: it swears to a false position, and reports nothing else but its ranges to peers,
 * which are true. Its filter may or may not be taken in.
 */
public final class Lies {
  /** Metres: the accuracy that it claims, which is that of a survey. */
  public static final double SIGMA = 0.05;

  /** Seconds between its false fixes. */
  private static final double PERIOD = 0.2;

  private Lies() {}

  static void tell(
      Fault fault,
      FaultKind.Liar liar,
      RecordedSwarm recorded,
      List<Measurement> rows,
      Random random) {
    TrueTrack track = recorded.tracks().get(liar.node());
    if (track == null) {
      throw new BadInputException(fault.place(), "a liar must be a node that the truth has");
    }
    Site site = recorded.site();
    double end = Math.min(fault.to(), recorded.rows().get(recorded.rows().size() - 1).getTime());
    rows.removeIf(
        row ->
            fault.isActive(row.getTime())
                && RecordedSwarm.subject(site, row).equals(Optional.of(liar.node()))
                && !survives(site, row));
    double bearing = 2 * Math.PI * random.nextDouble();
    for (double time = fault.from(); time < end; time += PERIOD) {
      Optional<Position> truth = track.at(time);
      if (truth.isPresent()) {
        var row = Measurement.newBuilder().setTime(time).setNode(liar.node());
        row.getFixBuilder()
            .setX(truth.get().x() + liar.metres() * StrictMath.cos(bearing))
            .setY(truth.get().y() + liar.metres() * StrictMath.sin(bearing))
            .setSigma(SIGMA);
        rows.add(row.build());
      }
    }
  }

  private static boolean survives(Site site, Measurement row) {
    boolean toPeer =
        row.hasRange()
            && !RowRouter.isAnchor(site, row.getNode())
            && !RowRouter.isAnchor(site, row.getRange().getPeer());
    return toPeer || row.hasSos();
  }
}
