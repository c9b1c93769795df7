package org.swarmloc.estimators.gaussian;

import com.google.protobuf.UnsafeByteOperations;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.BitSet;
import org.ejml.data.DMatrixRMaj;
import org.swarmloc.estimators.fusion.state.SavedGaussian;

/**
 * A Gaussian belief whose covariance is kept in three parts, by who else may share the error.
 *
 * <ul>
 *   <li><b>independent</b>: noise that no other node has been told of.
 *   <li><b>factors</b>: named sources of noise. The cross-covariance of two nodes is the sum of the
 *       products of their factors of the same source.
 *   <li><b>dependent</b>: the rest, which others may share in any way.
 * </ul>
 *
 * <p>A node's factors describe its own error, whatever its peers did or did not receive. That is
 * why a lost or late message cannot put them wrong.
 */
public final class FactoredGaussian {
  /** Bounds a node's memory and the size of its messages. Lesser factors become dependent. */
  public static final int MAX_FACTORS = 96;

  /** So many more may wait for the next exchange, which sifts all of them anyway. */
  private static final int GRACE = 4;

  /** A variance below this is rounding error. */
  public static final double NOTHING = 1e-14;

  /** What a share of another state's variance counts for, beside a share of the position's. */
  private static final double OTHER_STATES = 0.25;

  public double[] mean;
  public final Symmetric independent;
  public final Symmetric dependent;
  public final Factors factors;

  /** States that only ride along, and have no say in an update. */
  public final BitSet copies = new BitSet();

  private final long life;
  private long named;

  public FactoredGaussian(int size, long life) {
    this.life = life;
    mean = new double[size];
    independent = new Symmetric(size);
    dependent = new Symmetric(size);
    factors = new Factors(size);
  }

  public FactoredGaussian(SavedGaussian saved, long life) {
    this(checkedSize(saved), life);
    Arrays.setAll(mean, saved::getMean);
    named = saved.getNamed();
    if (saved.getCovarianceCount() > 0) {
      for (int i = 0, at = 0; i < size(); i++) {
        for (int j = 0; j <= i; j++) {
          dependent.add(i, j, saved.getCovariance(at++));
        }
      }
      return;
    }
    ByteBuffer errors = saved.getErrors().asReadOnlyByteBuffer().order(ByteOrder.LITTLE_ENDIAN);
    DoubleBuffer triangles = errors.asDoubleBuffer();
    independent.load(triangles);
    if (saved.getAnyDependent()) {
      dependent.load(triangles);
    }
    factors.load(saved.getSourcesList(), after(triangles, errors));
  }

  private static int checkedSize(SavedGaussian saved) {
    int size = saved.getMeanCount();
    if (saved.getCovarianceCount() > 0
        ? saved.getCovarianceCount() != size * (size + 1L) / 2
        : saved.getErrors().size()
            != bytes(size, saved.getAnyDependent(), saved.getSourcesCount())) {
      throw new IndexOutOfBoundsException("the errors do not fit the states");
    }
    return size;
  }

  private static long bytes(long size, boolean anyDependent, int sources) {
    long triangles = (anyDependent ? 2 : 1) * size * (size + 1) / 2;
    return Double.BYTES * triangles + Float.BYTES * size * sources;
  }

  private static FloatBuffer after(DoubleBuffer triangles, ByteBuffer errors) {
    return errors.position(errors.position() + Double.BYTES * triangles.position()).asFloatBuffer();
  }

  /** The same mean and covariance, without the sources of the error. */
  public SavedGaussian saveBrief() {
    // More than rounding to floats could take from any direction's variance.
    double margin = 1 + (size() + factors.count()) * size() * (double) Math.ulp(1f);
    var saved = SavedGaussian.newBuilder().setNamed(named);
    for (int i = 0; i < size(); i++) {
      saved.addMean(mean[i]);
      for (int j = 0; j <= i; j++) {
        double entry = independent.get(i, j) + dependent.get(i, j) + factors.covariance(i, j);
        saved.addCovariance((float) (i == j ? margin * entry : entry));
      }
    }
    return saved.build();
  }

  public SavedGaussian save() {
    boolean anyDependent = !dependent.isZero();
    var saved = SavedGaussian.newBuilder().setNamed(named).setAnyDependent(anyDependent);
    Arrays.stream(mean).forEach(saved::addMean);
    var bytes = new byte[(int) bytes(size(), anyDependent, factors.count())];
    ByteBuffer errors = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    DoubleBuffer triangles = errors.asDoubleBuffer();
    independent.save(triangles);
    if (anyDependent) {
      dependent.save(triangles);
    }
    Arrays.stream(factors.save(after(triangles, errors))).forEach(saved::addSources);
    return saved.setErrors(UnsafeByteOperations.unsafeWrap(bytes)).build();
  }

  public int size() {
    return mean.length;
  }

  /** Adds states that are zero, with no variance. */
  public void grow(int size) {
    mean = Arrays.copyOf(mean, size);
    independent.grow(size);
    dependent.grow(size);
    factors.grow(size);
  }

  public double variance(int state) {
    return covariance(state, state);
  }

  public double covariance(int a, int b) {
    return independent.get(a, b) + dependent.get(a, b) + factors.covariance(a, b);
  }

  public double[] variances() {
    var variances = new double[size()];
    for (int i = 0; i < variances.length; i++) {
      variances[i] = variance(i);
    }
    return variances;
  }

  public double variance(Gradient function) {
    float[] coefficients = function.times(factors);
    return covariance(function, coefficients, function, coefficients);
  }

