package org.swarmloc.devices.formats;

import java.util.Optional;

/**
 * Where the two frames of LinkTrack that carry ranges keep their parts, in bytes from the start.
 */
enum LinkTrackLayout {
  NODE_FRAME_2(6, 118, 13),
  NODE_FRAME_3(10, 20, 7);

  static final byte HEADER = 0x55;

  final int systemTime;

  /** Of the number of peers, which follow it. */
  final int count;

  final int peerSize;

  LinkTrackLayout(int systemTime, int count, int peerSize) {
    this.systemTime = systemTime;
    this.count = count;
    this.peerSize = peerSize;
  }

  /** By the byte that follows the header. */
  static Optional<LinkTrackLayout> marked(byte mark) {
    return switch (mark) {
      case 4 -> Optional.of(NODE_FRAME_2);
      case 5 -> Optional.of(NODE_FRAME_3);
      default -> Optional.empty();
    };
  }

  /** Of a whole frame, with its checksum. */
  int length(int peers) {
    return count + 1 + peers * peerSize + 1;
  }
}
