package org.swarmloc.estimators.fusion.cloud;

import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.swarmloc.estimators.maps.plan.Storey;
import org.swarmloc.estimators.maps.radio.SignalModel;
import org.swarmloc.estimators.motion.deadreckoning.Step;
import org.swarmloc.estimators.motion.deadreckoning.Stride;

/** Moves particles by steps, each with its own stride scale and heading bias. */
final class CloudStepMotion {
  /** The deviation of the stride's scale between people, and of its drift in a metre. */
  private static final double SCALE_SPREAD = 0.12;

  private static final double SCALE_DRIFT = 0.008;

  /** In radians: the bias's drift in a metre. */
  private static final double BIAS_DRIFT = 0.012;

  /** Indoors, steel bends a compass by this many radians, over about this many metres. */
  private static final double SWAY = 0.17;

  private static final double SWAY_LENGTH = 10;

  /** The share of first guesses whose bias may be anything, as for a phone in a pocket. */
  private static final double ASKEW = 0.05;

  /** In m² on each axis, for each metre walked: steps vary. */
  private static final double SLIP = 0.1;

  /** The same while scans come, as the map's error changes along the way too. */
  private static final double SCANNED_SLIP = 0.2;

  /** The logarithm of the chance that the plan is wrong where a step crosses it. */
  private static final double TRESPASS = Math.log(0.05);

  /** The same for each further metre inside an obstacle. */
  private static final double TRESPASS_PER_METRE = -0.5;

  /** A radio map that is less weak than this was measured on the spot, so people walk there. */
  private static final double SURVEYED = 0.25;

  /**
   * A step that the plan forbids has its slip drawn up to this many times. Otherwise slip alone
   * would cost the particles beside a wall their weight, and push the cloud into the open.
   */
  private static final int DRAWS = 3;

  /** In seconds: as far back as a scan's readings go. */
  private static final double MEMORY = 5;

  private static final int MAX_STEPS = 32;

  /** In seconds: a walker who takes longer over a step has stopped. */
  private static final double SLOWEST = 1;

  /** A reported displacement, in metres, that ended at a time. */
  record Move(double time, double east, double north) {}

  private final List<Move> recent = new ArrayList<>();

  CloudStepMotion(List<Double> saved) {
    for (int i = 0; i < saved.size(); i += 3) {
      recent.add(new Move(saved.get(i), saved.get(i + 1), saved.get(i + 2)));
    }
  }

  List<Double> save() {
    return recent.stream().flatMap(m -> List.of(m.time, m.east, m.north).stream()).toList();
  }

  /** Draws one particle's scale and bias. */
  static void guess(Particles p, int i, Stride stride, RandomGenerator random) {
    double deviation = Math.sqrt(stride.variance());
    boolean known = stride.oriented() && random.nextDouble() > ASKEW;
    p.scale[i] =
        (float)
            (known
                ? stride.scale()
                    * Math.exp(Math.min(SCALE_SPREAD, deviation) * random.nextGaussian())
                : Math.exp(SCALE_SPREAD * random.nextGaussian()));
    p.bias[i] =
        (float)
            (stride.bias()
                + (known
                    ? deviation * random.nextGaussian()
                    : random.nextDouble(-Math.PI, Math.PI)));
    p.sway[i] = (float) (SWAY * random.nextGaussian());
  }

  /** What the particles have learnt. */
  static Stride stride(Particles p) {
    double[] weights = p.weights();
    double along = 0;
    double left = 0;
    double squares = 0;
    for (int i = 0; i < Particles.COUNT; i++) {
      along += weights[i] * p.scale[i] * Math.cos(p.bias[i]);
      left += weights[i] * p.scale[i] * Math.sin(p.bias[i]);
      squares += weights[i] * p.scale[i] * p.scale[i];
    }
    return new Stride(along, left, Math.max(0, squares - along * along - left * left) / 2);
  }

