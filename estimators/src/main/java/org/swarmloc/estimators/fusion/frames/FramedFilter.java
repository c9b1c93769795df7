package org.swarmloc.estimators.fusion.frames;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;
import org.swarmloc.estimators.Filter;
import org.swarmloc.estimators.Filter.Outcome;
import org.swarmloc.estimators.fusion.frames.state.FrameId;
import org.swarmloc.estimators.fusion.frames.state.FrameNews;
import org.swarmloc.estimators.fusion.frames.state.FrameNews.Standing;
import org.swarmloc.estimators.fusion.frames.state.SavedFrames;
import org.swarmloc.estimators.fusion.frames.state.SavedMembership;
import org.swarmloc.estimators.fusion.frames.state.Seat;
import org.swarmloc.estimators.sensors.SensorModels;
import org.swarmloc.estimators.wrapping.ForwardingFilter;
import org.swarmloc.protocol.AnchorSummary;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.PeerRange;
import org.swarmloc.protocol.PeerSummary;

/**
 * Keeps a belief in each relative frame that the node's peers report in, beside its belief in the
 * site's. Nothing passes between the beliefs, so frames merge without counting anything twice.
 */
final class FramedFilter extends ForwardingFilter {
  private static final int MOST_FRAMES = 3;

  /** After this many times its patience, a node stops waiting for one with an earlier id. */
  private static final double OVERDUE = 4;

  private final String node;
  private final long life;
  private final double patience;
  private final LongFunction<Filter> newBelief;

  /** The node reports in the first. */
  private final List<FrameMembership> memberships;

  private final NeighbourRanges neighbours;
  private long joined;
  private OptionalDouble memory = OptionalDouble.empty();

  /** Since when it has ranged to none but nodes with no position; infinite if it has not. */
  private double adriftSince;

  /** When a range or a scan last told it something of its place in the site. */
  private double siteHeard;

  /** Whether it has a position in the site to lend. */
  private boolean sited;

  /**
   * @param patience the seconds to wait for a position in the site before founding a frame
   * @param newBelief makes a filter for a frame, given a life
   */
  FramedFilter(
      Filter inSite,
      SavedFrames saved,
      List<FrameMembership> memberships,
      double patience,
      LongFunction<Filter> newBelief) {
    super(inSite);
    this.memberships = new ArrayList<>(memberships);
    this.patience = patience;
    this.newBelief = newBelief;
    node = saved.getNode();
    life = saved.getLife();
    joined = saved.getJoined();
    neighbours = new NeighbourRanges(saved.getNeighboursList());
    adriftSince = saved.hasAdriftSince() ? saved.getAdriftSince() : Double.POSITIVE_INFINITY;
    siteHeard = saved.hasSiteHeard() ? saved.getSiteHeard() : Double.NEGATIVE_INFINITY;
    sited = saved.getSited();
  }

  @Override
  public Outcome update(Measurement row) {
    if (row.hasOdometry()) {
      memberships.forEach(it -> it.filter.update(row));
    }
    Outcome outcome = filter.update(row);
    sited |= row.hasFix() && outcome == Outcome.USED;
    return row.hasOdometry() || row.hasStep() || row.hasImu() || row.hasPressure() || row.hasFix()
        ? outcome
        : inSite(row, outcome);
  }

  @Override
  public Outcome rangeToAnchor(Measurement row, AnchorSummary anchor) {
    return inSite(row, filter.rangeToAnchor(row, anchor));
  }

  private Outcome inSite(Measurement row, Outcome outcome) {
    siteHeard = outcome == Outcome.USED ? Math.max(siteHeard, row.getTime()) : siteHeard;
    return outcome;
  }

  @Override
  public PeerSummary summarize(PeerRange range) {
    double time = range.getRow().getTime();
    PeerSummary summary = filter.summarize(range);
    sited = summary.hasEstimate();
    tidy(time);
    if ((sited && memberships.isEmpty()) || !range.getRow().hasRange()) {
      return summary;
    }
    if (memberships.isEmpty() && isToFound(time)) {
      found(time);
    }
    var news = FrameNews.newBuilder();
    memberships.forEach(it -> it.standing(range).ifPresent(news::addStandings));
    if (news.getStandingsCount() == 0) {
      news.addAllDistances(neighbours.distances());
    } else {
      memberships.get(0).seatOf(other(range)).ifPresent(news::setSeat);
    }
    return summary.toBuilder().setFrames(news.build().toByteString()).build();
  }

  /** Leaves the frames that no peer needs, but never the one that it reports in. */
  private void tidy(double time) {
    FrameMembership home = sited ? null : home().orElse(null);
    memberships.removeIf(it -> !it.isNeededAt(time) && it != home);
    memberships.sort(FrameMembership.PREFERRED);
  }

  private boolean isToFound(double time) {
    return !neighbours.isEmpty()
        && time >= adriftSince + patience * (neighbours.defersTo(node) ? 1 : OVERDUE);
  }

