package org.swarmloc.estimators.fusion;

import com.google.protobuf.ByteString;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.swarmloc.estimators.Filter;
import org.swarmloc.estimators.Filter.Outcome;
import org.swarmloc.estimators.RadioMap;
import org.swarmloc.estimators.fusion.cloud.Blob;
import org.swarmloc.estimators.fusion.cloud.Cloud;
import org.swarmloc.estimators.fusion.state.SavedBarometer;
import org.swarmloc.estimators.fusion.state.SavedFilter;
import org.swarmloc.estimators.fusion.state.SummaryDetail;
import org.swarmloc.estimators.gaussian.State;
import org.swarmloc.estimators.maps.radio.SignalModel;
import org.swarmloc.estimators.sensors.SensorModels;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.estimators.wrapping.Relocatable;
import org.swarmloc.protocol.AnchorReport;
import org.swarmloc.protocol.AnchorSummary;
import org.swarmloc.protocol.Calibration;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.PeerRange;
import org.swarmloc.protocol.PeerSummary;

/** The default filter: passes each kind of row to the update that takes it. */
final class CollaborativeFilter implements Filter, Relocatable {
  /** In seconds. Further back than this, the present velocity no longer says where the node was. */
  private static final double MAX_LATENESS = 2;

  private final Site site;
  private final Correlation correlation;
  private final String node;
  private final long life;
  private final Belief belief;
  private final FixUpdate fixes;
  private final SensorPipeline pipeline;
  private final Supplier<Optional<SignalModel>> map;

  /** Absent until the first pressure. */
  private @Nullable BarometerUpdate barometer;

  /** Absent until the first scan or step. */
  private @Nullable CloudSwitch forms;

  /** In seconds, if the past is being kept. */
  private OptionalDouble memory = OptionalDouble.empty();

  CollaborativeFilter(
      Site site,
      SensorModels sensors,
      Correlation correlation,
      Supplier<Optional<RadioMap>> given,
      SavedFilter saved) {
    this.site = site;
    this.correlation = correlation;
    node = saved.getNode();
    life = saved.getLife();
    belief = new Belief(site, sensors, correlation == Correlation.RELATIVE, saved);
    fixes = new FixUpdate(belief, saved);
    pipeline = new SensorPipeline(site, belief, sensors, correlation, node);
    barometer =
        saved.hasBarometer()
            ? new BarometerUpdate(belief, site, site.profile(node), saved.getBarometer())
            : null;
    map = () -> SignalModel.choose(given.get(), site, node);
    forms = saved.hasForms() ? new CloudSwitch(site, belief, map, this::stepped, saved) : null;
  }

  @Override
  public Outcome update(Measurement row) {
    if (forms == null && CloudSwitch.takes(row)) {
      forms =
          new CloudSwitch(
              site,
              belief,
              map,
              this::stepped,
              SavedFilter.newBuilder().setNode(node).setLife(life).build());
      memory.ifPresent(forms::remember);
    }
    if (forms != null && (CloudSwitch.takes(row) || row.hasOdometry())) {
      forms.reach(row.getTime());
      return forms.take(row);
    }
    if (row.hasOdometry()) {
      belief.move(row.getTime(), row.getOdometry());
      return Outcome.USED;
    }
    Measurement.Fix fix = row.getFix();
    if (!(fix.hasX() && fix.hasY()) && !row.hasPressure() && !pipeline.takes(row)) {
      return Outcome.UNSUPPORTED;
    }
    if (!advance(row.getTime())) {
      return Outcome.LATE;
    }
    if (row.hasPressure()) {
      return climb(row);
    }
    if (!row.hasFix()) {
      return supported(row, pipeline.update(row));
    }
    Outcome outcome = fixes.apply(row.getTime(), fix);
    if (forms != null && outcome == Outcome.USED) {
      forms.fix(row.getTime(), fix);
    }
    return outcome;
  }

  private Outcome supported(Measurement row, Outcome outcome) {
    if (forms != null && outcome == Outcome.USED) {
      forms.support(row.getTime());
    }
    return outcome;
  }

  private Outcome climb(Measurement row) {
    if (barometer == null) {
      barometer =
          new BarometerUpdate(
              belief, site, site.profile(node), SavedBarometer.getDefaultInstance());
    }
    double metres = barometer.take(row.getTime(), row.getPressure().getHpa());
    if (forms != null) {
      forms.climb(row.getTime(), metres);
    }
    return Outcome.USED;
  }

  private void stepped() {
    if (barometer != null) {
      barometer.step();
    }
  }

  @Override
  public void relocate(double time, double x, double y, double variance) {
    advance(time);
    belief.relocate(x, y, variance);
    if (forms != null) {
      forms.forget();
    }
  }

  @Override
  public Outcome rangeToAnchor(Measurement row, AnchorSummary anchor) {
    if (!advance(row.getTime())) {
      return Outcome.LATE;
    }
    Party far = Party.of(anchor);
    return forms == null
        ? pipeline.range(row, far)
        : forms.range(CloudMessages.toAnchor(far, rise(far), row), () -> pipeline.range(row, far));
  }

