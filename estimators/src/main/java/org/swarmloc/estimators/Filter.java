package org.swarmloc.estimators;

import com.google.protobuf.ByteString;
import java.util.Optional;
import org.swarmloc.protocol.AnchorReport;
import org.swarmloc.protocol.AnchorSummary;
import org.swarmloc.protocol.Calibration;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.PeerRange;
import org.swarmloc.protocol.PeerSummary;

/**
 * One life of one node's belief about where it is. Not thread-safe.
 *
 * <p>Rows come in time order, in the site's metres. A range may be slightly older than the rows
 * before it, as happens when a peer's message takes a moment.
 *
 * <p>For a range between two nodes, each end calls {@link #summarize}, sends the result to the
 * other, and calls {@link #fuse} with what it gets. Other calls may come between the two, and
 * either message may be lost. The caller passes each range to {@code fuse} at most once.
 */
public interface Filter {
  /** What became of a row. */
  enum Outcome {
    USED,
    /** Too far from everything else that is known. */
    OUTLIER,
    /** Neither end of the range could learn from it yet, as the peer has no position. */
    UNPLACED,
    /** Older than the filter can still use. */
    LATE,
    /** This filter does not take rows of that type. */
    UNSUPPORTED
  }

  /** Takes a row that concerns this node alone, such as a fix or odometry. */
  Outcome update(Measurement row);

  /** Takes a range row between this node and an anchor, whichever of them reported it. */
  Outcome rangeToAnchor(Measurement row, AnchorSummary anchor);

  /** What the other end of the range needs to know of this node. */
  PeerSummary summarize(PeerRange range);

  /** Takes a range to another node, given that node's summary for it. */
  Outcome fuse(PeerRange range, PeerSummary peer);

  /**
   * The belief, predicted to the given time; empty until there is one. Asking changes nothing.
   * Latitude and longitude are left to the caller.
   */
  Optional<Estimate> estimate(double time);

  /**
   * From now on, keeps this many seconds of its past for {@link #smoothed}; all of it if that is
   * infinite. The past is no part of {@link #save}.
   *
   * @return false if this filter cannot smooth
   */
  default boolean remember(double seconds) {
    return false;
  }

  /**
   * The belief for an earlier time, given all rows so far; empty if that time is not remembered.
   * Asking changes no later estimate.
   */
  default Optional<Estimate> smoothed(double time) {
    return Optional.empty();
  }

  /** What has been learnt of this node's own radio. */
  default Optional<Calibration> calibration() {
    return Optional.empty();
  }

  /** What has been learnt of an anchor's radio, to go in an {@link AnchorReport}. */
  default Optional<Calibration> calibrationOf(String anchor) {
    return Optional.empty();
  }

  /** The latest range to an anchor, if the node's other links vouch for where it then was. */
  default Optional<AnchorReport.Witness> witnessOf(String anchor) {
    return Optional.empty();
  }

  /** Whether something seems to stand between this node and an anchor or a peer. */
  default boolean isBlocked(String radio) {
    return false;
  }

  /** Whether the node has come to rest, and so serves its peers as an anchor would. */
  default boolean isResting() {
    return false;
  }

  /** The whole state, with a format version, for {@link FilterFactory#restore}. */
  ByteString save();

  /**
   * A state that is good only for {@link FilterFactory#resume}, and may be much smaller. It may
   * leave out what merely sharpens later updates, but must not be surer than the whole.
   */
  default ByteString saveBrief() {
    return save();
  }
}
