package org.swarmloc.chaos.simulation.motion;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.swarmloc.chaos.simulation.world.Body;
import org.swarmloc.chaos.simulation.world.World;

/** A walk up or down one storey, rising in step with the distance covered. */
final class Climb implements Errand {
  private final Deque<Errand> walk;
  private final double length;
  private final int goal;
  private double start = Double.NaN;
  private int origin;

  Climb(List<Errand> walk, double length, int goal) {
    this.walk = new ArrayDeque<>(walk);
    this.length = length;
    this.goal = goal;
  }

  @Override
  public boolean advance(Body body, World world) {
    if (Double.isNaN(start)) {
      start = body.travelled();
      origin = body.floor();
    }
    if (walk.element().advance(body, world)) {
      walk.remove();
    }
    double share = walk.isEmpty() ? 1 : Math.min(1, (body.travelled() - start) / length);
    body.setLevel(
        share < 0.5 ? origin : goal,
        (1 - share) * world.site().elevation(origin) + share * world.site().elevation(goal));
    return walk.isEmpty();
  }
}
