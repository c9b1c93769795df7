package org.swarmloc.chaos.simulation.motion;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.function.Consumer;
import org.swarmloc.chaos.simulation.world.Body;
import org.swarmloc.chaos.simulation.world.World;

/** A body's errands, in order. Whenever they run out, its planner is asked for more. */
public final class Itinerary {
  private final Deque<Errand> errands = new ArrayDeque<>();
  private final Consumer<Itinerary> planner;
  private Runnable background = () -> {};

  public Itinerary(Consumer<Itinerary> planner) {
    this.planner = planner;
  }

  /** For a body that rests unless it is given something to do. */
  public static Itinerary idle() {
    return new Itinerary(unused -> {});
  }

  public Itinerary then(Errand... more) {
    Collections.addAll(errands, more);
    return this;
  }

  /** Sets something that happens in every tick, whatever the errand. */
  public Itinerary meanwhile(Runnable action) {
    background = action;
    return this;
  }

  /** Drops every errand, even the one under way. Not for that errand itself to call. */
  public Itinerary interrupt() {
    errands.clear();
    return this;
  }

  public boolean isIdle() {
    return errands.isEmpty();
  }

  public void advance(Body body, World world) {
    background.run();
    if (errands.isEmpty()) {
      planner.accept(this);
    }
    Errand current = errands.peek();
    if (current != null && current.advance(body, world)) {
      errands.remove();
    }
  }
}