  @Override
  public PeerSummary summarize(PeerRange range) {
    double time = range.getRow().getTime();
    if (!advance(time)) {
      return PeerSummary.getDefaultInstance();
    }
    belief.seatFinding();
    Optional<Cloud> cloud = speaker(time).filter(it -> range.getRow().hasRange());
    if (forms != null && cloud.isPresent()) {
      Blob told = cloud.get().estimateWithout(SensorModels.otherEnd(range, node), time);
      return summary(
          described(told, time),
          CloudMessages.detail(told, cloud.get(), forms.scanning(time), time));
    }
    return Optional.of(range)
        .filter(it -> belief.placed)
        .flatMap(pipeline::summarize)
        .map(detail -> summary(belief.tracked(time).orElseThrow(), detail))
        .orElse(PeerSummary.getDefaultInstance());
  }

  private PeerSummary summary(Estimate.Builder at, SummaryDetail detail) {
    return PeerSummary.newBuilder()
        .setEstimate(at.setNode(node))
        .setZ(at.hasZ() ? at.getZ() : site.elevation(at.getFloor()))
        .setDetail(detail.toByteString())
        .build();
  }

  @Override
  public Outcome fuse(PeerRange range, PeerSummary peer) {
    Measurement row = range.getRow();
    if (!peer.hasEstimate()) {
      return Outcome.UNPLACED;
    }
    if (!advance(row.getTime())) {
      return Outcome.LATE;
    }
    Party far =
        Party.peer(SensorModels.otherEnd(range, node), peer).map(correlation::read).orElse(null);
    if (far == null) {
      return Outcome.OUTLIER;
    }
    return forms == null || !row.hasRange()
        ? supported(row, pipeline.fuse(range, far))
        : forms.range(
            CloudMessages.toPeer(peer.getEstimate(), far, rise(far), row),
            () -> pipeline.fuse(range, far));
  }

  /**
   * How far another radio is above this one. A node with no position is on the floor that it hears.
   */
  private double rise(Party far) {
    Height height = belief.height;
    int floor =
        speaker(belief.motion.time())
            .map(cloud -> cloud.estimate(belief.motion.time()).floor())
            .orElse(belief.placed ? height.floor() : far.floor());
    double z =
        height.z() + height.storeys.elevation(floor) - height.storeys.elevation(height.floor());
    if (far.hasHeight()) {
      return far.pose().z() - z;
    }
    return far.isAnchor()
        ? 0
        : height.storeys.elevation(far.floor()) - height.storeys.elevation(floor);
  }

  @Override
  public Optional<Estimate> estimate(double time) {
    return speaker(time)
        .map(cloud -> described(cloud, time))
        .or(() -> belief.estimate(time))
        .map(estimate -> estimate.setNode(node).build());
  }

  /** While scans come, the particles' weights say how likely the floor is. */
  private Estimate.Builder described(Cloud cloud, double time) {
    Estimate.Builder at = described(cloud.estimate(time), time);
    return forms != null && forms.scanning(time) && forms.hasFloors()
        ? at.setFloorProbability(cloud.probability(at.getFloor()))
        : at;
  }

  /**
   * A cloud's position, with the height. Its floor counts unless a barometer knows better than its
   * scans.
   */
  private Estimate.Builder described(Blob blob, double time) {
    Height height = belief.height;
    Estimate.Builder at = height.describe(CloudMessages.estimate(blob, time), 0);
    if (at.getFloor() == blob.floor()
        || (height.isFollowed(time)
            && time >= belief.motion.time()
            && (forms == null || !forms.scanning(time)))) {
      return at;
    }
    double rise = height.storeys.elevation(blob.floor()) - height.storeys.elevation(at.getFloor());
    return (at.hasZ() ? at.setZ(at.getZ() + rise) : at)
        .setFloor(blob.floor())
        .clearFloorProbability();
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
        .flatMap(both -> both.smoothed(time, gaussian.map(CloudMessages::of)))
        .map(blob -> described(blob, time))
        .or(() -> gaussian)
        .map(estimate -> estimate.setNode(node).build());
  }

  @Override
  public Optional<Calibration> calibration() {
    return Optional.of(belief.links.calibration(node, State.OFFSET, State.SCALE))
        .filter(own -> own.getOffsetVariance() < 0.99 * LinkTable.OFFSET_VARIANCE);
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
    return save(false);
  }

  @Override
  public ByteString saveBrief() {
    return save(true);
  }

  private ByteString save(boolean brief) {
    var saved =
        belief
            .save(brief)
            .setKind(correlation.kind)
            .setVersion(CollaborativeFactory.VERSION)
            .setNode(node)
            .setLife(life);
    fixes.save(saved);
    if (barometer != null) {
      saved.setBarometer(barometer.save());
    }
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
}
