package org.swarmloc.estimators.sensors.cell;

import java.util.Optional;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.swarmloc.estimators.maps.cells.CellReading;
import org.swarmloc.estimators.maps.cells.Moments;
import org.swarmloc.estimators.maps.cells.TravelMode;
import org.swarmloc.estimators.maps.cells.Traveller;
import org.swarmloc.estimators.maps.cells.TravellerCloud;
import org.swarmloc.estimators.maps.cells.Whereabouts;
import org.swarmloc.estimators.maps.cells.state.SavedTracker;
import org.swarmloc.estimators.maps.roads.RoadNetwork;
import org.swarmloc.estimators.site.Position;
import org.swarmloc.protocol.Measurement;

/**
 * Follows a node by its cell rows, with particles that keep to the roads. Each has a gait of its
 * own, so the mode of transport is weighed with the position, and its own idea of the phone's gain.
 */
final class CellTracker {
  private static final int PARTICLES = 1000;

  /** A first hearing rules out most places, so this many are tried. */
  private static final int CANDIDATES = 10 * PARTICLES;

  /** In seconds: particles move no more often; and after a longer gap they begin afresh. */
  private static final double LEAST_STEP = 1;

  static final double LONGEST_GAP = 600;

  /** A hearing that fits worse than this is a miss, and so many in a row overrule the belief. */
  private static final double MISS = 0.005;

  private static final int OVERRULING = 3;

  /** In dB²: of a phone's gain, with its pocket and its walls; and what a second adds to that. */
  private static final double GAIN_VARIANCE = 12 * 12;

  private static final double GAIN_DRIFT = 0.05;

  /** In deviations: a level that is farther off counts as no farther. */
  private static final double WILD_LEVEL = 3;

  /** How much a level counts: the cells of one mast, which are heard together, share a shadow. */
  private static final double SHARED = 0.5;

  /**
   * Every so many seconds a particle is moved by so many metres, or a street could lose them all.
   */
  private static final double STRAY_EVERY = 100;

  private static final double STRAY = 50;

  /** In m² on each axis for each metre walked: a compass is off in the same way for long. */
  private static final double SLIP = 2;

  /** In seconds: for this long after a step, the node is on foot and its steps tell its way. */
  private static final double ON_FOOT = 10;

  /** Of the pace with which a particle takes over from a better sensor, as a share. */
  private static final double PACE_DOUBT = 0.2;

  private final ModePrior habits;
  private final Novelty novelty;
  private TravellerCloud crowd;
  private double gainVariance;
  private int misses;
  private double stepped;

  /** The sum of the steps since the particles last moved. */
  private Position walked;

  private @Nullable Moments present;
  private @Nullable MomentSmoother past;

  private CellTracker(ModePrior habits, TravellerCloud crowd, SavedTracker saved) {
    this.habits = habits;
    this.crowd = crowd;
    novelty = new Novelty(saved);
    gainVariance = saved.hasCrowd() ? saved.getGainVariance() : GAIN_VARIANCE;
    misses = saved.getMisses();
    stepped = saved.hasStepped() ? saved.getStepped() : Double.NEGATIVE_INFINITY;
    walked = new Position(saved.getWalkedEast(), saved.getWalkedNorth());
  }

  static CellTracker restore(ModePrior habits, Optional<RoadNetwork> roads, SavedTracker saved) {
    return new CellTracker(habits, TravellerCloud.restore(saved.getCrowd(), roads), saved);
  }

  /** From nothing but its first hearing, which it takes. */
  static CellTracker of(
      CellReading first, ModePrior habits, Optional<RoadNetwork> roads, long seed) {
    var tracker =
        new CellTracker(
            habits,
            new TravellerCloud(1, first.time() - LEAST_STEP, roads, seed),
            SavedTracker.getDefaultInstance());
    tracker.begin(first);
    return tracker;
  }

  /** From where a better sensor left off. */
  static CellTracker after(
      LastKnownPlace last, ModePrior habits, Optional<RoadNetwork> roads, long seed) {
    var crowd = new TravellerCloud(PARTICLES, last.time(), roads, seed);
    RandomGenerator random = crowd.random();
    double sigma = Math.sqrt(last.place().variance());
    crowd.forEach(
        one -> {
          one.place(
              last.place().x() + sigma * random.nextGaussian(),
              last.place().y() + sigma * random.nextGaussian(),
              last.speed() > 0
                  ? Math.atan2(last.north(), last.east())
                  : random.nextDouble(2 * Math.PI));
          one.adopt(habits.at(last.speed(), random), crowd.roads(), random);
          one.keepUp(
              last.speed() * Math.abs(1 + PACE_DOUBT * random.nextGaussian()), crowd.roads());
        });
    return new CellTracker(habits, crowd, SavedTracker.getDefaultInstance());
  }

  SavedTracker save() {
    var saved = SavedTracker.newBuilder().setCrowd(crowd.save()).setGainVariance(gainVariance);
    novelty.save(saved.setMisses(misses).setStepped(stepped));
    return saved.setWalkedEast(walked.x()).setWalkedNorth(walked.y()).build();
  }

  void remember(double seconds) {
    past = new MomentSmoother(seconds + LEAST_STEP);
  }

  double time() {
    return crowd.time();
  }

  /** False if the row fits nowhere that the node may be. */
  boolean hear(CellReading heard) {
    if (heard.time() - crowd.time() > LONGEST_GAP) {
      begin(heard);
      return true;
    }
    reach(heard.time());
    var model = new Propagation(heard);
    if (crowd.mean(one -> model.fit(one.x(), one.y())) < MISS) {
      if (++misses < OVERRULING) {
        return false;
      }
      begin(heard);
      return true;
    }
    // A neighbour fits almost anywhere, and so does not bear the belief out.
    misses = heard.serves() || !heard.row().getCell().hasServing() ? 0 : misses;
    weigh(model);
    return true;
  }

