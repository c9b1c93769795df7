package org.swarmloc.estimators.fusion;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.swarmloc.estimators.fusion.state.SavedLink;
import org.swarmloc.estimators.model.Pose;
import org.swarmloc.estimators.motion.Motion;
import org.swarmloc.estimators.sensors.range.RangeModel;
import org.swarmloc.protocol.AnchorReport;

/** What a node keeps about one radio that one of its sensors measures. */
final class Link {
  /** Below this correlation a link's error is as good as new. */
  private static final double FADED = 0.05;

  /** In seconds: a link that has been silent for this long is not expected back. */
  private static final double ABANDONED = 600;

  /** The weight of each gap in its period. */
  private static final double PERIOD_WEIGHT = 0.1;

  /** Places in {@link #far}. */
  static final int FAR_TIME = 2;

  static final int FAR_Z = 3;

  /** On which side its lasting error may be far larger than usual. */
  enum Tail {
    LONG,
    BOTH,
    NONE
  }

  /** The name of its errors. Each sensor has its own link to a radio. */
  final String sensor;

  final String radio;

  /** The hash of that id, so that a search for another link need not fetch the string. */
  private final int hash;

  final boolean anchor;
  final LinkRecord record;
  final FirstPath firstPath;

  /** Whether its last reading was another link's to answer for, as a reference's is. */
  boolean secondary;

  /** Whether only a reading that is too large can be put down to this link. */
  boolean oneSided;

  Tail tail;

  /** The variance of the prior that its lasting error has had. */
  double granted;

  /** Of its last reading, by the node's position. */
  @Nullable Pose slopes;

  /** The usual seconds between its readings. */
  double period;

  /** Whether the plan or the radio said that something was in the way of its last range. */
  boolean obstructed;

  /**
   * The link's places in the state: its lasting error and, for an anchor, that radio's offset and
   * scale. Empty when the state had no room.
   */
  int[] states;

  /** Whether the anchor has found that its ranges do not fit its place. */
  boolean distrusted;

  /** Its last range, if that can tell the anchor where it is. */
  AnchorReport.@Nullable Witness witness;

  /** Where the other end was last seen, as x, y, the time and z; empty if never. */
  double[] far;

  /** The variance in the lasting error that stands for walls, and for the curvature of the ring. */
  double foreseen;

  /** The share of the lasting error that is new since the link's last update. */
  double fresh;

  /** The last innovation that noise was learnt from, over its standard deviation. */
  double deviations;

  private double time;
  private double travelled;
  private double farTravelled;

  Link(SavedLink saved) {
    sensor = saved.getSensor().isEmpty() ? RangeModel.ERRORS.name() : saved.getSensor();
    secondary = saved.getSecondary();
    oneSided = saved.getOneSided();
    tail =
        Arrays.stream(Tail.values())
            .filter(it -> it.name().equals(saved.getTail()))
            .findAny()
            .orElse(Tail.LONG);
    granted = saved.getGranted();
    period = saved.hasPeriod() ? saved.getPeriod() : 1;
    slopes =
        saved.getSlopesCount() == 0
            ? null
            : new Pose(saved.getSlopes(0), saved.getSlopes(1), saved.getSlopes(2), 0);
    radio = saved.getRadio();
    hash = radio.hashCode();
    anchor = saved.getAnchor();
    record = new LinkRecord(saved.getRecord());
    firstPath = new FirstPath(saved.getFirstPath());
    obstructed = saved.getObstructed();
    distrusted = saved.getDistrusted();
    witness = saved.hasWitness() ? saved.getWitness() : null;
    foreseen = saved.getForeseen();
    fresh = saved.getFresh();
    deviations = saved.getDeviations();
    states = saved.getStatesList().stream().mapToInt(state -> state).toArray();
    far = saved.getFarList().stream().mapToDouble(value -> value).toArray();
    time = saved.getTime();
    travelled = saved.getTravelled();
    farTravelled = saved.getFarTravelled();
  }

  SavedLink save() {
    var saved =
        SavedLink.newBuilder()
            .setRadio(radio)
            .setSensor(sensor.equals(RangeModel.ERRORS.name()) ? "" : sensor)
            .setSecondary(secondary)
            .setOneSided(oneSided)
            .setTail(tail == Tail.LONG ? "" : tail.name())
            .setGranted(granted)
            .setPeriod(period)
            .setAnchor(anchor)
            .setTime(time)
            .setTravelled(travelled)
            .setFarTravelled(farTravelled)
            .setRecord(record.save())
            .setFirstPath(firstPath.save())
            .setObstructed(obstructed)
            .setForeseen(foreseen)
            .setFresh(fresh)
            .setDeviations(deviations);
    saved.setDistrusted(distrusted);
    if (slopes != null) {
      saved.addSlopes(slopes.x()).addSlopes(slopes.y()).addSlopes(slopes.z());
    }
    if (witness != null) {
      saved.setWitness(witness);
    }
    Arrays.stream(states).forEach(saved::addStates);
    Arrays.stream(far).forEach(saved::addFar);
    return saved.build();
  }

  boolean isTo(String other) {
    return hash == other.hashCode() && radio.equals(other);
  }

  void seeFar(Pose at, double when) {
    far = new double[] {at.x(), at.y(), when, at.z()};
  }

  boolean modelled() {
    return states.length > 0;
  }

  int error() {
    return states[0];
  }

  boolean hasOffset() {
    return states.length > 1;
  }

  int offset() {
    return states[1];
  }

  int scale() {
    return states[2];
  }

  /** Whether the link's states may go to another. */
  boolean spent(Motion motion) {
    return correlation(motion, LearntErrors.LONGEST) < FADED || motion.time() - time > ABANDONED;
  }

  /**
   * The correlation of the link's error now with its error when it was last used. Time alone does
   * not lower it: a wall between two still radios is not averaged away by waiting.
   */
  private double correlation(Motion motion, double length) {
    return Math.exp(-(motion.travelled() - travelled) / length);
  }

  /**
   * Returns that correlation, less what a sensor's error loses in time, and makes now the last use.
   */
  double touch(Motion motion, double length, double seconds) {
    double correlation =
        Math.min(
            1, correlation(motion, length) * Math.exp(-Math.abs(motion.time() - time) / seconds));
    period += PERIOD_WEIGHT * (Math.min(1, Math.abs(motion.time() - time)) - period);
    time = motion.time();
    travelled = motion.travelled();
    return correlation;
  }

  /** The same, for the travel of the other end. */
  double touchFar(double nowTravelled) {
    double correlation = Math.exp(-Math.abs(nowTravelled - farTravelled) / LearntErrors.LONGEST);
    farTravelled = nowTravelled;
    return correlation;
  }
}
