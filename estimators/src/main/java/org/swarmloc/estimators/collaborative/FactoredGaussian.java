package org.swarmloc.estimators.collaborative;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.swarmloc.estimators.collaborative.state.SavedGaussian;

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
final class FactoredGaussian {
  /** Bounds a node's memory and the size of its messages. Lesser factors become dependent. */
  static final int MAX_FACTORS = 96;

  /** A variance below this is rounding error. */
  static final double NOTHING = 1e-14;

  /** What a share of another state's variance counts for, beside a share of the position's. */
  private static final double OTHER_STATES = 0.25;

  private static final Comparator<Factor> BY_SOURCE = Comparator.comparingLong(f -> f.source);

  double[] mean;
  DMatrixRMaj independent;
  DMatrixRMaj dependent;

  /** Ascending by source. */
  List<Factor> factors = new ArrayList<>();

  /** States that only ride along, and have no say in an update. */
  final BitSet copies = new BitSet();

  private final long life;
  private long named;

  FactoredGaussian(int size, long life) {
    this.life = life;
    mean = new double[size];
    independent = new DMatrixRMaj(size, size);
    dependent = new DMatrixRMaj(size, size);
  }

  FactoredGaussian(SavedGaussian saved, long life) {
    this(saved.getMeanCount(), life);
    int n = size();
    Arrays.setAll(mean, saved::getMean);
    Symmetric.unpack(saved.getIndependentList(), independent);
    Symmetric.unpack(saved.getDependentList(), dependent);
    for (int f = 0; f < saved.getSourcesCount(); f++) {
      int start = f * n;
      var column = new double[n];
      Arrays.setAll(column, i -> saved.getFactors(start + i));
      factors.add(new Factor(saved.getSources(f), column));
    }
    named = saved.getNamed();
  }

  SavedGaussian save() {
    var saved = SavedGaussian.newBuilder().setNamed(named);
    Arrays.stream(mean).forEach(saved::addMean);
    Symmetric.pack(independent, saved::addIndependent);
    Symmetric.pack(dependent, saved::addDependent);
    for (var factor : factors) {
      saved.addSources(factor.source);
      Arrays.stream(factor.column).forEach(saved::addFactors);
    }
    return saved.build();
  }

  int size() {
    return mean.length;
  }

  /** Adds states that are zero, with no variance. */
  void grow(int size) {
    mean = Arrays.copyOf(mean, size);
    independent = Symmetric.grown(independent, size);
    dependent = Symmetric.grown(dependent, size);
    factors.forEach(factor -> factor.grow(size));
  }

  double variance(int state) {
    return covariance(state, state);
  }

  double covariance(int a, int b) {
    double sum = independent.unsafe_get(a, b) + dependent.unsafe_get(a, b);
    for (var factor : factors) {
      sum += factor.column[a] * factor.column[b];
    }
    return sum;
  }

  double[] variances() {
    var variances = new double[size()];
    Arrays.setAll(variances, i -> independent.unsafe_get(i, i) + dependent.unsafe_get(i, i));
    for (var factor : factors) {
      for (int i = 0; i < variances.length; i++) {
        variances[i] += factor.column[i] * factor.column[i];
      }
    }
    return variances;
  }

  double covariance(Gradient a, Gradient b) {
    double sum = a.form(independent, b) + a.form(dependent, b);
    for (var factor : factors) {
      sum += a.dot(factor.column) * b.dot(factor.column);
    }
    return sum;
  }

  Ellipse ellipse(Gradient east, Gradient north) {
    return new Ellipse(covariance(east, east), covariance(east, north), covariance(north, north));
  }

  /** Multiplies a state and its error by a number; zero forgets the state. */
  void multiply(int state, double by) {
    mean[state] *= by;
    Symmetric.multiply(independent, state, by);
    Symmetric.multiply(dependent, state, by);
    for (var factor : factors) {
      factor.column[state] *= by;
    }
  }

  /** Adds a multiple of one state's error to another's. The mean stays. */
  void shear(int from, int to, double by) {
    Symmetric.shear(independent, from, to, by);
    Symmetric.shear(dependent, from, to, by);
    for (var factor : factors) {
      factor.column[to] += by * factor.column[from];
    }
  }

  /** Makes one state the same as another, error and all. It must never be measured. */
  void copy(int from, int to) {
    copies.set(to);
    mean[to] = mean[from];
    Symmetric.copy(independent, from, to);
    Symmetric.copy(dependent, from, to);
    for (var factor : factors) {
      factor.column[to] = factor.column[from];
    }
  }