  /** Takes a step, and gives the particles' mean displacement. */
  Move step(
      Particles p,
      MotionLimits ground,
      Step step,
      @Nullable SignalModel map,
      RandomGenerator random) {
    double length = Math.abs(step.length());
    double root = Math.sqrt(length);
    double kept = Math.exp(-length / SWAY_LENGTH);
    double fresh = SWAY * Math.sqrt(1 - kept * kept);
    double slip = Math.sqrt((map == null ? SLIP : SCANNED_SLIP) * length);
    double[] weights = p.weights();
    double east = 0;
    double north = 0;
    for (int i = 0; i < Particles.COUNT; i++) {
      p.scale[i] *= (float) (1 + SCALE_DRIFT * root * random.nextGaussian());
      p.bias[i] += (float) (BIAS_DRIFT * root * random.nextGaussian());
      p.sway[i] = (float) (kept * p.sway[i] + fresh * random.nextGaussian());
      double heading = step.heading() + p.bias[i] + p.sway[i];
      double stepEast = step.length() * p.scale[i] * Math.cos(heading);
      double stepNorth = step.length() * p.scale[i] * Math.sin(heading);
      double dx;
      double dy;
      double penalty;
      int draws = 0;
      do {
        dx = stepEast + slip * random.nextGaussian();
        dy = stepNorth + slip * random.nextGaussian();
        penalty = trespass(ground, map, p.floor(i), p.x(i), p.y(i), dx, dy);
      } while (penalty < 0 && ++draws < DRAWS);
      east += weights[i] * dx;
      north += weights[i] * dy;
      p.weigh(i, penalty);
      p.put(i, p.x(i) + dx, p.y(i) + dy);
      p.vx[i] = 0;
      p.vy[i] = 0;
    }
    recent.removeIf(move -> move.time < step.time() - MEMORY);
    if (recent.size() == MAX_STEPS) {
      recent.remove(0);
    }
    recent.add(
        new Move(
            step.time(),
            step.length() * Math.cos(step.heading()),
            step.length() * Math.sin(step.heading())));
    return new Move(step.time(), east, north);
  }

  /** The reported displacement from the end of the last step to a time, earlier or later. */
  Move until(double time) {
    double east = 0;
    double north = 0;
    for (int k = 0; k < recent.size(); k++) {
      Move move = recent.get(k);
      double period = k == 0 ? SLOWEST : Math.min(SLOWEST, move.time - recent.get(k - 1).time);
      double steps = period > 0 ? (time - move.time) / period : 0;
      // The next step is under way, until it is overdue.
      double ahead = k > 0 && k == recent.size() - 1 ? Math.max(0, Math.min(steps, 2 - steps)) : 0;
      double share = steps < 0 ? Math.max(-1, steps) : ahead;
      east += share * move.east;
      north += share * move.north;
    }
    return new Move(time, east, north);
  }

  private static double trespass(
      MotionLimits ground,
      @Nullable SignalModel map,
      int floor,
      double x,
      double y,
      double dx,
      double dy) {
    Storey storey = ground.plan().on(floor);
    if (storey.crossesWall(x, y, x + dx, y + dy)) {
      return TRESPASS;
    }
    if (storey.walkable(x + dx, y + dy) || surveyed(map, floor, x + dx, y + dy)) {
      return 0;
    }
    return storey.walkable(x, y) ? TRESPASS : TRESPASS_PER_METRE * Math.hypot(dx, dy);
  }

  /** The logarithm of the chance that a node is at a place, by the plan. */
  static double welcome(
      MotionLimits ground, @Nullable SignalModel map, int floor, double x, double y) {
    return ground.plan().on(floor).walkable(x, y) || surveyed(map, floor, x, y) ? 0 : TRESPASS;
  }

  private static boolean surveyed(@Nullable SignalModel map, int floor, double x, double y) {
    if (map == null) {
      return false;
    }
    int cell = map.lattice().cellAt(floor, x, y);
    return cell >= 0 && map.weakness(cell) < SURVEYED;
  }
}
