package org.swarmloc.devices.formats;

import org.swarmloc.devices.BadFrameException;
import org.swarmloc.devices.Frame;
import org.swarmloc.protocol.text.Ids;

/** The reasons for which the decoders skip a frame. */
final class Faults {
  static final String CUT = "cut frame";
  static final String NO_FIX = "no fix";
  static final String NO_RANGE = "no range";
  static final String BAD_CHECKSUM = "bad checksum";
  static final String UNKNOWN = "unknown frame";

  private Faults() {}

  static BadFrameException cut(String detail) {
    return new BadFrameException(CUT, detail);
  }

  static BadFrameException noFix(String node) {
    return new BadFrameException(NO_FIX, Ids.quote(node) + " has no position");
  }

  static BadFrameException unknown(Frame frame) {
    return new BadFrameException(UNKNOWN, Ids.quote(frame.text()) + " is not of this format");
  }
}
