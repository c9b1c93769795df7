package org.swarmloc.estimators.fusion;

import com.google.protobuf.ByteString;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.swarmloc.estimators.Filter;
import org.swarmloc.estimators.RadioMap;
import org.swarmloc.estimators.fusion.cloud.Blob;
import org.swarmloc.estimators.fusion.cloud.Cloud;
import org.swarmloc.estimators.fusion.state.SavedFilter;
import org.swarmloc.estimators.fusion.state.SummaryDetail;
import org.swarmloc.estimators.maps.radio.SignalModel;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.AnchorReport;
import org.swarmloc.protocol.AnchorSummary;
import org.swarmloc.protocol.Calibration;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.PeerRange;
import org.swarmloc.protocol.PeerSummary;

/** The default filter: passes each kind of row to the update that takes it. */
final class CollaborativeFilter implements Filter {
  /** In seconds. Further back than this, the present velocity no longer says where the node was. */
  private static final double MAX_LATENESS = 2;

  /**
   * What a link's lasting error keeps from one range to the next in a relative frame. Nothing else
   * there would undo what it took on from a first layout that was wrong.
   */
  private static final double RELATIVE_MEMORY = 0.95;

  private final Site site;
  private final Correlation correlation;
  private final String node;
  private final long life;
  private final Belief belief;
  private final FixUpdate fixes;
  private final Supplier<Optional<SignalModel>> map;

  /** Absent while the node has had only ranges, odometry and fixes. */
  private @Nullable Forms forms;

  /** In seconds, if the past is being kept. */
  private OptionalDouble memory = OptionalDouble.empty();

  /** Above the floor, if a fix has given it. */
  private OptionalDouble height;

  CollaborativeFilter(
      Site site, Correlation correlation, Supplier<Optional<RadioMap>> given, SavedFilter saved) {
    this.site = site;
    this.correlation = correlation;
    node = saved.getNode();
    life = saved.getLife();
    belief = new Belief(site, correlation == Correlation.RELATIVE, saved);
    fixes = new FixUpdate(belief, saved.getRefusedFixes());
    height = saved.hasHeight() ? OptionalDouble.of(saved.getHeight()) : OptionalDouble.empty();
    map = () -> SignalModel.choose(given.get(), site, node);
    forms = saved.hasForms() ? new Forms(site, belief, map, saved) : null;
  }

  @Override
  public Outcome update(Measurement row) {
    if (forms == null && Forms.takes(row)) {
      forms =
          new Forms(
              site, belief, map, SavedFilter.newBuilder().setNode(node).setLife(life).build());
      memory.ifPresent(forms::remember);
    }
    if (forms != null && (Forms.takes(row) || row.hasOdometry())) {
      forms.reach(row.getTime());
      return forms.take(row);
    }
    if (row.hasOdometry()) {
      belief.move(row.getTime(), row.getOdometry());
      return Outcome.USED;
    }
    Measurement.Fix fix = row.getFix();
    if (!fix.hasX() || !fix.hasY()) {
      return Outcome.UNSUPPORTED;
    }
    if (!advance(row.getTime())) {
      return Outcome.LATE;
    }
    Outcome outcome = fixes.apply(row.getTime(), fix);
    if (forms != null && outcome == Outcome.USED) {
      forms.fix(row.getTime(), fix);
    }
    // A height that comes with latitude and longitude is above the sea, not above the floor.
    if (outcome == Outcome.USED && fix.hasZ() && !fix.hasLat()) {
      height = OptionalDouble.of(fix.getZ());
    }
    return outcome;
  }

  @Override
  public Outcome rangeToAnchor(Measurement row, AnchorSummary anchor) {
    if (!advance(row.getTime())) {
      return Outcome.LATE;
    }
    double rise = anchor.hasZ() ? anchor.getZ() - z(anchor.getFloor()) : 0;
    var far = FarEnd.anchor(anchor.getX(), anchor.getY(), rise, anchor.getFloor());
    Supplier<Outcome> update =
        () ->
            new RangeUpdate(belief, belief.links.toAnchor(anchor, belief.motion), far, row)
                .apply(OptionalLong.empty());
    return forms == null
        ? update.get()
        : forms.range(Blobs.toAnchor(anchor.getId(), far, row), update);
  }

  @Override
  public PeerSummary summarize(PeerRange range) {
    double time = range.getRow().getTime();
    if (!advance(time)) {
      return PeerSummary.getDefaultInstance();
    }
    Optional<Cloud> cloud = speaker(time);
    if (forms != null && cloud.isPresent()) {
      Blob told = cloud.get().estimateWithout(other(range), time);
      return PeerSummary.newBuilder()
          .setEstimate(Blobs.estimate(told, time).setNode(node))
          .setZ(z(told.floor()))
          .setDetail(Blobs.detail(told, cloud.get(), forms.scanning(time), time).toByteString())
          .build();
    }
    if (!belief.placed) {
      return PeerSummary.getDefaultInstance();
    }
    Link link = belief.links.toPeer(other(range), belief.motion);
    double metres = range.getRow().getRange().getRange();
    SummaryDetail detail =
        Disclosure.of(belief.gaussian, belief.motion.lead(time), belief.links, link, time, metres)
            .setTravelled(belief.motion.travelled())
            .build();
    belief.gaussian.prune();
    return PeerSummary.newBuilder()
        .setEstimate(belief.tracked(time).orElseThrow().setNode(node))
        .setZ(z(belief.floor))
        .setDetail(detail.toByteString())
        .build();
  }

