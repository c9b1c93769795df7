package org.swarmloc.estimators.sensors.cell;

import com.google.protobuf.ByteString;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.swarmloc.estimators.Filter;
import org.swarmloc.estimators.Filter.Outcome;
import org.swarmloc.estimators.maps.cells.CellReading;
import org.swarmloc.estimators.maps.cells.OutdoorMapSet;
import org.swarmloc.estimators.maps.cells.Whereabouts;
import org.swarmloc.estimators.maps.cells.state.SavedCellular;
import org.swarmloc.estimators.particles.SplitMix;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.estimators.wrapping.ForwardingFilter;
import org.swarmloc.protocol.AnchorSummary;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.PeerRange;
import org.swarmloc.protocol.PeerSummary;

/**
 * Takes the cell rows, and passes all others on. When fixes, ranges and scans stop, a {@link
 * CellTracker} takes over from where they left off, until they come back.
 *
 * <p>Cells are far too coarse, and their errors last too long, for the filter to gain from them.
 * All that it is told is that it has been left behind.
 */
final class CellFilter extends ForwardingFilter {
  /** In seconds: for this long after a better sensor's row, cells have nothing to add. */
  private static final double HOLD = 3;

  /** In m² on each axis: a filter that is this sure knows more than any cell could tell. */
  private static final double SHARP = 30 * 30;

  /** In seconds: a gap that the filter can bridge by itself, once it knows the other end. */
  private static final double SHORT_GAP = 60;

  /** In seconds: the filter's smoother may take this long to follow it to a new place. */
  private static final double SETTLING = 10;

  /** In seconds: how often the filter is asked where it is, and may be told that it is wrong. */
  private static final double GLANCE = 0.5;

  private static final double EVICTION = 20;

  /** In metres: the least sigma of what it is told, so that it never takes that for GNSS. */
  private static final double COARSE = 75;

  /** In seconds: an older cell row says too little of the present. */
  private static final double MAX_LATENESS = 5;

  private final Site site;
  private final OutdoorMapSet maps;
  private final String node;
  private final long life;
  private final ModePrior habits;

  /** Those that have ended, by their beginnings. */
  private final TreeMap<Double, Stretch> stretches = new TreeMap<>();

  private @Nullable LastKnownPlace known;
  private @Nullable CellTracker tracker;
  private double evicted;
  private double memory = -1;

  CellFilter(Filter filter, Site site, OutdoorMapSet maps, SavedCellular saved) {
    super(filter);
    this.site = site;
    this.maps = maps;
    node = saved.getNode();
    life = saved.getLife();
    habits = ModePrior.of(site.profile(node).kind());
    evicted = saved.hasEvicted() ? saved.getEvicted() : Double.NEGATIVE_INFINITY;
    if (saved.hasKnown()) {
      known =
          new LastKnownPlace(
              Whereabouts.of(saved.getKnown()),
              Whereabouts.of(saved.getEarlier()),
              saved.getEast(),
              saved.getNorth());
    }
    if (saved.hasTracker()) {
      tracker = CellTracker.restore(habits, maps.roadsIn(site), saved.getTracker());
    }
  }

  @Override
  public Outcome update(Measurement row) {
    if (row.hasCell()) {
      return maps.hear(row, site).map(this::hear).orElse(Outcome.UNSUPPORTED);
    }
    if (row.hasFix()
        || row.hasRss()
        || row.hasTdoa()
        || row.hasAoa()
        || row.hasBearing()
        || row.hasCustom()) {
      return placedBy(row, filter.update(row));
    }
    if (row.hasStep() && tracker != null) {
      tracker.step(row.getTime(), row.getStep());
    }
    if (row.hasStep() || row.hasOdometry()) {
      evictIfStale(row.getTime());
    }
    return filter.update(row);
  }

  @Override
  public Outcome rangeToAnchor(Measurement row, AnchorSummary anchor) {
    return placedBy(row, filter.rangeToAnchor(row, anchor));
  }

  @Override
  public PeerSummary summarize(PeerRange range) {
    evictIfStale(range.getRow().getTime());
    return filter.summarize(range);
  }

  /** Peers that ride together bear each other out wherever they are, so the cells must agree. */
  @Override
  public Outcome fuse(PeerRange range, PeerSummary peer) {
    Outcome outcome = filter.fuse(range, peer);
    double time = range.getRow().getTime();
    if (outcome == Outcome.USED && isDue(time)) {
      own(time)
          .filter(own -> own.variance() < SHARP)
          .filter(own -> tracker == null || tracker.estimate(time).fits(own))
          .ifPresent(this::sight);
    }
    return outcome;
  }

  private Outcome hear(CellReading heard) {
    if (tracker != null) {
      if (heard.time() < tracker.time() - MAX_LATENESS) {
        return Outcome.LATE;
      }
      return tracker.hear(heard) ? Outcome.USED : Outcome.OUTLIER;
    }
    if (known != null && heard.time() <= known.time() + HOLD) {
      return Outcome.USED;
    }
    long seed = new SplitMix(life ^ Double.doubleToLongBits(heard.time())).nextLong();
    LastKnownPlace last = known;
    boolean continues = last != null && heard.time() - last.time() <= CellTracker.LONGEST_GAP;
    tracker =
        last != null && continues
            ? CellTracker.after(last, habits, maps.roadsIn(site), seed)
            : CellTracker.of(heard, habits, maps.roadsIn(site), seed);
    if (memory >= 0) {
      tracker.remember(memory);
    }
    return continues ? hear(heard) : Outcome.USED;
  }

