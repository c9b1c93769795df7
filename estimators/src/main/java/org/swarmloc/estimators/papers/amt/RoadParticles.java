package org.swarmloc.estimators.papers.amt;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.swarmloc.estimators.maps.cells.Moments;
import org.swarmloc.estimators.maps.cells.TravelMode;
import org.swarmloc.estimators.maps.cells.Traveller;
import org.swarmloc.estimators.maps.cells.TravellerCloud;
import org.swarmloc.estimators.maps.cells.Whereabouts;
import org.swarmloc.estimators.maps.cells.state.SavedSubscriber;
import org.swarmloc.estimators.maps.roads.Mode;
import org.swarmloc.estimators.maps.roads.RoadNetwork;

/** The particle filter of 6.5.5: particles on the roads, weighed by the temporary estimations. */
final class RoadParticles implements Method {
  private static final int PARTICLES = 2000;

  /** In an estimation's deviations: how far particles start from it, and when they are lost. */
  private static final double START = 3;

  private static final double LOST = 8;

  /** In seconds: after a longer gap, the phone may be anywhere. */
  private static final double LONGEST_GAP = 600;

  private final Optional<RoadNetwork> roads;
  private final Overlap overlap;
  private final long seed;
  private @Nullable TravellerCloud crowd;

  /** The last report that was tried out, with what came of it. */
  private @Nullable Report tried;

  private @Nullable TravellerCloud outcome;

  RoadParticles(Optional<RoadNetwork> roads, SavedSubscriber saved) {
    this.roads = roads;
    overlap = new Overlap(roads.map(RoadGrid::new));
    seed = saved.getCrowd().getRandom();
    crowd = saved.hasLast() ? TravellerCloud.restore(saved.getCrowd(), roads) : null;
  }

  @Override
  public void save(SavedSubscriber.Builder saved) {
    if (crowd == null) {
      saved.getCrowdBuilder().setRandom(seed);
    } else {
      saved.setCrowd(crowd.save());
    }
  }

  @Override
  public Whereabouts tryOut(Report report, Mode mode) {
    if (outcome == null || !report.equals(tried)) {
      tried = report;
      outcome = next(overlap.estimate(report), TravelMode.of(mode));
    }
    return Moments.of(outcome).place();
  }

  @Override
  public Whereabouts take(Report report, Mode mode) {
    Whereabouts now = tryOut(report, mode);
    crowd = outcome;
    return now;
  }

  private TravellerCloud next(Whereabouts estimation, TravelMode gait) {
    double sigma = Math.sqrt(estimation.variance());
    TravellerCloud next =
        Optional.ofNullable(crowd)
            .filter(last -> estimation.time() - last.time() <= LONGEST_GAP)
            .map(last -> moved(last.copy(), estimation.time(), gait))
            .filter(it -> it.mean(one -> miss(one, estimation)) < LOST * sigma)
            .orElseGet(() -> around(estimation, START * sigma, gait));
    next.weigh(one -> -Math.pow(miss(one, estimation) / sigma, 2) / 2);
    return next;
  }

  private static TravellerCloud moved(TravellerCloud moving, double time, TravelMode gait) {
    double seconds = time - moving.time();
    if (moving.isThin()) {
      moving.resample(PARTICLES);
    }
    moving.advance(
        time,
        one -> {
          if (one.gait() != gait) {
            one.adopt(gait, moving.roads(), moving.random());
          }
          one.move(seconds, moving.roads(), moving.random());
        });
    return moving;
  }

  private TravellerCloud around(Whereabouts estimation, double reach, TravelMode gait) {
    var fresh = new TravellerCloud(PARTICLES, estimation.time(), roads, seed);
    fresh.scatter(estimation.x(), estimation.y(), reach);
    fresh.forEach(one -> one.adopt(gait, fresh.roads(), fresh.random()));
    return fresh;
  }

  private static double miss(Traveller one, Whereabouts estimation) {
    return estimation.distance(one.x(), one.y());
  }
}
