package org.swarmloc.gateway.storage;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Collection;
import java.util.Map;
import org.swarmloc.protocol.Estimate;

/** One node's estimates of one period, in time order. Each row's label is its time. */
record TrackBlock(String node, RowBlock rows) {
  /** From a result that begins with the columns {@code node} and {@code body}. */
  static TrackBlock read(ResultSet result) throws SQLException, InvalidProtocolBufferException {
    return new TrackBlock(result.getString(1), RowBlock.of(result.getBytes(2)));
  }

  static ByteString pack(Collection<Estimate> inTimeOrder) {
    var block = new RowBlockWriter();
    for (Estimate it : inTimeOrder) {
      block.add(
          Double.doubleToRawLongBits(it.getTime()), it.toBuilder().clearNode().clearTime().build());
    }
    return block.finish();
  }

  int size() {
    return rows.size();
  }

  double time(int index) {
    return Double.longBitsToDouble(rows.label(index));
  }

  Estimate estimate(int index) throws InvalidProtocolBufferException {
    return Estimate.newBuilder()
        .mergeFrom(rows.bytes(index))
        .setNode(node)
        .setTime(time(index))
        .build();
  }

  /** Adds those of a span to a track, where it has none of the same time. */
  void addTo(Map<Double, Estimate> track, double from, double to)
      throws InvalidProtocolBufferException {
    for (int i = 0; i < size(); i++) {
      if (time(i) >= from && time(i) <= to) {
        track.putIfAbsent(time(i), estimate(i));
      }
    }
  }
}
