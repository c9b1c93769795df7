package org.swarmloc.estimators.fusion;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.TreeMap;
import org.swarmloc.estimators.fusion.state.SavedBlock;
import org.swarmloc.estimators.gaussian.FactoredGaussian;
import org.swarmloc.estimators.gaussian.State;

/** Hands out the states beyond {@link State#SIZE}, so that a node pays only for those it uses. */
final class StatePool {
  private final FactoredGaussian belief;
  private final BitSet taken = new BitSet();
  private final Map<String, Integer> named = new TreeMap<>();

  StatePool(FactoredGaussian belief, List<SavedBlock> saved) {
    this.belief = belief;
    taken.set(0, State.SIZE);
    for (SavedBlock block : saved) {
      named.put(block.getName(), block.getState());
      claim(block.getState());
    }
  }

  List<SavedBlock> save() {
    return named.entrySet().stream()
        .map(it -> SavedBlock.newBuilder().setName(it.getKey()).setState(it.getValue()).build())
        .toList();
  }

  /** Marks a state of a restored belief as in use. */
  void claim(int state) {
    taken.set(Objects.checkIndex(state, belief.size()));
  }

  /** The state of that name. If it is new, it is zero with that variance. */
  int state(String name, double variance) {
    Integer state = named.get(name);
    if (state == null) {
      state = take(1)[0];
      named.put(name, state);
      belief.addNoise(state, variance);
    }
    return state;
  }

  OptionalInt find(String name) {
    Integer state = named.get(name);
    return state == null ? OptionalInt.empty() : OptionalInt.of(state);
  }

  /** States that are zero, with no variance. */
  int[] take(int count) {
    var states = new int[count];
    for (int i = 0; i < count; i++) {
      states[i] = taken.nextClearBit(0);
      taken.set(states[i]);
    }
    if (taken.length() > belief.size()) {
      belief.grow(taken.length());
    }
    // A restored belief may still hold the smoother's copies.
    for (int state : states) {
      belief.multiply(state, 0);
    }
    return states;
  }

  void release(int[] states) {
    for (int state : states) {
      belief.multiply(state, 0);
      taken.clear(state);
    }
  }
}
