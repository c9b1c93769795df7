package org.swarmloc.estimators.fusion.cloud;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.swarmloc.estimators.fusion.cloud.state.SavedCloud;
import org.swarmloc.estimators.fusion.cloud.state.SavedRing.Kind;
import org.swarmloc.estimators.maps.radio.Likelihood;
import org.swarmloc.estimators.maps.radio.Place;
import org.swarmloc.estimators.maps.radio.SignalModel;
import org.swarmloc.estimators.motion.deadreckoning.Step;
import org.swarmloc.estimators.motion.deadreckoning.Stride;
import org.swarmloc.estimators.particles.SplitMix;

/** A particle belief, with the ranges that are laid over it. */
public final class Cloud {
  /** Particles are resampled once they are worth less than this share of their number. */
  private static final double DEPLETED = 0.5;

  /** The node is lost once "anywhere" has explained its scans better by this logarithm. */
  private static final double LOST = 4;

  /** Cells at which that is tried. A small sample is noisy, but it is another for each scan. */
  private static final int PROBES = 400;

  /** In m² on each axis: no estimate is surer than a body is wide. */
  static final double GIRTH = 0.2 * 0.2;

  /** In seconds: about how long a step takes. */
  private static final double STEP_TIME = 0.5;

  /** In seconds: a barometer that has been silent for longer may have missed a climb. */
  private static final double BAROMETER_PATIENCE = 30;

  /** A peer that may be echoing this node is heeded only if its variance is under this share. */
  private static final double ECHO = 0.5;

  /**
   * A radio map's error comes back with every scan, and never averages away. These factors on the
   * particles' covariance stand for it: steps remember many scans, and roaming only a few.
   */
  private static final double STEPPING_WIDENING = 2.4;

  private static final double ROAMING_WIDENING = 1.4;

  /**
   * The covariance doubles when the map leaves this share of a scan unexplained. The node has then
   * left the survey, and the particles gather at the surveyed place that is least unlike its own.
   */
  private static final double UNFAMILIAR = 0.2;

  private final MotionLimits ground;
  private final Particles particles;
  private final CloudStepMotion walking;
  private final Rings rings;
  private final SplitMix random;
  private double time;
  private double suspicion;
  private double reckonedUntil;
  private double sounded;

  /** For the radio map's error; 1 until the first scan. */
  private double widening;

  /** Of the radio map, where the last scan was heard. */
  private double weakness;

  /** What follows from the state, worked out when first asked for. */
  private @Nullable Drift drift;

  private @Nullable Blob alone;
  private @Nullable Blob together;
  private @Nullable CloudSmoother hindsight;

  /** The particles' mean velocity, mean pace, and stride. */
  private record Drift(double vx, double vy, double pace, Stride stride) {}

  private Cloud(MotionLimits ground, Particles particles, SavedCloud saved) {
    this.ground = ground;
    this.particles = particles;
    walking = new CloudStepMotion(saved.getStepsList());
    rings = new Rings(saved.getRingsList());
    random = new SplitMix(saved.getRandom());
    time = saved.getTime();
    suspicion = saved.getSuspicion();
    reckonedUntil = saved.getReckonedUntil();
    sounded = saved.getSounded();
    widening = Math.max(1, saved.getWidening());
    weakness = saved.getWeakness();
  }

  /**
   * Goes on from what {@link #save} gave.
   *
   * @throws IndexOutOfBoundsException if a part is missing
   */
  public static Cloud restore(MotionLimits ground, SavedCloud saved) {
    return new Cloud(ground, new Particles(saved), saved);
  }

  /** Drawn from a Gaussian. */
  public static Cloud around(
      MotionLimits ground, Blob start, double time, Stride stride, long seed) {
    Cloud cloud = blank(ground, start.x(), start.y(), time, seed);
    Particles p = cloud.particles;
    double a = Math.sqrt(start.xx());
    double b = start.xy() / a;
    double c = Math.sqrt(Math.max(0, start.yy() - b * b));
    for (int i = 0; i < Particles.COUNT; i++) {
      double first = cloud.random.nextGaussian();
      double y = start.y() + b * first + c * cloud.random.nextGaussian();
      cloud.seat(i, start.floor(), start.x() + a * first, y, stride, null);
    }
    p.resample(cloud.random);
    return cloud;
  }

  /** Drawn from a first scan. */
  public static Cloud from(
      MotionLimits ground,
      SignalModel map,
      Likelihood scan,
      double time,
      Stride stride,
      long seed) {
    int best = scan.best();
    Cloud cloud = blank(ground, map.lattice().x(best), map.lattice().y(best), time, seed);
    cloud.widening = ROAMING_WIDENING;
    cloud.weakness = map.weakness(best);
    cloud.scatter(1, map, scan, stride);
    cloud.widening *= unfamiliarity(scan, map.lattice().place(best));
    return cloud;
  }

