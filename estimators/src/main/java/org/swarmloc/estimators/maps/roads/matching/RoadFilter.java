package org.swarmloc.estimators.maps.roads.matching;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.ByteString;
import java.util.Optional;
import java.util.TreeMap;
import org.swarmloc.estimators.Filter;
import org.swarmloc.estimators.maps.roads.Mode;
import org.swarmloc.estimators.maps.roads.RoadNetwork;
import org.swarmloc.estimators.maps.roads.Spot;
import org.swarmloc.estimators.maps.roads.lanes.DrivingLane;
import org.swarmloc.estimators.maps.roads.matching.state.SavedTraveller;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.estimators.wrapping.ForwardingFilter;
import org.swarmloc.protocol.AnchorSummary;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.PeerRange;
import org.swarmloc.protocol.PeerSummary;

/**
 * Passes every row on, and puts the filter's estimate on the road while it rests on fixes. Nothing
 * flows back, so a wrong road never misleads the filter or its peers. While a node sends nothing
 * but fixes, its {@link Course} stands in for the filter, which expects the pace of a site.
 */
final class RoadFilter extends ForwardingFilter {
  /** In metres: a fix that is better than this is better than the map. */
  private static final double LEAST_SIGMA = 1;

  /** In seconds: for this long after a range or a scan, the filter knows better than the roads. */
  private static final double RADIO_SECONDS = 5;

  /** In seconds: with no fix for longer, a node may be anywhere, as in a building. */
  private static final double FIX_SECONDS = 120;

  private final RoadNetwork roads;
  private final String node;
  private final LiveMatcher matcher;
  private final DrivingLane lane;

  /** The spans in which the roads are not used: from each key, until its value. */
  private final TreeMap<Double, Double> pauses = new TreeMap<>();

  /** The time of the last row, other than a fix, that the filter used. */
  private double aided;

  private double memory;

  RoadFilter(Filter filter, RoadNetwork roads, Site site, SavedTraveller saved) {
    super(filter);
    this.roads = roads;
    node = saved.getNode();
    matcher = new LiveMatcher(roads, site.profile(node).kind(), saved);
    lane = new DrivingLane(saved.getLane());
    aided = saved.hasAided() ? saved.getAided() : Double.NEGATIVE_INFINITY;
    if (saved.hasPausedUntil()) {
      pauses.put(Double.NEGATIVE_INFINITY, saved.getPausedUntil());
    }
  }

  @Override
  public Outcome update(Measurement row) {
    Outcome outcome = filter.update(row);
    if (row.hasImu() && matcher.mode() == Mode.CAR) {
      lane.sense(row.getTime(), row.getImu());
      return Outcome.USED;
    }
    if (row.hasFix()) {
      return follow(row.getTime(), row.getFix(), outcome);
    }
    if (outcome == Outcome.USED && !row.hasPressure()) {
      aided = Math.max(aided, row.getTime());
    }
    return row.hasRss() ? byRadio(row.getTime(), outcome) : outcome;
  }

  private Outcome follow(double time, Measurement.Fix given, Outcome outcome) {
    double sigma = given.hasSigma() ? given.getSigma() : given.hasLat() ? Fix.USUAL_SIGMA : 0;
    if (sigma > TraceMatcher.MOST_SIGMA) {
      aided = Math.max(aided, time);
      return outcome;
    }
    var fix = new Fix(time, given.getX(), given.getY(), Math.max(sigma, LEAST_SIGMA / 2));
    if ((outcome != Outcome.USED && isAided(time)) || !matcher.add(fix)) {
      return outcome;
    }
    if (lane.isSensing(time)) {
      Layer layer = matcher.tryOut(fix);
      int state = layer.trellis.best().state();
      if (layer.isOnRoad(state)) {
        double speed = given.hasSpeed() ? given.getSpeed() : matcher.course(time).speed();
        lane.follow(time, roads, layer.spots.get(state).arc(), speed);
      }
      lane.forgetBefore(time - memory - FIX_SECONDS);
    }
    return sigma < LEAST_SIGMA ? outcome : Outcome.USED;
  }

  /** Whether the filter has more to go on than a fix of that time and those before it. */
  private boolean isAided(double fixTime) {
    return aided > fixTime - RADIO_SECONDS;
  }

  private Outcome byRadio(double time, Outcome outcome) {
    if (outcome == Outcome.USED) {
      aided = Math.max(aided, time);
      // A range that leaves the node as unsure as a fix does, as to another car, changes nothing.
      boolean sharp =
          matcher.last().isPresent()
              && !isPaused(time + RADIO_SECONDS / 2)
              && filter.estimate(time).filter(it -> isSharperThanFixes(it, time)).isPresent();
      if (sharp) {
        pause(time);
      }
    }
    return outcome;
  }

