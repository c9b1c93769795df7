package org.swarmloc.estimators.sensors.signal;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalDouble;
import org.swarmloc.protocol.AnchorReport;

/**
 * What an access point makes of the nodes' reports: its gain, and whether something is wrong.
 *
 * <p>The map's error at one spot stays the same however often it is measured, so evidence is kept
 * by the spot. A gain is an excess that all spots share; a move is one that differs between them.
 */
public final class AccessPoint {
  /** Whether it is as the map says. */
  public enum Condition {
    SOUND,
    /** Not heard where it should be. */
    VANISHED,
    /** Stronger in some places and weaker in others. */
    MOVED,
    /** Far too strong, or too weak, everywhere. */
    MISREADING
  }

  /** The side of a spot, in metres: the map's errors are about independent that far apart. */
  private static final double SPOT = 4;

  /** The latest spots that are kept: few enough that a change shows within minutes. */
  private static final int MAX_SPOTS = 24;

  /** Reports from one spot, beyond which the older ones fade. */
  private static final int SPOT_MEMORY = 6;

  /** In dB: what a wrong position, a body and fading add to the map's own error. */
  private static final double ROVER_ERROR = 4;

  /** In dB: a gain beyond this, by two standard errors, is more than sound radios differ by. */
  private static final double MOST_GAIN = 8;

  /** In dB: the error of one spot's excess, for that standard error. */
  private static final double SPOT_ERROR = 4;

  /** Reports before anything is said of the gain. */
  private static final int FEWEST_REPORTS = 6;

  /** A move shows as a mean misfit, in deviations, of twice the 0.8 that chance gives. */
  private static final double MOST_MISFIT = 1.6;

  private static final int SPOTS_FOR_A_MOVE = 12;

  /** A finding stands until its evidence is under this share of its limit, so it does not flap. */
  private static final double RELEASE = 0.7;

  /** It has vanished after so many seconds unheard, in which nodes have missed it so often. */
  private static final double SILENCE = 60;

  private static final int MISSES = 4;

  /** A square of the site. */
  public record Spot(int floor, long column, long row) {}

  /** What was heard there above the map, in dB, over so many reports. */
  public record Excess(double mean, double deviation, int count) {}

  /** All that it knows. The spot that has gone longest without a report is first. */
  public record Saved(Map<Spot, Excess> spots, Condition condition, double heard, int misses) {}

  private final Map<Spot, Excess> spots = new LinkedHashMap<>();
  private Condition condition = Condition.SOUND;
  private double heard = Double.NEGATIVE_INFINITY;
  private int misses;

  public static AccessPoint restore(Saved saved) {
    var point = new AccessPoint();
    point.spots.putAll(saved.spots());
    point.condition = saved.condition();
    point.heard = saved.heard();
    point.misses = saved.misses();
    return point;
  }

  public Saved save() {
    return new Saved(new LinkedHashMap<>(spots), condition, heard, misses);
  }

  public void take(AnchorReport report) {
    if (report.getMissed()) {
      misses = Math.min(MISSES, misses + 1);
    } else if (report.getLastHeard() > heard) {
      heard = report.getLastHeard();
      misses = 0;
    }
    if (report.hasHearing()) {
      AnchorReport.Hearing at = report.getHearing();
      var spot =
          new Spot(at.getFloor(), Math.round(at.getX() / SPOT), Math.round(at.getY() / SPOT));
      Excess before = spots.remove(spot);
      int count = before == null ? 1 : Math.min(SPOT_MEMORY, before.count + 1);
      double mean = before == null ? 0 : before.mean;
      spots.put(spot, new Excess(mean + (at.getExcess() - mean) / count, at.getDeviation(), count));
      if (spots.size() > MAX_SPOTS) {
        spots.remove(spots.keySet().iterator().next());
      }
    }
  }

  /** In dB above the map; empty until there is enough to go by. */
  public OptionalDouble gain() {
    return spots.values().stream().mapToInt(Excess::count).sum() < FEWEST_REPORTS
        ? OptionalDouble.empty()
        : OptionalDouble.of(Median.of(spots.values().stream().mapToDouble(Excess::mean)));
  }

  /** Weighs the reports so far. */
  public Condition judge(double now) {
    double gain = gain().orElse(0);
    if (misses >= MISSES && now - heard >= SILENCE) {
      condition = Condition.VANISHED;
    } else if (spots.size() >= SPOTS_FOR_A_MOVE
        && exceeds(misfit(gain), MOST_MISFIT, Condition.MOVED)) {
      condition = Condition.MOVED;
    } else if (exceeds(
        Math.abs(gain),
        MOST_GAIN + 2 * SPOT_ERROR / Math.sqrt(spots.size()),
        Condition.MISREADING)) {
      condition = Condition.MISREADING;
    } else {
      condition = Condition.SOUND;
    }
    return condition;
  }

  private boolean exceeds(double evidence, double limit, Condition finding) {
    return evidence > (condition == finding ? RELEASE * limit : limit);
  }

  private double misfit(double gain) {
    return spots.values().stream()
        .mapToDouble(spot -> Math.abs(spot.mean - gain) / Math.hypot(spot.deviation, ROVER_ERROR))
        .average()
        .orElse(0);
  }
}