  private static Cloud blank(MotionLimits ground, double x, double y, double time, long seed) {
    var saved =
        SavedCloud.newBuilder()
            .setTime(time)
            .setRandom(new SplitMix(seed ^ Double.doubleToLongBits(time)).nextLong())
            .setReckonedUntil(Double.NEGATIVE_INFINITY)
            .setSounded(Double.NEGATIVE_INFINITY);
    return new Cloud(ground, new Particles(x, y), saved.build());
  }

  public SavedCloud save() {
    return save(particles.save());
  }

  private SavedCloud save(SavedCloud.Builder saved) {
    return saved
        .setRandom(random.state())
        .setTime(time)
        .setSuspicion(suspicion)
        .addAllRings(rings.save())
        .addAllSteps(walking.save())
        .setReckonedUntil(reckonedUntil)
        .setSounded(sounded)
        .setWidening(widening)
        .setWeakness(weakness)
        .build();
  }

  /** One that can be changed without changing this. */
  public Cloud copy() {
    return new Cloud(ground, new Particles(particles), save(SavedCloud.newBuilder()));
  }

  /** From now on, tells a smoother of its past. */
  public void tell(CloudSmoother listener) {
    hindsight = listener;
    listener.begin(this);
  }

  /** Steps tell all of the node's motion from now until the given time. */
  public void reckon(double now, double until) {
    if (until > now && reckonedUntil < now) {
      advance(now - STEP_TIME);
    }
    reckonedUntil = until;
  }

  public void step(Step step, @Nullable SignalModel map) {
    advance(step.time());
    CloudStepMotion.Move move = walking.step(particles, ground, step, map, random);
    rings.move(time, move.east(), move.north(), 0);
    changed();
  }

  /** Takes a barometer's word that the node has risen by so many metres, or not at all. */
  public void climb(double at, double metres) {
    sounded = at;
    if (metres != 0) {
      advance(at);
      FloorChanges.climb(particles, ground, metres, random);
      changed();
    }
  }

  /** Draws the stride anew, as headings now count from another direction. */
  public void reorient(Stride stride) {
    for (int i = 0; i < Particles.COUNT; i++) {
      CloudStepMotion.guess(particles, i, stride, random);
    }
    changed();
  }

  /**
   * Weighs the particles by a scan.
   *
   * @param heard when its readings were taken, which may be before it was reported
   * @param stride for fresh particles, should the node turn out to be lost
   */
  public void hear(double at, double heard, SignalModel map, Likelihood scan, Stride stride) {
    advance(at);
    Particles p = particles;
    CloudStepMotion.Move back = walking.until(heard);
    double seconds = heard > reckonedUntil ? heard - time : 0;
    widening = at > reckonedUntil ? ROAMING_WIDENING : STEPPING_WIDENING;
    p.rescale();
    for (int i = 0; i < Particles.COUNT; i++) {
      double x = p.x(i) + seconds * p.vx[i];
      double y = p.y(i) + seconds * p.vy[i];
      if (back.east() != 0 || back.north() != 0) {
        double cos = p.scale[i] * Math.cos(p.bias[i]);
        double sin = p.scale[i] * Math.sin(p.bias[i]);
        x += cos * back.east() - sin * back.north();
        y += sin * back.east() + cos * back.north();
      }
      p.weigh(i, scan.at(p.floor(i), x, y));
    }
    // Page's cumulative sum: it finds the start of a run of scans that fit better elsewhere.
    suspicion = Math.max(0, suspicion + anywhere(map, scan) - p.rescale());
    if (suspicion > LOST) {
      suspicion = 0;
      p.resample(random);
      scatter(2, map, scan, stride);
    }
    widening *= unfamiliarity(scan, p.heaviest());
    Blob now = p.blob(p.weights());
    int cell = map.lattice().cellAt(now.floor(), now.x(), now.y());
    weakness = cell < 0 ? 1 : map.weakness(cell);
    changed();
  }

  private static double unfamiliarity(Likelihood scan, Place at) {
    double ratio = scan.unexplained(at.floor(), at.x(), at.y()) / UNFAMILIAR;
    return 1 + ratio * ratio;
  }

  /** The share of the particles' weight that is on a floor. */
  public double probability(int floor) {
    return particles.shareOn(floor);
  }

  /** Weighs the particles by a position from outside. */
  public void fix(double at, double x, double y, double variance) {
    advance(at);
    particles.weighAround(x, y, variance);
    changed();
  }

  /** Takes a range, and says whether it was of use. */
  public boolean range(Ring ring) {
    if (ring.kind() == Kind.BORROWED
        && ring.centre().trace() > ECHO * under(r -> r.kind() != Kind.BORROWED).trace()) {
      return false;
    }
    if (ring.time() > Math.max(time + STEP_TIME, reckonedUntil)) {
      advance(ring.time());
    }
    // The ring is kept as it would have been at the particles' own moment.
    Blob lead = ahead(new Blob(0, 0, 0, 0, 0, 0), ring.time());
    rings.add(ring.about(ring.centre().moved(-lead.x(), -lead.y(), lead.xx() - GIRTH)), particles);
    together = null;
    if (ring.kind() == Kind.ANCHOR) {
      changed();
    }
    return true;
  }

