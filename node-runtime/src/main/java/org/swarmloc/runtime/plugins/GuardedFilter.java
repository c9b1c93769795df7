package org.swarmloc.runtime.plugins;

import com.google.protobuf.ByteString;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.swarmloc.estimators.Filter;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.AnchorReport;
import org.swarmloc.protocol.AnchorSummary;
import org.swarmloc.protocol.Calibration;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.PeerRange;
import org.swarmloc.protocol.PeerSummary;
import org.swarmloc.runtime.wire.PluginState;

/** A plug-in's filter. One that fails is dropped, and the next call goes to a new one. */
final class GuardedFilter implements Filter {
  private final GuardedFactory factory;
  private final Site site;
  private final String node;
  private final long life;
  private Supplier<Filter> start;
  private @Nullable Filter filter;
  private double remembered;

  GuardedFilter(GuardedFactory factory, Site site, String node, long life, Supplier<Filter> start) {
    this.factory = factory;
    this.site = site;
    this.node = node;
    this.life = life;
    this.start = start;
  }

  @Override
  public Outcome update(Measurement row) {
    return call(it -> it.update(row), Outcome.UNSUPPORTED);
  }

  @Override
  public Outcome rangeToAnchor(Measurement row, AnchorSummary anchor) {
    return call(it -> it.rangeToAnchor(row, anchor), Outcome.UNSUPPORTED);
  }

  @Override
  public PeerSummary summarize(PeerRange range) {
    return call(it -> it.summarize(range), PeerSummary.getDefaultInstance());
  }

  /** An empty summary is kept from the plug-in: it is what a peer sends whose filter has failed. */
  @Override
  public Outcome fuse(PeerRange range, PeerSummary peer) {
    return peer.equals(PeerSummary.getDefaultInstance())
        ? Outcome.UNPLACED
        : call(it -> it.fuse(range, peer), Outcome.UNSUPPORTED);
  }

  @Override
  public Optional<Estimate> estimate(double time) {
    return call(it -> it.estimate(time).map(at -> completed(at, time)), Optional.empty());
  }

  @Override
  public boolean remember(double seconds) {
    boolean able = call(it -> it.remember(seconds), true);
    remembered = seconds;
    return able;
  }

  @Override
  public Optional<Estimate> smoothed(double time) {
    return call(it -> it.smoothed(time).map(at -> completed(at, time)), Optional.empty());
  }

  @Override
  public Optional<Calibration> calibration() {
    return call(it -> it.calibration().map(GuardedFilter::checked), Optional.empty());
  }

  @Override
  public Optional<Calibration> calibrationOf(String anchor) {
    return call(it -> it.calibrationOf(anchor).map(GuardedFilter::checked), Optional.empty());
  }

  @Override
  public Optional<AnchorReport.Witness> witnessOf(String anchor) {
    return call(it -> it.witnessOf(anchor), Optional.empty());
  }

  @Override
  public boolean isBlocked(String radio) {
    return call(it -> it.isBlocked(radio), false);
  }

  @Override
  public boolean isResting() {
    return call(Filter::isResting, false);
  }

  @Override
  public ByteString save() {
    var state = PluginState.newBuilder().setPlugin(factory.name()).setNode(node).setLife(life);
    return call(it -> state.setFilter(it.save()), state).build().toByteString();
  }

  private <T> T call(Function<Filter, T> method, T otherwise) {
    return PluginFaults.attempt(
        () -> method.apply(running()),
        fault -> {
          filter = null;
          start = () -> factory.plugin().create(site, node, life);
          factory.faults().report(factory.title(), node, "which starts again", fault);
          return otherwise;
        });
  }

  private Filter running() {
    if (filter == null) {
      filter = start.get();
      if (remembered > 0) {
        filter.remember(remembered);
      }
    }
    return filter;
  }

  private Estimate completed(Estimate at, double time) {
    requireFinite(
        "estimate",
        at.getX() + at.getY() + at.getZ() + at.getFloorProbability(),
        at.getCovXx() + at.getCovXy() + at.getCovYy() + at.getCovZz());
    return at.toBuilder().setNode(node).setTime(time).build();
  }

  /** Anchors pass calibrations on to other nodes. */
  private static Calibration checked(Calibration it) {
    requireFinite(
        "calibration",
        it.getOffset() + it.getScale(),
        it.getOffsetVariance() + it.getScaleVariance());
    return it;
  }

  private static void requireFinite(String what, double means, double variances) {
    if (!Double.isFinite(means + variances)) {
      throw new IllegalStateException("its " + what + " is not a finite number");
    }
  }
}