  /** Replaces what is known of a state by a value with a fresh error. */
  void reset(int state, double value, double variance) {
    multiply(state, 0);
    mean[state] = value;
    addNoise(state, variance);
  }

  /** Carries the errors of the leading states through a Jacobian. The caller moves the mean. */
  void propagate(DMatrixRMaj jacobian) {
    Symmetric.transformLeading(independent, jacobian);
    Symmetric.transformLeading(dependent, jacobian);
    var scratch = new double[jacobian.numRows];
    for (var factor : factors) {
      Symmetric.multiplyLeading(jacobian, factor.column, 0, 1, scratch);
    }
  }

  void addNoise(int state, double variance) {
    independent.add(state, state, variance);
  }

  /** Adds fresh noise to two neighbouring states. */
  void addNoise(int first, Ellipse noise) {
    noise.addTo(independent, first);
  }

  /** Adds the error of a named source to a state. */
  void addSource(long source, int state, double deviation) {
    factor(source).column[state] += deviation;
  }

  /** Treats all private error as shared in some unknown way. */
  void disown() {
    CommonOps_DDRM.addEquals(dependent, independent);
    independent.zero();
  }

  /**
   * Gives a name to the private error in one function of the state, so that a peer who is told of
   * that function can keep track of it. The covariance does not change.
   */
  void name(Gradient function) {
    double[] column = function.times(independent);
    double variance = function.dot(column);
    if (variance > NOTHING) {
      double deviation = Math.sqrt(variance);
      Arrays.setAll(column, i -> column[i] / deviation);
      Symmetric.addOuter(independent, column, -1);
      factor(Factor.name(life, ++named)).column = column;
    }
  }

  /** Keeps the factors that explain most of the node's own states. */
  void prune() {
    admit(new long[0], new double[0], new double[size()]);
  }

  /**
   * Takes on a peer's sources, each with the factor {@code coefficient·direction}, and then keeps
   * the factors that explain most of the node's own states. The covariance loses nothing.
   */
  void admit(long[] sources, double[] coefficients, double[] direction) {
    int held = factors.size();
    if (sources.length == 0 && held <= MAX_FACTORS) {
      return;
    }
    double offered = Arrays.stream(coefficients).map(c -> c * c).sum();
    var weights = new double[State.SIZE];
    Arrays.setAll(
        weights,
        i ->
            (i <= State.Y ? 1 : OTHER_STATES)
                / (variance(i) + offered * direction[i] * direction[i] + NOTHING));
    double unit = share(direction, weights);
    var shares = new double[held + sources.length];
    Arrays.setAll(
        shares,
        f ->
            f < held
                ? share(factors.get(f).column, weights)
                : unit * coefficients[f - held] * coefficients[f - held]);
    double limit = 0;
    if (shares.length > MAX_FACTORS) {
      double[] sorted = shares.clone();
      Arrays.sort(sorted);
      limit = sorted[shares.length - MAX_FACTORS - 1];
    }
    var kept = new ArrayList<Factor>(MAX_FACTORS);
    double declined = 0;
    for (int f = 0; f < shares.length; f++) {
      if (f < held && shares[f] > limit) {
        kept.add(factors.get(f));
      } else if (f < held) {
        Symmetric.addOuter(dependent, factors.get(f).column, 1);
      } else if (shares[f] > limit) {
        double coefficient = coefficients[f - held];
        var column = new double[size()];
        Arrays.setAll(column, i -> coefficient * direction[i]);
        kept.add(new Factor(sources[f - held], column));
      } else {
        declined += coefficients[f - held] * coefficients[f - held];
      }
    }
    Symmetric.addOuter(dependent, direction, declined);
    kept.sort(BY_SOURCE);
    factors = kept;
  }

  private static double share(double[] column, double[] weights) {
    double share = 0;
    for (int i = 0; i < weights.length; i++) {
      share += weights[i] * column[i] * column[i];
    }
    return share;
  }

  private Factor factor(long source) {
    var fresh = new Factor(source, new double[size()]);
    int found = Collections.binarySearch(factors, fresh, BY_SOURCE);
    if (found >= 0) {
      return factors.get(found);
    }
    factors.add(-found - 1, fresh);
    return fresh;
  }
}
