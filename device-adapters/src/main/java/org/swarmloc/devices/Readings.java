package org.swarmloc.devices;

import org.swarmloc.protocol.Measurement;

/** Takes what a decoder finds. Each value is checked, and a bad one is skipped and counted. */
public interface Readings {
  /**
   * In the units of {@link Measurement}. Without a time, it is dated when its frame came. A fix in
   * metres is dropped while this format gives ranges of the same node, as it was solved from them.
   */
  void add(Measurement measurement);

  /** Where the device says that an anchor is, in metres. */
  void anchor(String id, double x, double y, double z);

  /** The device's own clock, in seconds from any origin. It dates this frame in a capture. */
  void clock(double seconds);

  /** Counts a part of the frame that cannot be used, as {@link BadFrameException} does a whole. */
  void skip(String reason, String detail);
}
