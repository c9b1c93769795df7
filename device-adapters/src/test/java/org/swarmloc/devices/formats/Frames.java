package org.swarmloc.devices.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.IntStream;

/** Composes the frames that need a checksum. Each character stands for one byte. */
final class Frames {
  private Frames() {}

  static String nmea(String body) {
    int sum = 0;
    for (byte next : body.getBytes(UTF_8)) {
      sum ^= next;
    }
    return String.format(Locale.ROOT, "$%s*%02X\r\n", body, sum);
  }

  /** From node 9 at 86.4 s, with node 2 at the given range, and anchor 2 at 21.845 m (0x5555). */
  static String nodeFrame3(int millimetres) {
    ByteBuffer frame = linkTrack(5, 36, 0, 9).putInt(10, 86_400).put(20, (byte) 2);
    frame.putInt(23, millimetres).put(21, (byte) 0).put(22, (byte) 2);
    frame.put(26, (byte) 171).put(27, (byte) 160);
    frame.put(28, new byte[] {1, 2, 0x55, 0x55, 0, (byte) 200, (byte) 181});
    return sealed(frame);
  }

  /** From tag 4 at (-2.5, 7.125, 1.2) m, within 0.15 m; perhaps with anchor 0 at 70.001 m. */
  static String nodeFrame2(boolean withPeer) {
    ByteBuffer frame = linkTrack(4, withPeer ? 133 : 120, 2, 4).put(10, new byte[] {15, 9, 50});
    frame.putInt(13, -2500).putInt(16, 7125).putInt(19, 1200).put(118, (byte) (withPeer ? 1 : 0));
    if (withPeer) {
      frame
          .putInt(121, 70_001)
          .put(119, new byte[] {1, 0})
          .put(124, new byte[] {(byte) 180, (byte) 170});
    }
    return sealed(frame);
  }

  /** Whatever is not set is not zero, as in real frames. */
  private static ByteBuffer linkTrack(int mark, int length, int role, int id) {
    var bytes = new byte[length];
    Arrays.fill(bytes, (byte) 0x55);
    ByteBuffer frame = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    return frame
        .put(1, (byte) mark)
        .putShort(2, (short) length)
        .put(4, (byte) role)
        .put(5, (byte) id);
  }

  private static String sealed(ByteBuffer frame) {
    int last = frame.capacity() - 1;
    frame.put(last, (byte) IntStream.range(0, last).map(frame::get).sum());
    return ISO_8859_1.decode(frame).toString();
  }
}
