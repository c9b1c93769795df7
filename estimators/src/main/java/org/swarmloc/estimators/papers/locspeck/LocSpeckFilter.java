package org.swarmloc.estimators.papers.locspeck;

import com.google.protobuf.ByteString;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import org.jspecify.annotations.Nullable;
import org.swarmloc.estimators.Filter;
import org.swarmloc.estimators.maps.plan.Walkways;
import org.swarmloc.estimators.maps.radio.Scan;
import org.swarmloc.estimators.maps.radio.ScanGatherer;
import org.swarmloc.estimators.maps.radio.SignalModel;
import org.swarmloc.estimators.motion.deadreckoning.Pedometer;
import org.swarmloc.estimators.motion.deadreckoning.Step;
import org.swarmloc.estimators.papers.locspeck.state.LocSpeckState;
import org.swarmloc.estimators.particles.SplitMix;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.AnchorSummary;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.PeerRange;
import org.swarmloc.protocol.PeerSummary;

/**
 * The Rao-Blackwellised particle filter of Sakr, Masiero and El-Sheimy (2019), section 3: particles
 * for this node, and a Gaussian for the peer that is conditioned on each of them.
 */
final class LocSpeckFilter implements Filter {
  /** Seconds. Odometry comes at least once a second; after this the random walk takes over. */
  private static final double ODOMETRY_TIMEOUT = 2;

  /** Seconds. A row that is older than the particles by more than this is of another place. */
  private static final double MAX_LATENESS = 1;

  /** Seconds between checkpoints, and so the most that a resumed filter has missed. */
  private static final double CHECKPOINT_AGE = 5;

  /** Metres, for a fix that states none: between a surveyed mark and a phone's GNSS. */
  private static final double DEFAULT_FIX_SIGMA = 2;

  /** Metres. Keeps the likelihood finite for a fix that claims no error at all. */
  private static final double MIN_FIX_SIGMA = 1e-3;

  /** Radians: a heading set by eye or by compass is good to about five degrees. */
  private static final double FIX_HEADING_SIGMA = 0.1;

  /** Standard deviations. Gaussian noise exceeds this once in 16,000 ranges. */
  private static final double GATE = 4;

  /** The weight of the latest range in the share of misses, which so spans about twenty. */
  private static final double MISS_WEIGHT = 0.05;

  /** A cloud on a mirror solution misses only one of three anchors, so this is under a third. */
  private static final double LOST_MISS_SHARE = 0.25;

  /** rad². A node that has lost track keeps little of its heading. */
  private static final double LOST_HEADING_VARIANCE = 1;

  private final Site site;
  private final String node;
  private final LocSpeckFactory settings;
  private final int count;
  private final Walkways plan;
  private final Pedometer pedometer;
  private final ScanGatherer scans;
  private final double diffusion;
  private final SplitMix random;
  private final LocSpeckLinks links;
  private @Nullable LocSpeckParticles cloud;
  private int floor;
  private double time;
  private double odometryTime;
  private double odometrySpeed;
  private double missShare;
  private double stepHeading;

  LocSpeckFilter(Site site, LocSpeckFactory settings, LocSpeckState state) {
    this.site = site;
    this.settings = settings;
    count = settings.particles();
    plan = Walkways.of(site);
    pedometer = new Pedometer(state.getPedometer());
    scans = ScanGatherer.restore(state.getScan());
    stepHeading = state.getStepHeading();
    node = state.getNode();
    diffusion = LocSpeckMotion.diffusion(site.profile(node).kind());
    random = new SplitMix(state.getRandom());
    links = new LocSpeckLinks(state.getLinksList());
    cloud = state.getXCount() == 0 ? null : LocSpeckParticles.of(state);
    floor = state.getFloor();
    time = state.getTime();
    odometryTime = state.getOdometryTime();
    odometrySpeed = state.getOdometrySpeed();
    missShare = state.getMissShare();
  }

  @Override
  public Outcome update(Measurement row) {
    boolean supported =
        switch (row.getTypeCase()) {
          case ODOMETRY, STEP, IMU -> true;
          case FIX -> row.getFix().hasX() && row.getFix().hasY();
          case RSS -> map().filter(map -> map.knows(row.getRss().getPeer())).isPresent();
          default -> false;
        };
    if (!supported) {
      return Outcome.UNSUPPORTED;
    }
    if (isLate(row)) {
      return Outcome.LATE;
    }
    (row.hasRss() ? scans.add(row) : scans.due(row.getTime())).ifPresent(this::hear);
    return switch (row.getTypeCase()) {
      case ODOMETRY -> drive(row);
      case FIX -> fix(row);
      case RSS -> Outcome.USED;
      default -> walk(row);
    };
  }

