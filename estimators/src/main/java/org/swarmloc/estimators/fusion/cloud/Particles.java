package org.swarmloc.estimators.fusion.cloud;

import com.google.protobuf.ByteString;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.swarmloc.estimators.fusion.cloud.state.SavedCloud;
import org.swarmloc.estimators.maps.radio.Place;
import org.swarmloc.estimators.particles.Exponentials;

/** Weighted guesses at a node's state, one array for each quantity. */
final class Particles {
  /** About one for each square metre of a first Wi-Fi fix. A checkpoint takes 44 bytes for each. */
  static final int COUNT = 1500;

  /** In metres from {@link #east} and {@link #north}, so that floats suffice on any grid. */
  final float[] x = new float[COUNT];

  final float[] y = new float[COUNT];

  /** The velocity in m/s, while no sensor measures motion. */
  final float[] vx = new float[COUNT];

  final float[] vy = new float[COUNT];

  /** The factor on reported lengths. */
  final float[] scale = new float[COUNT];

  /** In radians, added to reported headings: the part that lasts, and the part that passes. */
  final float[] bias = new float[COUNT];

  final float[] sway = new float[COUNT];

  /** The share of its kind's speed at which the node is moving. */
  final float[] pace = new float[COUNT];

  final float[] floor = new float[COUNT];

  /** In metres above that floor, on the way to another. */
  final float[] rise = new float[COUNT];

  private final float[] logWeight = new float[COUNT];

  /** Which particle each one descends from, since the smoother last numbered them. */
  final int[] ancestor = new int[COUNT];

  final double east;
  final double north;

  private final float[][] columns = {x, y, vx, vy, scale, bias, sway, pace, floor, rise, logWeight};
  private final double[] weights = new double[COUNT];
  private final short[] picks = new short[COUNT + 1];
  private boolean normalised;
  private double logTotal;
  private double worth;

  Particles(double east, double north) {
    this.east = east;
    this.north = north;
  }

  Particles(Particles other) {
    this(other.east, other.north);
    for (int c = 0; c < columns.length; c++) {
      System.arraycopy(other.columns[c], 0, columns[c], 0, COUNT);
    }
  }

  Particles(SavedCloud saved) {
    this(saved.getEast(), saved.getNorth());
    var floats =
        saved.getParticles().asReadOnlyByteBuffer().order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer();
    for (int c = 0; c < columns.length; c++) {
      floats.get(c * COUNT, columns[c]);
    }
  }

  SavedCloud.Builder save() {
    var bytes = ByteBuffer.allocate(columns.length * COUNT * Float.BYTES);
    var floats = bytes.order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer();
    for (float[] column : columns) {
      floats.put(column);
    }
    return SavedCloud.newBuilder()
        .setEast(east)
        .setNorth(north)
        .setParticles(ByteString.copyFrom(bytes));
  }

  double x(int i) {
    return east + x[i];
  }

  double y(int i) {
    return north + y[i];
  }

  int floor(int i) {
    return (int) floor[i];
  }

  void put(int i, double px, double py) {
    x[i] = (float) (px - east);
    y[i] = (float) (py - north);
  }

  void weigh(int i, double logLikelihood) {
    logWeight[i] += (float) logLikelihood;
    normalised = false;
  }

  /** By a position whose error has that variance on each axis. */
  void weighAround(double px, double py, double variance) {
    float cx = (float) (px - east);
    float cy = (float) (py - north);
    float price = (float) (1 / (2 * variance));
    for (int i = 0; i < COUNT; i++) {
      float dx = x[i] - cx;
      float dy = y[i] - cy;
      logWeight[i] -= price * (dx * dx + dy * dy);
    }
    normalised = false;
  }

  /** They sum to one. The array must not be changed or kept. */
  double[] weights() {
    if (!normalised) {
      float peak = Float.NEGATIVE_INFINITY;
      for (float value : logWeight) {
        if (value > peak) {
          peak = value;
        }
      }
      Exponentials.below(peak, logWeight, weights);
      double total = 0;
      double squares = 0;
      for (double weight : weights) {
        total += weight;
        squares += weight * weight;
      }
      double unit = 1 / total;
      for (int i = 0; i < COUNT; i++) {
        weights[i] *= unit;
      }
      worth = total * total / squares;
      logTotal = peak + Math.log(total);
      normalised = true;
    }
    return weights;
  }

