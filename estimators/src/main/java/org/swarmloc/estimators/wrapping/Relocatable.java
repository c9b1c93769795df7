package org.swarmloc.estimators.wrapping;

/** A filter that can be told that it has been left behind, by a part that knows better. */
public interface Relocatable {
  /** Gives up its position for this one, with that variance on each axis. */
  void relocate(double time, double x, double y, double variance);
}