  @Override
  public Outcome rangeToAnchor(Measurement row, AnchorSummary anchor) {
    if (isLate(row)) {
      return Outcome.LATE;
    }
    walkTo(row.getTime());
    if (cloud == null) {
      floor = anchor.getFloor();
    }
    var place = Gaussian.round(anchor.getX(), anchor.getY(), 0);
    double rise = anchor.hasZ() ? anchor.getZ() - height() : 0;
    if (cloud == null) {
      cloud = FirstCloud.ring(place, row.getRange(), rise, count, random);
      return Outcome.USED;
    }
    return weigh(
        cloud, new LocSpeckRangeUpdate(row.getRange(), rise, PeerConditional.independent(place)));
  }

  @Override
  public PeerSummary summarize(PeerRange range) {
    var summary = PeerSummary.newBuilder().setZ(height());
    estimate(range.getRow().getTime()).ifPresent(summary::setEstimate);
    return summary.build();
  }

  /** Algorithm 1. */
  @Override
  public Outcome fuse(PeerRange range, PeerSummary summary) {
    Measurement row = range.getRow();
    if (isLate(row)) {
      return Outcome.LATE;
    }
    if (!summary.hasEstimate()) {
      return Outcome.UNPLACED;
    }
    walkTo(row.getTime());
    String id = row.getNode().equals(node) ? row.getRange().getPeer() : row.getNode();
    Gaussian peer = Gaussian.of(summary.getEstimate());
    if (cloud == null) {
      floor = summary.getEstimate().getFloor();
      cloud = FirstCloud.ring(peer, row.getRange(), summary.getZ() - height(), count, random);
      // The ring is the peer's position plus a step of its own, so it shares all of the peer's
      // error.
      links.put(id, new LocSpeckLink(peer.covariance(), peer.spread()));
      return Outcome.USED;
    }
    LocSpeckParticles particles = cloud;
    PeerConditional conditional = links.condition(id, particles.moments(), peer);
    var update = new LocSpeckRangeUpdate(row.getRange(), summary.getZ() - height(), conditional);
    Outcome outcome = weigh(particles, update);
    if (outcome == Outcome.USED) {
      links.put(id, update.link(particles));
    }
    return outcome;
  }

  @Override
  public Optional<Estimate> estimate(double at) {
    if (cloud == null) {
      return Optional.empty();
    }
    double unreported = odometrySpeed * Math.max(0, Math.min(at - odometryTime, ODOMETRY_TIMEOUT));
    Gaussian belief = cloud.moments().widened(walkVariance(at) + unreported * unreported / 2);
    return Optional.of(
        Estimate.newBuilder()
            .setTime(at)
            .setNode(node)
            .setFloor(floor)
            .setX(belief.x())
            .setY(belief.y())
            .setCovXx(belief.xx())
            .setCovXy(belief.xy())
            .setCovYy(belief.yy())
            .build());
  }

  @Override
  public ByteString save() {
    var state =
        LocSpeckFactory.header(node)
            .setFloor(floor)
            .setTime(time)
            .setOdometryTime(odometryTime)
            .setOdometrySpeed(odometrySpeed)
            .setMissShare(missShare)
            .setPedometer(pedometer.save())
            .setStepHeading(stepHeading)
            .setScan(scans.save())
            .setRandom(random.state());
    if (cloud != null) {
      cloud.saveTo(state);
    }
    links.saveTo(state);
    return state.build().toByteString();
  }

  /** Widens the belief by what may have happened between a checkpoint and the crash after it. */
  void allowForLostRows() {
    if (cloud != null) {
      LocSpeckMotion.scatter(cloud, diffusion * CHECKPOINT_AGE, LOST_HEADING_VARIANCE, random);
    }
  }

