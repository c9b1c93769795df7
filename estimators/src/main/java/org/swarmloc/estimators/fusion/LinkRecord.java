package org.swarmloc.estimators.fusion;

import org.swarmloc.estimators.fusion.state.SavedRecord;

/** How one link's ranges have agreed with the belief, and with each other. */
final class LinkRecord {
  /** The weight of each verdict: three misses in a row lose a link its trust. */
  private static final double VERDICT_WEIGHT = 0.25;

  /** A link that was silent for this many seconds has no last miss to compare a new one with. */
  private static final double FRESH = 5;

  /** In m/s: how fast the miss of a wrong belief may change. */
  private static final double PACE = 2;

  private double distrust;
  private double miss;
  private double judged;
  private boolean contradicts;
  private double steadyRange;
  private double steadySince;
  private double heard;

  LinkRecord(SavedRecord saved) {
    distrust = saved.getDistrust();
    miss = saved.getMiss();
    judged = saved.hasJudged() ? saved.getJudged() : Double.NEGATIVE_INFINITY;
    contradicts = saved.getContradicts();
    steadyRange = saved.getSteadyRange();
    steadySince = saved.getSteadySince();
    heard = saved.getHeard();
  }

  SavedRecord save() {
    var saved =
        SavedRecord.newBuilder()
            .setDistrust(distrust)
            .setMiss(miss)
            .setContradicts(contradicts)
            .setSteadyRange(steadyRange)
            .setSteadySince(steadySince)
            .setHeard(heard);
    return (Double.isFinite(judged) ? saved.setJudged(judged) : saved).build();
  }

  /** Notes a range; it is steady while it stays within the tolerance of the first of its run. */
  void hear(double time, double range, double tolerance) {
    if (Math.abs(range - steadyRange) > tolerance) {
      steadyRange = range;
      steadySince = time;
    }
    heard = time;
  }

  double steadyFor() {
    return heard - steadySince;
  }

  /**
   * @param sudden whether the node may have been moved without warning while the link was silent
   */
  void judge(double time, double innovation, boolean agrees, boolean sudden) {
    // Wild ranges differ from each other. A wrong belief is missed by the same amount each time.
    double change = Math.abs(innovation - miss);
    boolean again = change < Math.min(Math.abs(innovation) / 2, PACE * (1 + time - judged));
    miss = agrees ? 0 : innovation;
    distrust += VERDICT_WEIGHT * ((agrees ? 0 : 1) - distrust);
    contradicts = !agrees && ((again && !trusted()) || (sudden && time - judged > FRESH));
    judged = time;
  }

  /** Forgets the verdicts, because the belief was at fault. */
  void reset() {
    distrust = 0;
    miss = 0;
    contradicts = false;
  }

  boolean trusted() {
    return distrust < 0.5;
  }

  /** Whether it has missed about five times in a row. */
  boolean insists() {
    return distrust > 0.75;
  }

  boolean contradicts() {
    return contradicts;
  }

  double miss() {
    return miss;
  }

  double judged() {
    return judged;
  }
}