  private void found(double time) {
    List<Seat> seats = neighbours.layOut(node);
    var frame = FrameId.newBuilder().setFounder(node).setFounded(time).build();
    join(SavedMembership.newBuilder().setFrame(frame).setNeeded(time).addAllSeats(seats))
        .sit(node, time, seats.get(0));
  }

  private FrameMembership join(SavedMembership.Builder start) {
    var membership = new FrameMembership(start.build(), newBelief.apply(life + ++joined));
    memory.ifPresent(membership.filter::remember);
    memberships.add(membership);
    return membership;
  }

  @Override
  public Outcome fuse(PeerRange range, PeerSummary peer) {
    Measurement row = range.getRow();
    Outcome outcome = inSite(row, filter.fuse(range, peer));
    if (!row.hasRange()) {
      return outcome;
    }
    FrameNews news = sited && memberships.isEmpty() ? FrameNews.getDefaultInstance() : news(peer);
    if (sited || peer.hasEstimate() || news.getStandingsCount() > 0 || !memberships.isEmpty()) {
      adriftSince = Double.POSITIVE_INFINITY;
      neighbours.clear();
    } else {
      adriftSince = Math.min(adriftSince, row.getTime());
      neighbours.hear(other(range), row, news.getDistancesList());
    }
    for (int i = 0; i < news.getStandingsCount(); i++) {
      Standing standing = news.getStandings(i);
      boolean reports = i == 0 && !peer.hasEstimate();
      FrameMembership shared = membership(standing.getFrame(), reports, row.getTime());
      if (shared == null) {
        continue;
      }
      if (reports && news.hasSeat() && !shared.isPlaced()) {
        shared.sit(node, row.getTime(), news.getSeat());
      }
      Outcome relative = shared.fuse(range, other(range), standing, reports);
      outcome = outcome == Outcome.UNPLACED ? relative : outcome;
    }
    return outcome;
  }

  private @Nullable FrameMembership membership(FrameId frame, boolean mayJoin, double time) {
    for (FrameMembership membership : memberships) {
      if (membership.frame.equals(frame)) {
        return membership;
      }
    }
    return mayJoin && !sited && memberships.size() < MOST_FRAMES
        ? join(SavedMembership.newBuilder().setFrame(frame).setNeeded(time))
        : null;
  }

  private static FrameNews news(PeerSummary peer) {
    try {
      FrameNews news = FrameNews.parseFrom(peer.getFrames());
      return Double.isFinite(news.getSeat().getX() + news.getSeat().getY())
          ? news
          : FrameNews.getDefaultInstance();
    } catch (InvalidProtocolBufferException damaged) {
      return FrameNews.getDefaultInstance();
    }
  }

  @Override
  public Optional<Estimate> estimate(double time) {
    return choose(time, belief -> belief.estimate(time));
  }

  @Override
  public Optional<Estimate> smoothed(double time) {
    return choose(time, belief -> belief.smoothed(time));
  }

  /** Even a vague place in the site comes first, for as long as something bears it out. */
  private Optional<Estimate> choose(double time, Function<Filter, Optional<Estimate>> ask) {
    Optional<Estimate> inSite = ask.apply(filter);
    if (inSite.isPresent() && (sited || time <= siteHeard + FrameMembership.LINGER)) {
      return inSite;
    }
    return home().flatMap(it -> ask.apply(it.filter).map(it::labelled)).or(() -> inSite);
  }

  private Optional<FrameMembership> home() {
    return memberships.isEmpty() ? Optional.empty() : Optional.of(memberships.get(0));
  }

  private Filter speaker() {
    return sited ? filter : home().map(it -> it.filter).orElse(filter);
  }

  @Override
  public boolean isBlocked(String radio) {
    return speaker().isBlocked(radio);
  }

  @Override
  public boolean isResting() {
    return speaker().isResting();
  }

  @Override
  public boolean remember(double seconds) {
    memory = OptionalDouble.of(seconds);
    memberships.forEach(it -> it.filter.remember(seconds));
    return filter.remember(seconds);
  }

  @Override
  public ByteString save() {
    return save(false);
  }

  @Override
  public ByteString saveBrief() {
    return save(true);
  }

  private ByteString save(boolean brief) {
    var saved =
        SavedFrames.newBuilder()
            .setNode(node)
            .setLife(life)
            .setFilter(brief ? filter.saveBrief() : filter.save())
            .addAllNeighbours(neighbours.save())
            .setAdriftSince(adriftSince)
            .setSiteHeard(siteHeard)
            .setSited(sited)
            .setJoined(joined);
    memberships.forEach(it -> saved.addMemberships(it.save()));
    return RelativeFrames.FORMAT.bytes(saved.setVersion(RelativeFrames.FORMAT.version()).build());
  }

  private String other(PeerRange range) {
    return SensorModels.otherEnd(range, node);
  }
}