  private Outcome drive(Measurement row) {
    double seconds = row.getTime() - odometryTime;
    if (seconds > ODOMETRY_TIMEOUT) {
      // After a gap, rows may be missing, and with them motion that this one does not tell of.
      walkTo(row.getTime());
    }
    if (cloud != null) {
      double drifting = Math.max(0, Math.min(seconds, ODOMETRY_TIMEOUT));
      LocSpeckMotion.drive(cloud, row.getOdometry(), drifting, random);
      keepInPlan(cloud);
    }
    if (seconds > 0) {
      odometrySpeed = Math.abs(row.getOdometry().getDistance()) / seconds;
      odometryTime = row.getTime();
    }
    time = Math.max(time, row.getTime());
    return cloud == null ? Outcome.UNPLACED : Outcome.USED;
  }

  /** While the inertial sensors report, a node that takes no step stays where it is. */
  private Outcome walk(Measurement row) {
    walkTo(row.getTime());
    Step step = pedometer.take(row).orElse(null);
    if (step != null && cloud != null) {
      LocSpeckMotion.step(cloud, step, stepHeading, random);
      keepInPlan(cloud);
    }
    stepHeading = step == null ? stepHeading : step.heading();
    odometryTime = time;
    odometrySpeed = 0;
    return cloud == null ? Outcome.UNPLACED : Outcome.USED;
  }

  private void hear(Scan scan) {
    map()
        .map(map -> new WifiUpdate(map, scan))
        .ifPresent(
            update -> {
              walkTo(scan.time());
              if (cloud == null || update.refutes(cloud, floor, random)) {
                WifiUpdate.Start start = update.start(count, random);
                floor = start.floor();
                cloud = start.cloud();
                links.clear();
              } else {
                weigh(cloud, (x, y) -> update.logLikelihood(floor, x, y));
              }
            });
  }

  private Optional<SignalModel> map() {
    return SignalModel.choose(settings.radioMap(), site, node);
  }

  private void keepInPlan(LocSpeckParticles particles) {
    var update = new PlanUpdate(plan.on(floor));
    if (plan.constrains() && update.divides(particles)) {
      weigh(particles, update::logLikelihood);
    }
  }

  private Outcome fix(Measurement row) {
    walkTo(row.getTime());
    Measurement.Fix fix = row.getFix();
    double sigma = fix.hasSigma() ? Math.max(fix.getSigma(), MIN_FIX_SIGMA) : DEFAULT_FIX_SIGMA;
    var place = Gaussian.round(fix.getX(), fix.getY(), sigma * sigma);
    if (cloud == null
        || cloud.moments().widened(place.xx()).squaredDistance(place.x(), place.y())
            > GATE * GATE) {
      cloud = FirstCloud.around(place, count, random);
      links.clear();
    } else {
      weigh(cloud, (x, y) -> -place.squaredDistance(x, y) / 2);
    }
    if (fix.hasHeading()) {
      Arrays.setAll(cloud.heading, i -> random.nextGaussian(fix.getHeading(), FIX_HEADING_SIGMA));
    }
    if (fix.hasFloor()) {
      floor = fix.getFloor();
    }
    return Outcome.USED;
  }

  /** Skips a range that no particle explains; if that keeps happening, the particles are wrong. */
  private Outcome weigh(LocSpeckParticles particles, LocSpeckRangeUpdate update) {
    double miss = update.miss(particles, GATE);
    missShare += MISS_WEIGHT * ((miss > 0 ? 1 : 0) - missShare);
    if (miss == 0) {
      weigh(particles, update::logLikelihood);
      return Outcome.USED;
    }
    if (missShare > LOST_MISS_SHARE) {
      LocSpeckMotion.scatter(particles, miss * miss, LOST_HEADING_VARIANCE, random);
      links.clear();
      missShare = 0;
    }
    return Outcome.OUTLIER;
  }

  private void weigh(LocSpeckParticles particles, DoubleBinaryOperator logLikelihood) {
    Gaussian before = particles.moments();
    particles.weigh(logLikelihood, random);
    links.carry(before, particles.moments());
  }

  private void walkTo(double at) {
    double variance = walkVariance(at);
    if (cloud != null && variance > 0) {
      LocSpeckMotion.scatter(cloud, variance, 0, random);
      keepInPlan(cloud);
    }
    time = Math.max(time, at);
  }

  private double walkVariance(double at) {
    return diffusion * Math.max(0, at - Math.max(time, odometryTime + ODOMETRY_TIMEOUT));
  }

  private boolean isLate(Measurement row) {
    return row.getTime() < time - MAX_LATENESS;
  }

  private double height() {
    return site.elevation(floor) + site.profile(node).height();
  }
}
