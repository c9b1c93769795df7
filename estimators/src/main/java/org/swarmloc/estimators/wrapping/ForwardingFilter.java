package org.swarmloc.estimators.wrapping;

import java.util.Optional;
import org.swarmloc.estimators.Filter;
import org.swarmloc.estimators.Filter.Outcome;
import org.swarmloc.protocol.AnchorReport;
import org.swarmloc.protocol.AnchorSummary;
import org.swarmloc.protocol.Calibration;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.PeerRange;
import org.swarmloc.protocol.PeerSummary;

/** Passes everything on to another filter. A wrapper overrides what it changes. */
public abstract class ForwardingFilter implements Filter, Relocatable {
  protected final Filter filter;

  protected ForwardingFilter(Filter filter) {
    this.filter = filter;
  }

  @Override
  public Outcome update(Measurement row) {
    return filter.update(row);
  }

  @Override
  public Outcome rangeToAnchor(Measurement row, AnchorSummary anchor) {
    return filter.rangeToAnchor(row, anchor);
  }

  @Override
  public PeerSummary summarize(PeerRange range) {
    return filter.summarize(range);
  }

  @Override
  public Outcome fuse(PeerRange range, PeerSummary peer) {
    return filter.fuse(range, peer);
  }

  @Override
  public Optional<Estimate> estimate(double time) {
    return filter.estimate(time);
  }

  @Override
  public boolean remember(double seconds) {
    return filter.remember(seconds);
  }

  @Override
  public Optional<Estimate> smoothed(double time) {
    return filter.smoothed(time);
  }

  @Override
  public Optional<Calibration> calibration() {
    return filter.calibration();
  }

  @Override
  public Optional<Calibration> calibrationOf(String anchor) {
    return filter.calibrationOf(anchor);
  }

  @Override
  public Optional<AnchorReport.Witness> witnessOf(String anchor) {
    return filter.witnessOf(anchor);
  }

  @Override
  public boolean isBlocked(String radio) {
    return filter.isBlocked(radio);
  }

  @Override
  public void relocate(double time, double x, double y, double variance) {
    if (filter instanceof Relocatable inner) {
      inner.relocate(time, x, y, variance);
    }
  }

  @Override
  public boolean isResting() {
    return filter.isResting();
  }
}