  void step(double time, Measurement.Step step) {
    walked =
        new Position(
            walked.x() + step.getLength() * Math.cos(step.getHeading()),
            walked.y() + step.getLength() * Math.sin(step.getHeading()));
    if (time - crowd.time() > ON_FOOT) {
      reach(Math.min(time - LEAST_STEP, crowd.time() + LONGEST_GAP));
    }
    stepped = time;
    reach(time);
  }

  Whereabouts estimate(double time) {
    return present().predicted(time);
  }

  /** Empty if that time is not remembered. */
  Optional<Whereabouts> smoothed(double time) {
    return time >= crowd.time()
        ? Optional.of(estimate(time))
        : Optional.ofNullable(past).flatMap(it -> it.at(time, present()));
  }

  /** Ends it with the word of a better sensor, which its past then gains from. */
  Optional<Stretch.Past> end(Whereabouts known) {
    if (past == null) {
      return Optional.empty();
    }
    if (known.time() - crowd.time() <= LONGEST_GAP) {
      reach(known.time());
    }
    MomentSmoother whole = past;
    whole.reconsider();
    Moments last = present().given(known);
    return Optional.of(
        time -> time >= last.time() ? Optional.of(last.predicted(time)) : whole.at(time, last));
  }

  private Moments present() {
    if (present == null) {
      present = Moments.of(crowd);
    }
    return present;
  }

  private void changed() {
    present = null;
    if (past != null) {
      past.reconsider();
    }
  }

  private void begin(CellReading heard) {
    if (past != null) {
      past.cut(present());
    }
    double time = Math.max(heard.time(), Math.nextUp(crowd.time()));
    var fresh =
        new TravellerCloud(
            CANDIDATES, time, Optional.ofNullable(crowd.roads()), crowd.random().nextLong());
    var model = new Propagation(heard);
    fresh.scatter(heard.sector().mast().x(), heard.sector().mast().y(), model.farthest());
    crowd = fresh;
    misses = 0;
    gainVariance = GAIN_VARIANCE;
    walked = new Position(0, 0);
    novelty.forget();
    weigh(model);
    fresh.resample(PARTICLES);
    fresh.forEach(one -> one.adopt(habits.any(fresh.random()), fresh.roads(), fresh.random()));
    changed();
  }

  private void weigh(Propagation model) {
    CellReading heard = model.heard();
    String cell = heard.sector().id();
    double share =
        novelty.count(cell + (heard.isTimed() ? " timed" : " heard"), model.persistence());
    if (share > 0) {
      crowd.weigh(one -> share * Math.log(model.fit(one.x(), one.y()) + MISS / 10));
      changed();
    }
    double levelShare = heard.hasLevel() ? SHARED * novelty.count(cell, model.persistence()) : 0;
    if (levelShare > 0) {
      weighLevel(model, model.levelVariance() / levelShare);
      changed();
    }
  }

  /** The gain is linear and Gaussian for each particle, so a Kalman filter takes it. */
  private void weighLevel(Propagation model, double noise) {
    double variance = gainVariance + noise;
    double widest = WILD_LEVEL * Math.sqrt(variance);
    double gain = gainVariance / variance;
    crowd.weigh(
        one -> {
          double innovation = model.heard().level() - model.level(one.x(), one.y()) - one.gain();
          double held = Math.max(-widest, Math.min(widest, innovation));
          one.addGain(gain * held);
          return -held * held / (2 * variance);
        });
    gainVariance *= 1 - gain;
  }

  private void reach(double time) {
    double seconds = time - crowd.time();
    if (seconds < LEAST_STEP) {
      return;
    }
    if (crowd.isThin()) {
      crowd.resample(PARTICLES);
    }
    double from = crowd.time();
    double[] before = past == null ? new double[0] : crowd.states();
    boolean onFoot = time - stepped < ON_FOOT;
    double change = ModePrior.change(seconds);
    crowd.advance(time, onFoot ? this::walk : one -> roam(one, seconds, change));
    novelty.travel(seconds, onFoot ? Math.hypot(walked.x(), walked.y()) / seconds : crowd.speed());
    walked = onFoot ? new Position(0, 0) : walked;
    gainVariance = Math.min(GAIN_VARIANCE, gainVariance + GAIN_DRIFT * seconds);
    changed();
    if (past != null) {
      double[] weights = crowd.weights();
      double[] after = crowd.states();
      past.moved(
          Moments.of(from, weights, before),
          Moments.of(time, weights, after),
          Moments.covariance(weights, before, after));
    }
  }

  private void roam(Traveller one, double seconds, double change) {
    RandomGenerator random = crowd.random();
    double left = seconds;
    if (random.nextDouble() < change) {
      left = random.nextDouble() * seconds;
      one.move(seconds - left, crowd.roads(), random);
      one.adopt(habits.any(random), crowd.roads(), random);
    }
    one.move(left, crowd.roads(), random);
    if (random.nextDouble() < -Math.expm1(-seconds / STRAY_EVERY)) {
      one.stray(STRAY, crowd.roads(), random);
    }
  }

  private void walk(Traveller one) {
    RandomGenerator random = crowd.random();
    double slip = Math.sqrt(SLIP * Math.hypot(walked.x(), walked.y()));
    one.halt(TravelMode.WALK);
    one.shift(walked.x() + slip * random.nextGaussian(), walked.y() + slip * random.nextGaussian());
  }
}
