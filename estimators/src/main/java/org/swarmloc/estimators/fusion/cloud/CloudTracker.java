package org.swarmloc.estimators.fusion.cloud;

import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.swarmloc.estimators.fusion.cloud.state.SavedTracker;
import org.swarmloc.estimators.maps.radio.Gains;
import org.swarmloc.estimators.maps.radio.Likelihood;
import org.swarmloc.estimators.maps.radio.Scan;
import org.swarmloc.estimators.maps.radio.ScanGatherer;
import org.swarmloc.estimators.maps.radio.SignalModel;
import org.swarmloc.estimators.motion.deadreckoning.Step;
import org.swarmloc.estimators.motion.deadreckoning.Stride;
import org.swarmloc.protocol.Measurement;

/** Gathers a node's scans, and keeps a {@link Cloud} for as long as the node has use for one. */
public final class CloudTracker {
  /** In m²: a belief that is wider than this says less than one scan does. */
  private static final double VAGUE = 200;

  /** In seconds: a node whose last scan is older is no longer placed by signal strength. */
  private static final double SCAN_PATIENCE = 30;

  /**
   * Particles spread so fast that they forget a scan before its errors can be counted many times.
   * So scans count as if they were this many times further apart.
   */
  private static final double FORGETTING = 2;

  /** What the rest of the filter knows, for a cloud to start from. */
  public interface Origin {
    Optional<Blob> position(double time);

    /** Whether that is so good that a cloud would add nothing. */
    boolean held(double time);

    Stride stride();

    /** The time up to which steps tell all of the node's motion. */
    double reckonedUntil();
  }

  private final MotionLimits ground;
  private final Supplier<Optional<SignalModel>> map;
  private final Origin origin;
  private final long life;
  private final ScanGatherer gatherer;
  private final Gains gains;
  private double scanned;
  private @Nullable Cloud cloud;
  private @Nullable CloudSmoother hindsight;

  /** The cloud with the open scan taken in, worked out when first asked for. */
  private @Nullable Cloud preview;

  /**
   * Goes on from a saved state, or starts from an empty one.
   *
   * @throws IndexOutOfBoundsException if a part of the saved state is missing
   */
  public CloudTracker(
      MotionLimits ground,
      Supplier<Optional<SignalModel>> map,
      Origin origin,
      long life,
      SavedTracker saved) {
    this.ground = ground;
    this.map = map;
    this.origin = origin;
    this.life = life;
    gatherer = saved.hasGatherer() ? ScanGatherer.restore(saved.getGatherer()) : new ScanGatherer();
    gains = Gains.restore(saved.getGains());
    scanned = saved.hasScanned() ? saved.getScanned() : Double.NEGATIVE_INFINITY;
    cloud = saved.hasCloud() ? Cloud.restore(ground, saved.getCloud()) : null;
  }

  public SavedTracker save() {
    var saved =
        SavedTracker.newBuilder()
            .setGatherer(gatherer.save())
            .setGains(gains.save())
            .setScanned(scanned);
    return (cloud == null ? saved : saved.setCloud(cloud.save())).build();
  }

  /** Takes an rss row. False if there is no radio map, and no anchor to make one from. */
  public boolean hear(Measurement row) {
    if (map.get().isEmpty()) {
      return false;
    }
    changed();
    gatherer.add(row).ifPresent(this::take);
    return true;
  }

  /** To be called before a row of any type. Says whether that ended a scan. */
  public boolean reach(double time) {
    changed();
    Optional<Scan> scan = gatherer.due(time);
    scan.ifPresent(this::take);
    return scan.isPresent();
  }

  /** Whether scans are coming. */
  public boolean scanning(double time) {
    return time <= scanned + SCAN_PATIENCE;
  }

  /**
   * Takes a motion sensor's word, and any step.
   *
   * @param walled whether to start a cloud for the plan's sake, if there is none
   */
  public void reckon(double time, Optional<Step> step, boolean walled) {
    if (cloud != null) {
      changed();
      cloud.reckon(time, origin.reckonedUntil());
      if (step.isPresent()) {
        cloud.step(step.get(), scanning(time) ? map.get().orElse(null) : null);
      }
    } else if (walled && step.isPresent() && !origin.held(time)) {
      around(time).ifPresent(this::adopt);
    }
  }

  /** The cloud, for a caller that may change it. */
  public Optional<Cloud> cloud() {
    changed();
    return Optional.ofNullable(cloud);
  }

  /** The cloud as it would be if the open scan were complete. It must not be changed. */
  public Optional<Cloud> view() {
    if (preview == null) {
      Optional<Scan> open = gatherer.pending();
      preview = open.isEmpty() ? cloud : after(cloud == null ? null : cloud.copy(), open.get());
    }
    return Optional.ofNullable(preview);
  }

  public void drop() {
    changed();
    if (hindsight != null) {
      hindsight.end();
    }
    cloud = null;
  }

  /** Keeps that many seconds of the past, for {@link #smoothed}. */
  public void remember(double seconds) {
    if (hindsight == null) {
      hindsight = new CloudSmoother(ground, seconds);
      if (cloud != null) {
        cloud.tell(hindsight);
      }
    }
  }

  /** Empty if no cloud was alive at that time. */
  public Optional<Blob> smoothed(double time) {
    Optional<Blob> past = hindsight == null ? Optional.empty() : hindsight.at(time);
    if (past.isPresent() || (cloud != null && time < cloud.time())) {
      return past;
    }
    // The open scan may be later than that time, and may be the first.
    return view()
        .map(
            open -> {
              double later = Math.max(time, open.time());
              return open.estimate(later).moved(0, 0, ground.wander(later - time));
            });
  }

  private void take(Scan scan) {
    changed();
    Optional<SignalModel> model = map.get();
    if (model.isEmpty() || scan.readings().stream().noneMatch(r -> model.get().knows(r.source()))) {
      return;
    }
    scanned = scan.time();
    Cloud next = after(cloud, scan);
    if (cloud == null && next != null) {
      adopt(next);
    }
    (next == null ? origin.position(scan.time()) : Optional.of(next.solo(scan.heardAt())))
        .ifPresent(at -> gains.learn(model.get(), scan, at.floor(), at.x(), at.y()));
  }

  /** Gives a scan to a cloud, or starts one from it if that is of use. */
  private @Nullable Cloud after(@Nullable Cloud before, Scan scan) {
    SignalModel model = map.get().orElse(null);
    double time = scan.time();
    if (model == null || (before == null && origin.held(time))) {
      return before;
    }
    Likelihood likelihood = model.likelihood(scan.spaced(FORGETTING * scan.span()), gains);
    if (likelihood.known() == 0) {
      return before;
    }
    Cloud next = before != null ? before : around(time).orElse(null);
    if (next == null) {
      next = Cloud.from(ground, model, likelihood, time, origin.stride(), life);
      next.reckon(time, origin.reckonedUntil());
    } else {
      next.hear(time, scan.heardAt(), model, likelihood, origin.stride());
    }
    return next;
  }

  private Optional<Cloud> around(double time) {
    Optional<Cloud> drawn =
        origin
            .position(time)
            .filter(start -> start.trace() < VAGUE)
            .map(start -> Cloud.around(ground, start, time, origin.stride(), life));
    drawn.ifPresent(fresh -> fresh.reckon(time, origin.reckonedUntil()));
    return drawn;
  }

  private void adopt(Cloud fresh) {
    changed();
    cloud = fresh;
    if (hindsight != null) {
      fresh.tell(hindsight);
    }
  }

  private void changed() {
    preview = null;
    if (hindsight != null) {
      hindsight.changed();
    }
  }
}
