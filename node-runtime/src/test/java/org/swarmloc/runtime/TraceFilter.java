package org.swarmloc.runtime;

import com.google.protobuf.ByteString;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;
import org.swarmloc.estimators.Filter;
import org.swarmloc.estimators.FilterFactory;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.AnchorSummary;
import org.swarmloc.protocol.Calibration;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.PeerRange;
import org.swarmloc.protocol.PeerSummary;

/**
 * Shows in its estimate what it has been given. x is the last fix plus the odometry since; y is a
 * hash of its life and of every input in order; floor counts the ranges; cov_xy is the last anchor
 * offset that it was told. It throws on a fix at x = {@link #POISON}, and on rows out of order.
 */
public final class TraceFilter implements Filter {
  public static final double POISON = -666;

  /** What it claims of every anchor's radio. */
  public static final double ANCHOR_OFFSET = 0.25;

  public static final FilterFactory FACTORY =
      new FilterFactory() {
        @Override
        public Filter create(Site site, String node, long life) {
          var filter = new TraceFilter(node);
          filter.hash = life;
          return filter;
        }

        @Override
        public Filter restore(Site site, ByteString saved) {
          ByteBuffer in = saved.asReadOnlyByteBuffer();
          var filter = new TraceFilter(saved.substring(STATE_BYTES).toStringUtf8());
          filter.hash = in.getLong();
          filter.x = in.getDouble();
          filter.time = in.getDouble();
          filter.toldOffset = in.getDouble();
          filter.ranges = in.getInt();
          return filter;
        }

        @Override
        public Filter resume(Site site, ByteString saved, long life) {
          var filter = (TraceFilter) restore(site, saved);
          filter.hash += life;
          return filter;
        }
      };

  private static final int STATE_BYTES = 36;

  private final String node;
  private long hash;
  private double x = Double.NaN;
  private double time = Double.NEGATIVE_INFINITY;
  private double toldOffset;
  private int ranges;
  private double memory;

  private TraceFilter(String node) {
    this.node = node;
  }

  @Override
  public Outcome update(Measurement row) {
    if (row.getFix().getX() == POISON || row.getTime() < time) {
      throw new ArithmeticException("cannot take " + row.getTypeCase());
    }
    if (!row.hasFix() && !row.hasOdometry()) {
      return Outcome.UNSUPPORTED;
    }
    x = row.hasFix() ? row.getFix().getX() : x + row.getOdometry().getDistance();
    note(row.getTime(), row.toByteString());
    return Outcome.USED;
  }

  @Override
  public Outcome rangeToAnchor(Measurement row, AnchorSummary anchor) {
    ranges++;
    toldOffset = anchor.getCalibration().getOffset();
    note(row.getTime(), row.toByteString().concat(anchor.toByteString()));
    return row.getRange().getRange() > 100 ? Outcome.OUTLIER : Outcome.USED;
  }

  @Override
  public PeerSummary summarize(PeerRange range) {
    note(range.getRow().getTime(), range.toByteString());
    var summary = PeerSummary.newBuilder().setDetail(save());
    estimate(time).ifPresent(summary::setEstimate);
    return summary.build();
  }

  @Override
  public Outcome fuse(PeerRange range, PeerSummary peer) {
    ranges++;
    note(range.getRow().getTime(), peer.toByteString());
    return peer.hasEstimate() ? Outcome.USED : Outcome.UNPLACED;
  }

  @Override
  public Optional<Estimate> estimate(double at) {
    var estimate =
        Estimate.newBuilder().setTime(at).setNode(node).setX(x).setY((double) (hash >>> 44));
    estimate.setFloor(ranges).setCovXx(1 + at - time).setCovYy(1).setCovXy(toldOffset);
    return Double.isNaN(x) ? Optional.empty() : Optional.of(estimate.build());
  }

  @Override
  public boolean remember(double seconds) {
    memory = seconds;
    return true;
  }

  /** What it believes now, under the earlier time. */
  @Override
  public Optional<Estimate> smoothed(double at) {
    return at >= time - memory ? estimate(at) : Optional.empty();
  }

  @Override
  public Optional<Calibration> calibrationOf(String anchor) {
    return Optional.of(
        Calibration.newBuilder()
            .setRadio(anchor)
            .setOffset(ANCHOR_OFFSET)
            .setOffsetVariance(0.01 + 1e-9 * (double) (hash >>> 50))
            .build());
  }

  @Override
  public ByteString save() {
    var state = ByteBuffer.allocate(STATE_BYTES).putLong(hash).putDouble(x).putDouble(time);
    return ByteString.copyFrom(state.putDouble(toldOffset).putInt(ranges).flip())
        .concat(ByteString.copyFromUtf8(node));
  }

  private void note(double at, ByteString input) {
    time = Math.max(time, at);
    hash = (hash + Arrays.hashCode(input.toByteArray())) * 0x9e3779b97f4a7c15L;
  }
}
