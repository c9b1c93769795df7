package org.swarmloc.runtime.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.runtime.TestRows;
import org.swarmloc.runtime.node.Address;
import org.swarmloc.runtime.wire.Parcel;
import org.swarmloc.runtime.wire.Receipt;
import org.swarmloc.runtime.wire.Rows;

class ReliableDeliveryTest {
  private final List<Parcel> sent = new ArrayList<>();
  private double now;
  private final ReliableDelivery delivery =
      new ReliableDelivery(7, mail -> sent.add(mail.getParcel()), () -> now);

  private void send(int from, int to) {
    var rows = Rows.newBuilder();
    IntStream.range(from, to).forEach(time -> rows.addRows(TestRows.fix(time, "a", 1, 1)));
    delivery.send(Address.node("a").envelope().setRows(rows).build());
  }

  private void confirm(long sender, Parcel parcel) {
    delivery.take(Receipt.newBuilder().setSender(sender).setNumber(parcel.getNumber()).build());
  }

  @Test
  void aParcelIsRepeatedUntilItsOwnReceiptComesAndLaterRowsWaitBehindIt() {
    send(0, 1);
    send(1, 3);
    confirm(8, sent.get(0));
    now = 0.5;
    delivery.repeat();
    assertThat(sent).containsExactly(sent.get(0), sent.get(0));
    assertThat(delivery.rows()).isEqualTo(3);

    confirm(7, sent.get(0));
    confirm(7, sent.get(0));
    assertThat(delivery.rows()).isEqualTo(2);
    confirm(7, sent.get(2));
    now = 10;
    delivery.repeat();
    assertThat(sent).hasSize(3);
    assertThat(delivery.rows()).isZero();
  }

  @Test
  void aHugeBatchGoesInOrderInParcelsThatFitAFrame() {
    send(0, 40_000);
    for (int i = 0; i < sent.size(); i++) {
      confirm(7, sent.get(i));
    }
    assertThat(sent).allMatch(parcel -> parcel.getSerializedSize() < 300_000);
    var times =
        sent.stream()
            .flatMap(parcel -> parcel.getMailList().stream())
            .flatMap(mail -> mail.getRows().getRowsList().stream())
            .map(Measurement::getTime)
            .toList();
    assertThat(times).hasSize(40_000).isSorted();
  }
}
