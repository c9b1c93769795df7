package org.swarmloc.chaos.simulation.motion;

import java.util.List;
import java.util.function.BooleanSupplier;
import org.locationtech.jts.geom.Coordinate;
import org.swarmloc.chaos.simulation.world.Body;
import org.swarmloc.chaos.simulation.world.World;

/** One thing that a body does, over one tick or many. Each is used once. */
@FunctionalInterface
public interface Errand {
  /** Does one tick's worth, and says whether that was the last. */
  boolean advance(Body body, World world);

  static Errand go(Coordinate goal, Gait gait, Routes routes) {
    return new Journey(goal, gait, routes);
  }

  static Errand pause(double seconds) {
    return new Errand() {
      private double left = seconds;

      @Override
      public boolean advance(Body body, World world) {
        left -= World.TICK_SECONDS;
        return left <= 0;
      }
    };
  }

  static Errand await(BooleanSupplier condition) {
    return (body, world) -> condition.getAsBoolean();
  }

  static Errand act(Runnable action) {
    return (body, world) -> {
      action.run();
      return true;
    };
  }

  /** Moves straight to a point without turning, at so many metres a second. */
  static Errand slide(Coordinate goal, double speed) {
    return (body, world) -> {
      Coordinate at = body.position();
      double share = speed * World.TICK_SECONDS / Body.distance(at, goal);
      body.moveTo(
          share >= 1
              ? goal
              : new Coordinate(at.x + share * (goal.x - at.x), at.y + share * (goal.y - at.y)));
      return share >= 1;
    };
  }

  /** Raises or lowers the antenna to a height above the floor, at so many metres a second. */
  static Errand lift(double height, double speed) {
    return (body, world) -> {
      double left = height - body.height();
      double step = speed * World.TICK_SECONDS;
      boolean last = Math.abs(left) <= step;
      body.setHeight(last ? height : body.height() + Math.copySign(step, left));
      return last;
    };
  }

  /** Does a walk of so many metres on a slope, which ends at the elevation of the given floor. */
  static Errand climb(List<Errand> walk, double length, int floor) {
    return new Climb(walk, length, floor);
  }

  /** Goes wherever the carrier goes. It never ends by itself. */
  static Errand ride(Body carrier) {
    return (body, world) -> {
      body.moveTo(carrier.position());
      return false;
    };
  }
}
