package org.swarmloc.estimators.sensors.range;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.swarmloc.protocol.AnchorReport.Witness;

/**
 * Judges from rovers' ranges whether an anchor is where the site says. A blocked path only makes a
 * range a little long, so it takes ranges that are short, or far too long, to accuse it.
 */
public final class AnchorWitnesses {
  /** What the ranges say. */
  public sealed interface Verdict {}

  /** They fit the anchor's place, or are too few to tell. */
  public record Sound() implements Verdict {}

  /** They fit another place, which is this. */
  public record Moved(double x, double y) implements Verdict {}

  /** They fit no place, or come from too few to tell which. */
  public record Misreading() implements Verdict {}

  private static final int MOST = 16;
  private static final int LEAST = 6;

  /** In metres: no range is surer than the radios' offsets and the survey allow. */
  private static final double LEAST_DEVIATION = 0.15;

  /** In deviations: misses that neither a blocked path nor an offset explains. */
  private static final double TOO_SHORT = -5;

  private static final double TOO_LONG = 20;

  /** The share of such misses that accuses an anchor. Wild ranges alone stay below it. */
  private static final double ACCUSING = 0.7;

  /**
   * Another place must fit to within so many deviations, and so many times as well as the site's.
   */
  private static final double FITS = 2;

  private static final double BETTER = 4;

  /** In deviations: the least move that is told. */
  private static final double LEAST_MOVE = 5;

  /** In metres: how far the witnesses must spread across. */
  private static final double SPREAD = 1;

  /** Of a step of the search, as a share of one witness's weight. */
  private static final double DAMPING = 0.3;

  private static final int STARTS = 8;
  private static final int STEPS = 60;

  private final Deque<Witness> latest = new ArrayDeque<>();

  public void add(Witness witness) {
    if (Double.isFinite(
        witness.getX()
            + witness.getY()
            + witness.getRise()
            + witness.getRange()
            + witness.getDeviation())) {
      latest.add(witness);
    }
    if (latest.size() > MOST) {
      latest.remove();
    }
  }

  /** The oldest first. */
  public List<Witness> all() {
    return List.copyOf(latest);
  }

  /**
   * Given where the site has the anchor.
   *
   * @param accused whether it is at fault so far, in which case half the evidence keeps it so
   */
  public Verdict judge(double x, double y, boolean accused) {
    if (latest.size() < LEAST) {
      return new Sound();
    }
    double doubt = accused ? 0.5 : 1;
    double[] misses = latest.stream().mapToDouble(it -> miss(it, x, y)).toArray();
    long gross = Arrays.stream(misses).filter(it -> it < TOO_SHORT || it > TOO_LONG).count();
    double misfit = misfit(x, y);
    if (misfit > doubt * LEAST_MOVE && spread() > doubt * SPREAD) {
      Moved best = bestPlace(x, y, misfit * mean(AnchorWitnesses::deviation));
      double left = doubt * misfit(best.x, best.y);
      if (left < FITS && BETTER * left < misfit) {
        return best;
      }
    }
    return gross >= doubt * ACCUSING * misses.length ? new Misreading() : new Sound();
  }

  private static double deviation(Witness it) {
    return Math.max(LEAST_DEVIATION, it.getDeviation());
  }

  /** In deviations. */
  private static double miss(Witness it, double x, double y) {
    double distance = Math.hypot(Math.hypot(x - it.getX(), y - it.getY()), it.getRise());
    return (it.getRange() - distance) / deviation(it);
  }

  /** The miss that three quarters of the witnesses stay within. */
  private double misfit(double x, double y) {
    double[] sizes = latest.stream().mapToDouble(it -> Math.abs(miss(it, x, y))).sorted().toArray();
    return sizes[3 * sizes.length / 4];
  }

  /** The deviation of the witnesses' places along their narrowest direction. */
  private double spread() {
    double meanX = mean(Witness::getX);
    double meanY = mean(Witness::getY);
    double xx = mean(it -> Math.pow(it.getX() - meanX, 2));
    double yy = mean(it -> Math.pow(it.getY() - meanY, 2));
    double xy = mean(it -> (it.getX() - meanX) * (it.getY() - meanY));
    return Math.sqrt(Math.max(0, (xx + yy) / 2 - Math.hypot((xx - yy) / 2, xy)));
  }

  private double mean(ToDoubleFunction<Witness> value) {
    return latest.stream().mapToDouble(value).average().orElseThrow();
  }

  private Moved bestPlace(double x, double y, double radius) {
    return IntStream.range(0, STARTS)
        .mapToDouble(i -> 2 * Math.PI * i / STARTS)
        .mapToObj(turn -> descend(x + radius * Math.cos(turn), y + radius * Math.sin(turn)))
        .min(Comparator.comparingDouble(it -> misfit(it.x, it.y)))
        .orElseThrow();
  }

  /** Damped Gauss-Newton with Cauchy weights, so that a few wild ranges do not count. */
  private Moved descend(double x, double y) {
    for (int step = 0; step < STEPS; step++) {
      double scale = Math.max(FITS, misfit(x, y) / 2);
      double xx = DAMPING;
      double xy = 0;
      double yy = DAMPING;
      double pullX = 0;
      double pullY = 0;
      for (Witness it : latest) {
        double miss = miss(it, x, y);
        double weight = 1 / (1 + Math.pow(miss / scale, 2));
        double bearing = Math.atan2(y - it.getY(), x - it.getX());
        double east = Math.cos(bearing);
        double north = Math.sin(bearing);
        xx += weight * east * east;
        xy += weight * east * north;
        yy += weight * north * north;
        pullX += weight * miss * deviation(it) * east;
        pullY += weight * miss * deviation(it) * north;
      }
      x += (yy * pullX - xy * pullY) / (xx * yy - xy * xy);
      y += (xx * pullY - xy * pullX) / (xx * yy - xy * xy);
    }
    return new Moved(x, y);
  }
}