  @Override
  public Outcome fuse(PeerRange range, PeerSummary peer) {
    if (!peer.hasEstimate()) {
      return Outcome.UNPLACED;
    }
    if (!advance(range.getRow().getTime())) {
      return Outcome.LATE;
    }
    Estimate at = peer.getEstimate();
    FarEnd far =
        FarEnd.peer(peer, peer.getZ() - z(at.getFloor())).map(correlation::read).orElse(null);
    if (far == null) {
      return Outcome.OUTLIER;
    }
    return forms == null
        ? correct(range, far)
        : forms.range(
            Blobs.toPeer(other(range), at, far, range.getRow()), () -> correct(range, far));
  }

  private Outcome correct(PeerRange range, FarEnd far) {
    Link link = belief.links.toPeer(other(range), belief.motion);
    if (correlation == Correlation.RELATIVE) {
      belief.links.fade(link, RELATIVE_MEMORY);
    }
    belief.links.fade(link, link.touchFar(far.detail().getTravelled()));
    return new RangeUpdate(belief, link, far, range.getRow()).apply(correlation.source(range));
  }

  @Override
  public Optional<Estimate> estimate(double time) {
    return speaker(time)
        .map(cloud -> Blobs.estimate(cloud.estimate(time), time))
        .or(() -> belief.estimate(time))
        .map(estimate -> estimate.setNode(node).build());
  }

  private Optional<Cloud> speaker(double time) {
    return forms == null ? Optional.empty() : forms.speaker(time);
  }

  @Override
  public boolean remember(double seconds) {
    belief.remember(seconds);
    memory = OptionalDouble.of(seconds);
    if (forms != null) {
      forms.remember(seconds);
    }
    return true;
  }

  @Override
  public Optional<Estimate> smoothed(double time) {
    Optional<Estimate.Builder> gaussian = belief.smoothed(time);
    return Optional.ofNullable(forms)
        .flatMap(both -> both.smoothed(time, gaussian.map(Blobs::of)))
        .map(blob -> Blobs.estimate(blob, time))
        .or(() -> gaussian)
        .map(estimate -> estimate.setNode(node).build());
  }

  @Override
  public Optional<Calibration> calibration() {
    return Optional.of(belief.links.calibration(node, State.OFFSET, State.SCALE))
        .filter(own -> own.getOffsetVariance() < 0.99 * Links.OFFSET_VARIANCE);
  }

  @Override
  public Optional<Calibration> calibrationOf(String anchor) {
    return belief.links.calibrationOf(anchor);
  }

  @Override
  public Optional<AnchorReport.Witness> witnessOf(String anchor) {
    return belief.links.to(anchor).map(link -> link.witness);
  }

  @Override
  public boolean isBlocked(String radio) {
    return belief.links.to(radio).filter(belief.links::blocked).isPresent();
  }

  @Override
  public boolean isResting() {
    return belief.isResting();
  }

  @Override
  public ByteString save() {
    var saved =
        belief
            .save()
            .setKind(correlation.kind)
            .setVersion(CollaborativeFactory.VERSION)
            .setNode(node)
            .setLife(life)
            .setRefusedFixes(fixes.refused());
    height.ifPresent(saved::setHeight);
    if (forms != null) {
      saved.setForms(forms.save());
    }
    return saved.build().toByteString();
  }

  /** Makes this a new life of a saved one, which may have moved, and talked, since. */
  void beginLife() {
    belief.beginLife();
    if (forms != null) {
      forms.beginLife(life);
    }
  }

  private boolean advance(double time) {
    if (forms != null) {
      forms.reach(time);
    }
    belief.advance(time);
    return time >= belief.motion.time() - MAX_LATENESS;
  }

  /**
   * The antenna's height above the datum. A node with no position is on the floor that it hears.
   */
  private double z(int floorHeard) {
    int floor =
        speaker(belief.motion.time())
            .map(cloud -> cloud.estimate(belief.motion.time()).floor())
            .orElse(belief.placed ? belief.floor : floorHeard);
    return site.elevation(floor) + height.orElseGet(() -> site.profile(node).height());
  }

  private String other(PeerRange range) {
    Measurement row = range.getRow();
    return row.getNode().equals(node) ? row.getRange().getPeer() : row.getNode();
  }
}
