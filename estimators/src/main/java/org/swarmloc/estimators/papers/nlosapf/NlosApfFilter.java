package org.swarmloc.estimators.papers.nlosapf;

import com.google.protobuf.ByteString;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.swarmloc.estimators.Filter;
import org.swarmloc.estimators.papers.nlosapf.state.NlosApfState;
import org.swarmloc.estimators.particles.SplitMix;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.AnchorSummary;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.PeerRange;
import org.swarmloc.protocol.PeerSummary;

/**
 * The filter of Yoshida, Sakumura and Kamakura, equations 2.2 to 2.5. {@link Population#step} is
 * the paper's method; this class adds what it leaves open: the start, gaps and wild ranges.
 */
final class NlosApfFilter implements Filter {
  /** Seconds. A row that is older than the particles by more than this is of another place. */
  private static final double MAX_LATENESS = 1;

  /** Metres, for a fix that states none: between a surveyed mark and a phone's GNSS. */
  private static final double DEFAULT_FIX_SIGMA = 2;

  /** Standard deviations from every particle at which a row is skipped. */
  private static final double GATE = 4;

  /** The weight of the latest row in the share of misses, which so spans about twenty. */
  private static final double MISS_WEIGHT = 0.05;

  /** A cloud on a mirror solution misses only one of three anchors, so this is under a third. */
  private static final double LOST_MISS_SHARE = 0.25;

  /** m². A cloud that is wider than this after a start or a gap is first narrowed. */
  private static final double TIGHT = 1;

  /** m² by which the likelihood is then widened, so that it spans many particles. */
  private static final double SEARCH_SLACK = 0.25;

  /** Where the geometry is poor, a cloud is never tight; learning starts after so many ranges. */
  private static final int MAX_SEARCH = 30;

  /** Seconds without a row after which a node may be far from its particles. */
  private static final double GAP = 2;

  /** m²: a walk of the five seconds that a resumed filter may have missed. */
  private static final double RESUMED_VARIANCE = 4;

  private final Site site;
  private final String node;
  private final int count;
  private final SplitMix random;
  private @Nullable Population population;
  private int floor;
  private double time;
  private double missShare;
  private int searchLeft;

  NlosApfFilter(Site site, int count, NlosApfState state) {
    this.site = site;
    this.count = count;
    node = state.getNode();
    random = new SplitMix(state.getRandom());
    population = state.getParticlesCount() == 0 ? null : Population.of(state.getParticlesList());
    floor = state.getFloor();
    time = state.getTime();
    missShare = state.getMissShare();
    searchLeft = state.getSearchLeft();
  }

  @Override
  public Outcome update(Measurement row) {
    Measurement.Fix fix = row.getFix();
    if (!fix.hasX() || !fix.hasY()) {
      return Outcome.UNSUPPORTED;
    }
    double sigma = fix.hasSigma() ? fix.getSigma() : DEFAULT_FIX_SIGMA;
    Outcome outcome = take(row.getTime(), new Observation.Fix(fix.getX(), fix.getY(), sigma));
    if (outcome == Outcome.USED && fix.hasFloor()) {
      floor = fix.getFloor();
    }
    return outcome;
  }

  @Override
  public Outcome rangeToAnchor(Measurement row, AnchorSummary anchor) {
    if (population == null) {
      floor = anchor.getFloor();
    }
    double rise = anchor.hasZ() ? anchor.getZ() - height() : 0;
    var range =
        new Observation.Range(anchor.getX(), anchor.getY(), rise, row.getRange().getRange());
    return take(row.getTime(), range);
  }

  @Override
  public PeerSummary summarize(PeerRange range) {
    var summary = PeerSummary.newBuilder().setZ(height());
    estimate(range.getRow().getTime()).ifPresent(summary::setEstimate);
    return summary.build();
  }

  /** The paper has one target among anchors. */
  @Override
  public Outcome fuse(PeerRange range, PeerSummary peer) {
    return Outcome.UNSUPPORTED;
  }

  @Override
  public Optional<Estimate> estimate(double at) {
    return Optional.ofNullable(population)
        .map(cloud -> cloud.predict(Math.max(0, at - time)))
        .map(estimate -> estimate.setTime(at).setNode(node).setFloor(floor).build());
  }

  @Override
  public ByteString save() {
    var state =
        NlosApfFactory.header(node)
            .setFloor(floor)
            .setTime(time)
            .setMissShare(missShare)
            .setSearchLeft(searchLeft)
            .setRandom(random.state());
    if (population != null) {
      state.addAllParticles(population.save());
    }
    return state.build().toByteString();
  }

  /** What has been learnt of the {@link Unknown}s, once there is an estimate. */
  double[] parameters() {
    return Objects.requireNonNull(population).parameters();
  }

  /** Widens the belief by what may have happened between a checkpoint and the crash after it. */
  void allowForLostRows() {
    if (population != null) {
      population.scatter(RESUMED_VARIANCE, random);
      searchLeft = MAX_SEARCH;
    }
  }

  private Outcome take(double at, Observation seen) {
    if (population == null) {
      return start(at, seen);
    }
    if (at < time - MAX_LATENESS) {
      return Outcome.LATE;
    }
    double seconds = Math.max(0, at - time);
    boolean isFix = seen instanceof Observation.Fix;
    boolean searching = !isFix && (searchLeft > 0 || seconds > GAP) && isWide(population, seconds);
    boolean explained = population.explains(seconds, seen, searching ? SEARCH_SLACK : 0, GATE);
    missShare += MISS_WEIGHT * ((explained ? 0 : 1) - missShare);
    if (!explained) {
      return isFix || missShare > LOST_MISS_SHARE ? start(at, seen) : Outcome.OUTLIER;
    }
    if (searching) {
      population.narrow(seconds, seen, SEARCH_SLACK, random);
      searchLeft = seconds > GAP ? MAX_SEARCH : searchLeft - 1;
    } else {
      population.step(seconds, seen, random);
      searchLeft = 0;
    }
    time += seconds;
    return Outcome.USED;
  }

  private Outcome start(double at, Observation seen) {
    population = Population.from(seen, count, random);
    time = at;
    missShare = 0;
    searchLeft = MAX_SEARCH;
    return Outcome.USED;
  }

  private static boolean isWide(Population cloud, double seconds) {
    Estimate.Builder belief = cloud.predict(seconds);
    return belief.getCovXx() + belief.getCovYy() > TIGHT;
  }

  private double height() {
    return site.elevation(floor) + site.profile(node).height();
  }
}
