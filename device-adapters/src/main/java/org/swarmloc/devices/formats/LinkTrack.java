package org.swarmloc.devices.formats;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.swarmloc.devices.BadFrameException;
import org.swarmloc.devices.Decoder;
import org.swarmloc.devices.Frame;
import org.swarmloc.devices.Framer;
import org.swarmloc.devices.Readings;
import org.swarmloc.protocol.Measurement;

/** Nooploop's LinkTrack: NodeFrame2 and NodeFrame3. */
public final class LinkTrack implements Decoder {
  /** Ids repeat between roles, so a letter goes first: node, anchor, tag, console and so on. */
  private static final String ROLES = "NATCMSO";

  private static final int TAG = 2;
  private static final int OWN_ROLE_AT = 4;
  private static final int ERROR_AT = 10;
  private static final int POSITION_AT = 13;

  @Override
  public String format() {
    return "linktrack";
  }

  @Override
  public Framer framer() {
    return new LinkTrackFramer();
  }

  @Override
  public int baud() {
    return 921_600;
  }

  @Override
  public void decode(Frame frame, Readings out) {
    ByteBuffer bytes = ByteBuffer.wrap(frame.bytes()).order(ByteOrder.LITTLE_ENDIAN);
    LinkTrackLayout layout = LinkTrackLayout.marked(bytes.get(1)).orElseThrow();
    String node = id(bytes, OWN_ROLE_AT);
    out.clock(Integer.toUnsignedLong(bytes.getInt(layout.systemTime)) / 1000.0);
    int peers = unsigned(bytes, layout.count);
    for (int i = 0; i < peers; i++) {
      int at = layout.count + 1 + i * layout.peerSize;
      var range =
          Measurement.Range.newBuilder()
              .setPeer(id(bytes, at))
              .setRange(metres(bytes, at + 2))
              .setFirstPath(unsigned(bytes, at + 5) / -2.0)
              .setRss(unsigned(bytes, at + 6) / -2.0);
      out.add(Rows.of(node).setRange(range).build());
    }
    if (peers == 0 && layout == LinkTrackLayout.NODE_FRAME_2 && bytes.get(OWN_ROLE_AT) == TAG) {
      out.add(position(node, bytes));
    }
  }

  /** An error of zero, or at the top of its scale, comes with no solution. */
  private static Measurement position(String node, ByteBuffer bytes) {
    int centimetres = Math.max(unsigned(bytes, ERROR_AT), unsigned(bytes, ERROR_AT + 1));
    if (centimetres == 0 || centimetres == 0xFF) {
      throw Faults.noFix(node);
    }
    Measurement.Builder row =
        Rows.fix(
            node,
            metres(bytes, POSITION_AT),
            metres(bytes, POSITION_AT + 3),
            metres(bytes, POSITION_AT + 6));
    row.getFixBuilder().setSigma(centimetres / 100.0);
    return row.build();
  }

  private static String id(ByteBuffer bytes, int at) {
    int role = unsigned(bytes, at);
    if (role >= ROLES.length()) {
      throw new BadFrameException(Faults.UNKNOWN, "there is no role " + role);
    }
    return ROLES.substring(role, role + 1) + unsigned(bytes, at + 1);
  }

  /** From millimetres in three bytes, signed. */
  private static double metres(ByteBuffer bytes, int at) {
    return (Short.toUnsignedInt(bytes.getShort(at)) | bytes.get(at + 2) << Short.SIZE) / 1000.0;
  }

  private static int unsigned(ByteBuffer bytes, int at) {
    return Byte.toUnsignedInt(bytes.get(at));
  }
}
