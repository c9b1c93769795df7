package org.swarmloc.examples;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import java.util.Optional;
import org.swarmloc.estimators.Filter;
import org.swarmloc.estimators.FilterPlugin;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.AnchorSummary;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.PeerRange;
import org.swarmloc.protocol.PeerSummary;

/** A filter that puts each node at the anchor that it is nearest to, as proximity systems do. */
public final class NearestAnchor implements FilterPlugin {
  /** Metres a second, at which a node may have gone since its range. */
  private static final double SPEED = 1.5;

  /** Metres: no range is trusted more than this. */
  private static final double NOISE = 0.3;

  @Override
  public String name() {
    return "nearest-anchor";
  }

  @Override
  public Filter create(Site site, String node, long life) {
    return new Tracker(Estimate.getDefaultInstance());
  }

  @Override
  public Filter restore(Site site, ByteString saved) {
    try {
      return new Tracker(Estimate.parseFrom(saved));
    } catch (InvalidProtocolBufferException e) {
      throw new BadInputException(name(), "the saved state is damaged", e);
    }
  }

  @Override
  public Filter resume(Site site, ByteString saved, long life) {
    return restore(site, saved);
  }

  private static final class Tracker implements Filter {
    /** As of the range that it came from. Its variance is 0 until there has been one. */
    private Estimate best;

    Tracker(Estimate best) {
      this.best = best;
    }

    @Override
    public Outcome rangeToAnchor(Measurement row, AnchorSummary anchor) {
      // Anywhere on a circle of radius r, the variance on each axis is r²/2.
      double variance = Math.pow(row.getRange().getRange(), 2) / 2 + NOISE * NOISE;
      if (estimate(row.getTime()).filter(now -> now.getCovXx() < variance).isEmpty()) {
        best =
            Estimate.newBuilder()
                .setTime(row.getTime())
                .setX(anchor.getX())
                .setY(anchor.getY())
                .setFloor(anchor.getFloor())
                .setCovXx(variance)
                .build();
      }
      return Outcome.USED;
    }

    @Override
    public Optional<Estimate> estimate(double time) {
      double gone = SPEED * Math.max(0, time - best.getTime());
      double variance = Math.pow(Math.sqrt(best.getCovXx()) + gone, 2);
      return best.getCovXx() == 0
          ? Optional.empty()
          : Optional.of(best.toBuilder().setCovXx(variance).setCovYy(variance).build());
    }

    @Override
    public Outcome update(Measurement row) {
      return Outcome.UNSUPPORTED;
    }

    @Override
    public PeerSummary summarize(PeerRange range) {
      return PeerSummary.getDefaultInstance();
    }

    @Override
    public Outcome fuse(PeerRange range, PeerSummary peer) {
      return Outcome.UNSUPPORTED;
    }

    @Override
    public ByteString save() {
      return best.toByteString();
    }
  }
}