  /** From all that is known. */
  public Blob estimate(double at) {
    if (together == null) {
      together = under(ring -> true);
    }
    return ahead(together, at);
  }

  /** From all but what a peer has said itself. */
  public Blob estimateWithout(String peer, double at) {
    return ahead(under(ring -> !ring.radio().equals(peer)), at);
  }

  /** From the node's own sensors and anchors alone. */
  public Blob solo(double at) {
    return ahead(under(ring -> ring.kind() == Kind.ANCHOR), at);
  }

  public Stride stride() {
    return drift().stride;
  }

  /** Forgets how sure it was: a saved life may have missed some of its own motion. */
  public void loosen(long seed) {
    var fresh = new SplitMix(seed);
    double spread = Math.sqrt(solo(time).trace() / 2);
    for (int i = 0; i < Particles.COUNT; i++) {
      double x = particles.x(i) + spread * fresh.nextGaussian();
      particles.put(i, x, particles.y(i) + spread * fresh.nextGaussian());
    }
    changed();
  }

  Particles particles() {
    return particles;
  }

  double time() {
    return time;
  }

  List<Ring> rings() {
    return rings.select(ring -> true);
  }

  /** The variance on each axis of the motion that no sensor measures, from now to a later time. */
  double wander(double at) {
    double seconds = at - Math.max(time, reckonedUntil);
    return seconds > 0 ? CloudFreeMotion.wander(ground, weakness, drift().pace, seconds) : 0;
  }

  private Blob under(Predicate<Ring> wanted) {
    if (alone == null) {
      alone = particles.blob(particles.weights());
    }
    return Rings.lay(rings.select(wanted), particles, alone).times(widening);
  }

  double widening() {
    return widening;
  }

  private Blob ahead(Blob blob, double at) {
    Drift now = drift();
    CloudStepMotion.Move move = walking.until(at);
    Stride stride = now.stride;
    double reach = ground.reach(Math.max(0, at - Math.max(time, reckonedUntil)));
    return blob.moved(
        reach * now.vx + stride.along() * move.east() - stride.left() * move.north(),
        reach * now.vy + stride.left() * move.east() + stride.along() * move.north(),
        GIRTH + wander(at));
  }

  private Drift drift() {
    if (drift == null) {
      Particles p = particles;
      drift = new Drift(p.mean(p.vx), p.mean(p.vy), p.mean(p.pace), CloudStepMotion.stride(p));
    }
    return drift;
  }

  private void advance(double to) {
    if (to <= time) {
      return;
    }
    if (hindsight != null) {
      hindsight.before(to);
    }
    if (particles.worth() < DEPLETED * Particles.COUNT) {
      particles.resample(random);
      changed();
    }
    double reckoned = Math.max(time, Math.min(to, reckonedUntil));
    if (to > reckoned) {
      double reach = ground.reach(to - reckoned);
      rings.move(to, reach * drift().vx, reach * drift().vy, wander(to));
      CloudFreeMotion.roam(particles, ground, weakness, to - reckoned, random);
    } else {
      rings.move(to, 0, 0, 0);
      CloudFreeMotion.stand(particles, ground, to - time, random);
    }
    FloorChanges.chance(particles, ground, to - time, to < sounded + BAROMETER_PATIENCE, random);
    time = to;
    changed();
  }

  /** The logarithm of a scan's mean likelihood over the map, from an even sample of its cells. */
  private double anywhere(SignalModel map, Likelihood scan) {
    int cells = map.lattice().size();
    int probes = Math.min(PROBES, cells);
    double offset = random.nextDouble();
    var values = new double[probes];
    Arrays.setAll(values, k -> scan.atCell((int) ((k + offset) * cells / probes) % cells));
    double peak = Arrays.stream(values).max().orElse(0);
    return peak + Math.log(Arrays.stream(values).map(v -> Math.exp(v - peak)).sum() / probes);
  }

  /** Draws every so-manyth particle anew from a scan. */
  private void scatter(int every, SignalModel map, Likelihood scan, Stride stride) {
    for (int i = 0; i < Particles.COUNT; i += every) {
      Place place = scan.sample(random);
      seat(i, place.floor(), place.x(), place.y(), stride, map);
    }
  }

  private void seat(
      int i, int floor, double x, double y, Stride stride, @Nullable SignalModel map) {
    particles.put(i, x, y);
    particles.floor[i] = floor;
    particles.rise[i] = 0;
    particles.weigh(i, CloudStepMotion.welcome(ground, map, floor, x, y));
    CloudStepMotion.guess(particles, i, stride, random);
    CloudFreeMotion.setOff(particles, i, ground, random);
  }

  private void changed() {
    drift = null;
    alone = null;
    together = null;
  }
}