  /** Scales the weights to sum to one, and gives the logarithm of what they summed to. */
  double rescale() {
    weights();
    double total = logTotal;
    for (int i = 0; i < COUNT; i++) {
      weigh(i, -total);
    }
    return total;
  }

  double mean(float[] column) {
    double[] shares = weights();
    double sum = 0;
    for (int i = 0; i < COUNT; i++) {
      sum += shares[i] * column[i];
    }
    return sum;
  }

  /** The place of the particle that weighs most. */
  Place heaviest() {
    int best = 0;
    for (int i = 1; i < COUNT; i++) {
      best = logWeight[i] > logWeight[best] ? i : best;
    }
    return new Place(floor(best), x(best), y(best));
  }

  double shareOn(int level) {
    double[] shares = weights();
    double sum = 0;
    for (int i = 0; i < COUNT; i++) {
      sum += floor(i) == level ? shares[i] : 0;
    }
    return Math.min(1, sum);
  }

  /** How many equal particles these are worth. */
  double worth() {
    weights();
    return worth;
  }

  /** How many equal particles the given weights, which sum to one, are worth. */
  static double worth(double[] shares) {
    double squares = 0;
    for (double share : shares) {
      squares += share * share;
    }
    return 1 / squares;
  }

  /** The mean and covariance under weights that sum to one, on the floor that weighs most. */
  Blob blob(double[] shares) {
    double mx = 0;
    double my = 0;
    for (int i = 0; i < COUNT; i++) {
      mx += shares[i] * x[i];
      my += shares[i] * y[i];
    }
    double xx = 0;
    double xy = 0;
    double yy = 0;
    for (int i = 0; i < COUNT; i++) {
      xx += shares[i] * (x[i] - mx) * (x[i] - mx);
      xy += shares[i] * (x[i] - mx) * (y[i] - my);
      yy += shares[i] * (y[i] - my) * (y[i] - my);
    }
    return new Blob(heaviestFloor(shares), east + mx, north + my, xx, xy, yy);
  }

  private int heaviestFloor(double[] shares) {
    float best = floor[0];
    double most = 0;
    float level = floor[0];
    for (float value : floor) {
      level = Math.min(level, value);
    }
    while (level < Float.POSITIVE_INFINITY) {
      float next = Float.POSITIVE_INFINITY;
      double sum = 0;
      for (int i = 0; i < COUNT; i++) {
        sum += floor[i] == level ? shares[i] : 0;
        next = floor[i] > level ? Math.min(next, floor[i]) : next;
      }
      if (sum > most) {
        most = sum;
        best = level;
      }
      level = next;
    }
    return (int) best;
  }

  /** Systematic resampling, in place, with no branch that depends on the weights. */
  void resample(RandomGenerator random) {
    double[] shares = weights();
    // Each parent marks the first place after its children; the marks so far name a place's parent.
    Arrays.fill(picks, (short) 0);
    double reached = 1 - random.nextDouble();
    for (int i = 0; i < COUNT - 1; i++) {
      reached += shares[i] * COUNT;
      picks[Math.min(COUNT, (int) reached)]++;
    }
    int parent = 0;
    for (int i = 0; i < COUNT; i++) {
      parent += picks[i];
      picks[i] = (short) parent;
    }
    // The old weights are spent, so their array can hold the parents of each column in turn.
    for (int c = 0; c < columns.length - 1; c++) {
      float[] column = columns[c];
      System.arraycopy(column, 0, logWeight, 0, COUNT);
      for (int i = 0; i < COUNT; i++) {
        column[i] = logWeight[picks[i]];
      }
    }
    for (int i = 0; i < COUNT; i++) {
      picks[i] = (short) ancestor[picks[i]];
    }
    for (int i = 0; i < COUNT; i++) {
      ancestor[i] = picks[i];
    }
    Arrays.fill(logWeight, 0);
    normalised = false;
  }
}