  private boolean isSharperThanFixes(Estimate free, double time) {
    return time - matcher.last().orElseThrow().time() > RADIO_SECONDS
        || free.getCovXx() + free.getCovYy() < 2 * LEAST_SIGMA * LEAST_SIGMA;
  }

  private void pause(double time) {
    pauses.merge(
        isPaused(time) ? requireNonNull(pauses.floorKey(time)) : time,
        time + RADIO_SECONDS,
        Math::max);
    while (pauses.firstEntry().getValue() < time - memory - FIX_SECONDS) {
      pauses.pollFirstEntry();
    }
  }

  private boolean isPaused(double time) {
    var pause = pauses.floorEntry(time);
    return pause != null && time <= pause.getValue();
  }

  @Override
  public Optional<Estimate> estimate(double time) {
    return filter.estimate(time).map(this::live);
  }

  @Override
  public Optional<Estimate> smoothed(double time) {
    return filter.smoothed(time).map(this::afterwards);
  }

  private Estimate live(Estimate free) {
    Fix last = matcher.last().orElse(null);
    if (last == null || free.getTime() - last.time() > FIX_SECONDS) {
      return free;
    }
    boolean aidedNow = isAided(last.time());
    Estimate open = aidedNow || last.sigma() < LEAST_SIGMA ? free : byCourse(free, last);
    Estimate prior = aidedNow ? RoadEstimates.widened(free, last) : open;
    double sigma = Math.sqrt((prior.getCovXx() + prior.getCovYy()) / 2);
    if (sigma > TraceMatcher.MOST_SIGMA) {
      return open;
    }
    Layer layer = matcher.tryOut(new Fix(prior.getTime(), prior.getX(), prior.getY(), sigma));
    int best = layer.trellis.best().state();
    return layer.isOnRoad(best)
        ? finish(free, RoadEstimates.live(prior, layer), layer.spots.get(best), last)
        : open;
  }

  private Estimate byCourse(Estimate free, Fix last) {
    Course course = matcher.course(free.getTime());
    double variance = course.pp() + Course.lasting(last);
    return free.toBuilder()
        .setX(course.x())
        .setY(course.y())
        .setCovXx(variance)
        .setCovXy(0)
        .setCovYy(variance)
        .build();
  }

  private Estimate afterwards(Estimate free) {
    if (matcher.last().filter(last -> last.time() >= free.getTime()).isEmpty()) {
      return live(free);
    }
    Match match = matcher.match();
    return match
        .at(free.getTime())
        .map(Placement::spot)
        .map(
            spot ->
                finish(
                    free,
                    RoadEstimates.afterwards(free, roads, match, spot),
                    spot,
                    match.fixes().get(match.before(free.getTime()))))
        .orElseGet(() -> offRoad(free, match));
  }

  /** The filter's own word, but no surer than the lasting error of its fixes. */
  private Estimate offRoad(Estimate free, Match match) {
    Fix near = match.fixes().get(Math.max(0, match.latest(free.getTime())));
    boolean byFixes = near.sigma() >= LEAST_SIGMA && !isPaused(free.getTime());
    return byFixes ? RoadEstimates.widened(free, near) : free;
  }

  /** The estimate on the road, unless the filter knows better; and the lane. */
  private Estimate finish(Estimate free, Estimate onRoad, Spot spot, Fix last) {
    boolean better = free.getFloor() != 0 || last.sigma() < LEAST_SIGMA || isPaused(free.getTime());
    Estimate.Builder estimate = (better ? free : onRoad).toBuilder();
    lane.at(free.getTime(), roads.road(spot.arc()).lanes()).ifPresent(estimate::setLane);
    return estimate.build();
  }

  @Override
  public boolean remember(double seconds) {
    memory = seconds;
    matcher.remember(seconds);
    return filter.remember(seconds);
  }

  @Override
  public ByteString save() {
    var saved =
        SavedTraveller.newBuilder().setNode(node).setFilter(filter.save()).setLane(lane.save());
    matcher.save(saved.setAided(aided));
    if (!pauses.isEmpty()) {
      saved.setPausedUntil(pauses.lastEntry().getValue());
    }
    return RoadFollowing.bytes(saved);
  }

  @Override
  public Outcome rangeToAnchor(Measurement row, AnchorSummary anchor) {
    return byRadio(row.getTime(), filter.rangeToAnchor(row, anchor));
  }

  @Override
  public Outcome fuse(PeerRange range, PeerSummary peer) {
    return byRadio(range.getRow().getTime(), filter.fuse(range, peer));
  }
}
