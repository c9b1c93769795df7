package org.swarmloc.estimators.trellis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The cheapest path to each state of the latest step. States are numbers, and each step may have
 * its own; costs are negative logarithms, never below zero for a move. A step gives a new trellis
 * and leaves this one as it was.
 *
 * <p>Paths share their past, and a dead end is garbage, so a whole track takes about one link for
 * each step however many states there are.
 */
public final class Trellis {
  /** Takes one move. */
  public interface Target {
    void to(int state, double cost);
  }

  /** The moves from the states of one step to those of the next. */
  public interface Moves {
    void from(int state, Target target);
  }

  /**
   * One step of the model.
   *
   * @param states how many it has
   * @param emission each state's cost, asked once at most; infinite rules it out
   * @param jump the cost of going to any state, whatever the moves; infinite forbids that
   */
  public record Step(
      double time, int states, Moves moves, IntToDoubleFunction emission, double jump) {}

  /** The end of a path. */
  public static final class Survivor {
    private final double time;
    private final int state;
    private final double cost;
    private @Nullable Survivor parent;

    public Survivor(double time, int state, double cost) {
      this.time = time;
      this.state = state;
      this.cost = cost;
    }

    public double time() {
      return time;
    }

    public int state() {
      return state;
    }

    /** Above that of its step's cheapest. */
    public double cost() {
      return cost;
    }
  }

  public static final int NO_BEAM = Integer.MAX_VALUE;

  /** Before the first step, which may then begin in any state. */
  public static final Trellis EMPTY = new Trellis(List.of());

  private static final Comparator<Survivor> CHEAPEST = Comparator.comparingDouble(Survivor::cost);

  private final List<Survivor> survivors;

  /** With survivors in order of state. */
  public Trellis(List<Survivor> survivors) {
    this.survivors = List.copyOf(survivors);
  }

  /**
   * In an order that depends on the steps alone. Empty if no path has come through the last step.
   */
  public List<Survivor> survivors() {
    return survivors;
  }

  /** Of a trellis that is not empty. Among equals, the lowest state. */
  public Survivor best() {
    return Collections.min(survivors, CHEAPEST);
  }

  /** Extends the paths by a step, and keeps at most so many of the cheapest. */
  public Trellis next(Step step, int beam) {
    return next(step, state -> state).cheapest(beam);
  }

  /**
   * Extends all paths by a step that has a few of very many states, and so counts its own from 0.
   *
   * @param names gives the number by which each is known afterwards, as to the next step's moves
   */
  public Trellis next(Step step, IntUnaryOperator names) {
    Survivor leader = survivors.isEmpty() ? null : best();
    double[] costs = new double[step.states];
    @Nullable Survivor[] parents = new Survivor[step.states];
    Arrays.fill(costs, leader == null ? 0 : leader.cost + step.jump);
    Arrays.fill(parents, leader);
    for (Survivor from : survivors) {
      // A path that costs more than a jump from the leader cannot win anywhere.
      if (leader != null && from.cost < leader.cost + step.jump) {
        step.moves.from(
            from.state,
            (state, cost) -> {
              if (from.cost + cost < costs[state]) {
                costs[state] = from.cost + cost;
                parents[state] = from;
              }
            });
      }
    }
    double least = Double.POSITIVE_INFINITY;
    for (int state = 0; state < costs.length; state++) {
      if (Double.isFinite(costs[state])) {
        costs[state] += step.emission.applyAsDouble(state);
        least = Math.min(least, costs[state]);
      }
    }
    var next = new ArrayList<Survivor>();
    for (int state = 0; state < costs.length; state++) {
      if (Double.isFinite(costs[state])) {
        var survivor = new Survivor(step.time, names.applyAsInt(state), costs[state] - least);
        survivor.parent = parents[state];
        next.add(survivor);
      }
    }
    return new Trellis(next);
  }

  /** With at most so many paths. */
  public Trellis cheapest(int beam) {
    if (survivors.size() <= beam) {
      return this;
    }
    var kept = new ArrayList<>(survivors);
    kept.sort(CHEAPEST);
    kept.subList(beam, kept.size()).clear();
    kept.sort(Comparator.comparingInt(Survivor::state));
    return new Trellis(kept);
  }

  /** Without the paths that cost that much more than the cheapest, or more. */
  public Trellis within(double cost) {
    return new Trellis(survivors.stream().filter(survivor -> survivor.cost < cost).toList());
  }

  /** The cheapest path, oldest first, as far back as it is remembered. */
  public List<Survivor> path() {
    var path = new ArrayList<Survivor>();
    for (Survivor at = survivors.isEmpty() ? null : best(); at != null; at = at.parent) {
      path.add(at);
    }
    Collections.reverse(path);
    return path;
  }

  /** Cuts every path behind its last step at or before that time, in earlier trellises too. */
  public void forgetBefore(double time) {
    var walked = new HashSet<Survivor>();
    for (Survivor end : survivors) {
      for (Survivor at = end; at != null && (at.time <= time || walked.add(at)); at = at.parent) {
        if (at.time <= time) {
          at.parent = null;
        }
      }
    }
  }
}
