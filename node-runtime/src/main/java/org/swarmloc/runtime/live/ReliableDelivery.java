package org.swarmloc.runtime.live;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.runtime.node.Address;
import org.swarmloc.runtime.wire.Checkpoint;
import org.swarmloc.runtime.wire.Envelope;
import org.swarmloc.runtime.wire.Parcel;
import org.swarmloc.runtime.wire.Receipt;
import org.swarmloc.runtime.wire.Rows;

/**
 * Gets the intake's mail to entities that may be moving between members. Each has one parcel under
 * way, which is sent again until its receipt comes, and later mail gathers behind it. So rows keep
 * their order, and an entity tells a repeat by one number. Times are in seconds. Thread-safe.
 */
final class ReliableDelivery {
  /** Well within Pekko's frame. */
  private static final int PARCEL_BYTES = 256 << 10;

  /** With a full parcel, this still fits in a frame. */
  private static final int RIVAL_BYTES = 512 << 10;

  /** The first wait for a receipt: a few times what it takes. It doubles up to the second. */
  private static final double FIRST_WAIT = 0.3;

  private static final double LONGEST_WAIT = 0.5;

  private static final class Lane {
    final Address to;
    final Deque<Envelope> waiting = new ArrayDeque<>(2);
    Parcel parcel = Parcel.getDefaultInstance();
    double wait;
    double due;

    Lane(Address to) {
      this.to = to;
    }
  }

  private final long sender;
  private final Consumer<Envelope> wire;
  private final DoubleSupplier clock;
  private final Map<Address, Lane> lanes = new HashMap<>();
  private final Map<Long, Lane> byNumber = new HashMap<>();
  private String member = "";
  private long numbers;
  private int rows;

  /** The sender's id must differ for every process. */
  ReliableDelivery(long sender, Consumer<Envelope> wire, DoubleSupplier clock) {
    this.sender = sender;
    this.wire = wire;
    this.clock = clock;
  }

  /** Sets this member's address, for the receipts. */
  synchronized void sendAs(String address) {
    member = address;
  }

  /** Rows that have no receipt yet. */
  synchronized int rows() {
    return rows;
  }

  synchronized void send(Envelope mail) {
    rows += mail.getRows().getRowsCount();
    Lane lane = lanes.computeIfAbsent(Address.of(mail), Lane::new);
    queue(mail, lane);
    if (lane.parcel.getNumber() == 0) {
      dispatch(lane);
    }
  }

  /** Sends a life from this side of a cut, ahead of all rows that wait for the entity. */
  synchronized void sendRival(Checkpoint rival) {
    if (rival.getSerializedSize() <= RIVAL_BYTES) {
      Lane lane = lanes.computeIfAbsent(Address.of(rival), Lane::new);
      if (lane.parcel.getNumber() == 0) {
        pack(lane);
      }
      lane.parcel = lane.parcel.toBuilder().setRival(rival).build();
    }
  }

  /** False if the receipt is for another process. */
  boolean take(Receipt receipt) {
    if (receipt.getSender() != sender) {
      return false;
    }
    close(receipt.getNumber());
    return true;
  }

  /** Sends again what has waited too long. */
  synchronized void repeat() {
    double now = clock.getAsDouble();
    for (Lane lane : lanes.values()) {
      if (now >= lane.due) {
        lane.wait = Math.min(LONGEST_WAIT, 2 * lane.wait);
        transmit(lane);
      }
    }
  }

  private synchronized void close(long number) {
    Lane lane = byNumber.remove(number);
    if (lane == null) {
      return;
    }
    lane.parcel.getMailList().forEach(mail -> rows -= mail.getRows().getRowsCount());
    if (lane.waiting.isEmpty()) {
      lanes.remove(lane.to);
    } else {
      dispatch(lane);
    }
  }

  private static void queue(Envelope mail, Lane lane) {
    List<Measurement> all = mail.getRows().getRowsList();
    if (all.size() < 2 || mail.getSerializedSize() <= PARCEL_BYTES) {
      lane.waiting.add(mail);
      return;
    }
    int half = all.size() / 2;
    for (var part : List.of(all.subList(0, half), all.subList(half, all.size()))) {
      var some = Rows.newBuilder().setReceived(mail.getRows().getReceived()).addAllRows(part);
      queue(lane.to.envelope().setRows(some).build(), lane);
    }
  }

  private void dispatch(Lane lane) {
    pack(lane);
    transmit(lane);
  }

  private void pack(Lane lane) {
    var parcel = Parcel.newBuilder().setSender(sender).setMember(member).setNumber(++numbers);
    int bytes = 0;
    while (!lane.waiting.isEmpty()) {
      bytes += lane.waiting.element().getSerializedSize();
      if (bytes > PARCEL_BYTES && parcel.getMailCount() > 0) {
        break;
      }
      parcel.addMail(lane.waiting.remove());
    }
    lane.parcel = parcel.build();
    lane.wait = FIRST_WAIT;
    byNumber.put(numbers, lane);
  }

  private void transmit(Lane lane) {
    lane.due = clock.getAsDouble() + lane.wait;
    wire.accept(lane.to.envelope().setParcel(lane.parcel).build());
  }
}
