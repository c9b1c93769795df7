package org.swarmloc.runtime.live;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.runtime.wire.NodeStatus;

/**
 * Ids that have been heard too little to be placed, such as those of phones that pass in the
 * street. They have no actor and no filter. When the table is full, the longest silent one is
 * forgotten.
 */
final class Strangers {
  /** With this many signal strengths a stranger becomes a node. Fewer tell no position. */
  static final int READINGS = 3;

  /** A sixteenth of the heap, at 1 KiB each. */
  static final int CAPACITY = (int) Math.min(1 << 20, Runtime.getRuntime().maxMemory() >> 14);

  /** Seconds of silence after which a stranger is forgotten. */
  private static final double MEMORY = 3600;

  /** A longer row, which has fields of its sender's own, counts but is not kept. */
  private static final int MAX_ROW_BYTES = 512;

  private static final class Stranger {
    final DeviceClock clock = new DeviceClock();
    final List<ByteString> rows = new ArrayList<>(READINGS - 1);
    int readings;
    double lastHeard;
  }

  /** The longest silent first. */
  private final Map<String, Stranger> byId = new LinkedHashMap<>();

  /** Keeps an rss row, unless it is the one with which its node has been heard enough. */
  boolean hold(Measurement row, double now) {
    Stranger stranger = hear(row.getNode(), now);
    if (stranger.readings == READINGS - 1) {
      return false;
    }
    stranger.readings++;
    if (row.getSerializedSize() <= MAX_ROW_BYTES) {
      stranger.rows.add(row.toByteString());
    }
    return true;
  }

  /** The clock of a device that has no place yet, and may get none until its clock is known. */
  DeviceClock clockOf(String device, double now) {
    return hear(device, now).clock;
  }

  Optional<DeviceClock> knownClock(String device) {
    return Optional.ofNullable(byId.get(device)).map(it -> it.clock);
  }

  /** Forgets one that has become a node, and gives the rows that were kept for it. */
  List<Measurement> release(String id) {
    Stranger stranger = byId.remove(id);
    return stranger == null ? List.of() : stranger.rows.stream().map(Strangers::parse).toList();
  }

  Optional<NodeStatus> status(String id) {
    return Optional.ofNullable(byId.get(id))
        .filter(it -> it.readings > 0)
        .map(
            it ->
                NodeStatus.newBuilder()
                    .setId(id)
                    .setPresence(NodeStatus.Presence.PRESENT)
                    .setLastHeard(it.lastHeard)
                    .setReason(
                        "it is not in the site's nodes, and has been heard too little to be placed")
                    .build());
  }

  int size() {
    return byId.size();
  }

  /** Forgets those that have long been silent. */
  void expire(double now) {
    var oldestFirst = byId.values().iterator();
    while (oldestFirst.hasNext()
        && (now - oldestFirst.next().lastHeard > MEMORY || byId.size() > CAPACITY)) {
      oldestFirst.remove();
    }
  }

  private Stranger hear(String id, double now) {
    Stranger known = byId.remove(id);
    Stranger stranger = known == null ? new Stranger() : known;
    stranger.lastHeard = now;
    byId.put(id, stranger);
    expire(now);
    return stranger;
  }

  private static Measurement parse(ByteString row) {
    try {
      return Measurement.parseFrom(row);
    } catch (InvalidProtocolBufferException e) {
      throw new IllegalStateException(e);
    }
  }
}