  /** After a row that ties the node to the ground. A coarse fix counts if it beats the cells. */
  private Outcome placedBy(Measurement row, Outcome outcome) {
    double time = row.getTime();
    if (outcome == Outcome.OUTLIER) {
      evictIfStale(time);
    } else if (outcome == Outcome.USED && isDue(time)) {
      own(time)
          .filter(own -> own.variance() < SHARP || (row.hasFix() && beatsCells(own)))
          .ifPresent(this::sight);
    }
    return outcome;
  }

  private boolean beatsCells(Whereabouts own) {
    return tracker == null || own.variance() < tracker.estimate(own.time()).variance();
  }

  private boolean isDue(double time) {
    return known == null || time >= known.time() + GLANCE;
  }

  private Optional<Whereabouts> own(double time) {
    return filter.estimate(time).filter(CellFilter::isOnTheMap).map(Whereabouts::of);
  }

  private static boolean isOnTheMap(Estimate estimate) {
    return estimate.getFrame().isEmpty();
  }

  private void sight(Whereabouts place) {
    if (tracker != null) {
      Stretch open = stretch(tracker);
      tracker
          .end(place)
          .ifPresent(
              past ->
                  stretches.put(
                      open.from(), new Stretch(open.from(), place.time(), open.fast(), past)));
      tracker = null;
      while (stretches.size() > 1
          && stretches.firstEntry().getValue().until() < open.from() - memory) {
        stretches.pollFirstEntry();
      }
    }
    known = known == null ? LastKnownPlace.first(place) : known.then(place);
  }

  private Stretch stretch(CellTracker current) {
    return new Stretch(
        known == null ? Double.NEGATIVE_INFINITY : known.time(),
        Double.POSITIVE_INFINITY,
        known != null && known.isFast(),
        current::smoothed);
  }

  /** A filter that still believes in where the fixes stopped would misjudge what it now hears. */
  private void evictIfStale(double time) {
    if (tracker == null || time < evicted + EVICTION) {
      return;
    }
    Whereabouts cells = tracker.estimate(time);
    double sigma = Math.max(COARSE, Math.sqrt(cells.xx() + cells.yy()));
    if (own(time)
        .filter(own -> !cells.fits(own) || own.variance() > 4 * sigma * sigma)
        .isPresent()) {
      evicted = time;
      relocate(time, cells.x(), cells.y(), sigma * sigma);
    }
  }

  @Override
  public Optional<Estimate> estimate(double time) {
    Optional<Estimate> own = filter.estimate(time);
    return tracker == null
        ? own
        : Optional.of(choose(own, tracker.estimate(time), stretch(tracker)));
  }

  @Override
  public Optional<Estimate> smoothed(double time) {
    Optional<Estimate> own = filter.smoothed(time);
    Optional<Stretch> during =
        Optional.ofNullable(tracker)
            .map(this::stretch)
            .filter(open -> time > open.from())
            .or(() -> Optional.ofNullable(stretches.lowerEntry(time)).map(it -> it.getValue()))
            .filter(stretch -> time < stretch.until() + (isSharp(own) ? 0 : SETTLING));
    return during
        .flatMap(stretch -> stretch.past().at(time).map(cells -> choose(own, cells, stretch)))
        .or(() -> own);
  }

  private static boolean isSharp(Optional<Estimate> own) {
    return own.filter(it -> Whereabouts.of(it).variance() < SHARP).isPresent();
  }

  /**
   * The filter expects the pace of a site, so it is believed only of someone who was slow, or over
   * a short gap that has ended.
   */
  private Estimate choose(Optional<Estimate> own, Whereabouts cells, Stretch stretch) {
    Optional<Estimate> agreed = own.filter(it -> isOnTheMap(it) && cells.fits(Whereabouts.of(it)));
    double needed =
        stretch.until() - stretch.from() <= SHORT_GAP
            ? Math.max(SHARP, cells.variance())
            : stretch.fast() ? 0 : SHARP;
    return agreed
        .filter(it -> Whereabouts.of(it).variance() < needed)
        .orElseGet(
            () -> cells.estimate(node).setFloor(agreed.map(Estimate::getFloor).orElse(0)).build());
  }

  @Override
  public boolean isResting() {
    return tracker == null && filter.isResting();
  }

  @Override
  public boolean remember(double seconds) {
    memory = seconds;
    if (tracker != null) {
      tracker.remember(seconds);
    }
    return filter.remember(seconds);
  }

  @Override
  public ByteString save() {
    var saved = SavedCellular.newBuilder().setNode(node).setLife(life).setEvicted(evicted);
    if (known != null) {
      saved.setKnown(known.place().save()).setEarlier(known.earlier().save());
      saved.setEast(known.east()).setNorth(known.north());
    }
    if (tracker != null) {
      saved.setTracker(tracker.save());
    }
    return CellTracking.bytes(saved.setFilter(filter.save()));
  }
}