  public Ellipse ellipse(Gradient east, Gradient north) {
    float[] ofEast = east.times(factors);
    float[] ofNorth = north.times(factors);
    return new Ellipse(
        covariance(east, ofEast, east, ofEast),
        covariance(east, ofEast, north, ofNorth),
        covariance(north, ofNorth, north, ofNorth));
  }

  private double covariance(Gradient a, float[] ofA, Gradient b, float[] ofB) {
    return a.form(independent, b) + a.form(dependent, b) + Vectors.dot(ofA, ofB, ofA.length);
  }

  /** Multiplies a state and its error by a number; zero forgets the state. */
  public void multiply(int state, double by) {
    mean[state] *= by;
    independent.multiply(state, by);
    dependent.multiply(state, by);
    factors.multiply(state, by);
  }

  /** Adds a multiple of one state's error to another's. The mean stays. */
  public void shear(int from, int to, double by) {
    independent.shear(from, to, by);
    dependent.shear(from, to, by);
    factors.shear(from, to, by);
  }

  /** Makes one state the same as another, error and all. It must never be measured. */
  public void copy(int from, int to) {
    copies.set(to);
    mean[to] = mean[from];
    independent.copy(from, to);
    dependent.copy(from, to);
    factors.copy(from, to);
  }

  /** Replaces what is known of a state by a value with a fresh error. */
  public void reset(int state, double value, double variance) {
    multiply(state, 0);
    mean[state] = value;
    addNoise(state, variance);
  }

  /** Carries the errors of the leading states through a Jacobian. The caller moves the mean. */
  public void propagate(DMatrixRMaj jacobian) {
    independent.transformLeading(jacobian);
    dependent.transformLeading(jacobian);
    factors.transformLeading(jacobian);
  }

  public void addNoise(int state, double variance) {
    independent.add(state, state, variance);
  }

  /** Adds fresh noise to two neighbouring states. */
  public void addNoise(int first, Ellipse noise) {
    independent.add(first, noise);
  }

  /** Moves one function of the mean by so much, and the other states as they go with it. */
  public void shift(Gradient function, double by) {
    if (by != 0) {
      double[] cross = covariances(function);
      Vectors.addScaled(mean, cross, by / (function.dot(cross) + NOTHING), cross.length);
    }
  }

  /**
   * Makes it as if a state whose prior was zero with one variance had had a larger one. What the
   * state's narrow prior lent to the others is taken back.
   */
  public void weakenPrior(int state, double was, double variance) {
    double room = was * variance / (variance - was) - variance(state);
    if (variance(state) > was) {
      addNoise(state, variance - was);
      return;
    }
    double[] cross = covariances(Gradient.of(state));
    Vectors.addScaled(mean, cross, mean[state] / room, cross.length);
    independent.addOuter(cross, 1 / room);
  }

  private double[] covariances(Gradient function) {
    double[] cross = function.times(independent);
    Vectors.addScaled(cross, function.times(dependent), 1, cross.length);
    factors.addCovariancesTo(cross, function.times(factors));
    return cross;
  }

  /** Adds the error of a named source to a state. */
  public void addSource(long source, int state, double deviation) {
    factors.add(source, state, deviation);
  }

  /** Treats all private error as shared in some unknown way. */
  public void disown() {
    dependent.drain(independent);
  }

  /**
   * Gives a name to the private error in one function of the state, so that a peer who is told of
   * that function can keep track of it. The covariance does not change.
   */
  public void name(Gradient function) {
    double[] column = function.times(independent);
    double variance = function.dot(column);
    if (variance > NOTHING) {
      independent.addOuter(column, -1 / variance);
      factors.add(Factor.name(life, ++named), column, 1 / Math.sqrt(variance));
    }
  }

  /** Keeps the factors that explain most of the node's own states. */
  public void prune() {
    admit(new long[0], new float[0], new double[size()]);
  }

  /**
   * Takes on a peer's sources, each with the factor {@code coefficient·direction}, and then keeps
   * the factors that explain most of the node's own states. The covariance loses nothing.
   */
  public void admit(long[] sources, float[] coefficients, double[] direction) {
    int held = factors.count();
    if (sources.length == 0 && held <= MAX_FACTORS + GRACE) {
      return;
    }
    double offered = Vectors.dot(coefficients, coefficients, sources.length);
    var shares = new float[held + sources.length];
    double unit = 0;
    for (int i = 0; i < State.SIZE; i++) {
      double square = direction[i] * direction[i];
      double weight =
          (i <= State.Y ? 1 : OTHER_STATES) / (variance(i) + offered * square + NOTHING);
      factors.addSquaresTo(shares, i, (float) weight);
      unit += weight * square;
    }
    for (int k = 0; k < sources.length; k++) {
      shares[held + k] = (float) (unit * coefficients[k] * coefficients[k]);
    }
    int excess = shares.length - MAX_FACTORS;
    float limit = excess > 0 ? Vectors.lowest(shares, excess) : 0;
    var column = new double[size()];
    for (int f = held - 1; f >= 0; f--) {
      if (!(shares[f] > limit)) {
        factors.remove(f, column);
        dependent.addOuter(column, 1);
      }
    }
    double declined = 0;
    for (int k = 0; k < sources.length; k++) {
      if (shares[held + k] > limit) {
        factors.add(sources[k], direction, coefficients[k]);
      } else {
        declined += (double) coefficients[k] * coefficients[k];
      }
    }
    dependent.addOuter(direction, declined);
  }
}
