package org.swarmloc.runtime.node;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.swarmloc.protocol.PeerRange;
import org.swarmloc.runtime.TestRows;
import org.swarmloc.runtime.node.OfferLedger.Entry;

class OfferLedgerTest {
  private final OfferLedger ledger = new OfferLedger();

  private Entry enter(long life, long number, double time) {
    var row = TestRows.range(time, "a", "b", 1);
    return ledger.enter(PeerRange.newBuilder().setRow(row).setLife(life).setNumber(number).build());
  }

  @Test
  void anOvertakenOfferIsNewOnce() {
    assertThat(enter(7, 70, 2)).isEqualTo(Entry.NEW);
    assertThat(enter(7, 7, 1)).isEqualTo(Entry.NEW);
    assertThat(enter(7, 7, 1)).isEqualTo(Entry.REPEATED);
    assertThat(enter(7, 6, 1)).isEqualTo(Entry.FORGOTTEN);
    assertThat(enter(8, 7, 1)).isEqualTo(Entry.NEW);
  }

  @Test
  void noOfferIsNewTwiceHoweverMuchIsForgotten() {
    var random = new Random(1);
    var admitted = new HashSet<Integer>();
    int lives = 3 * OfferLedger.MAX_LIVES;
    int[] lifeOf = random.ints(60_000, 0, lives).toArray();
    long[] numberOf = new long[lifeOf.length];
    long[] counts = new long[lives];
    for (int now = 0; now < lifeOf.length; now++) {
      numberOf[now] = ++counts[lifeOf[now]];
      for (int offer : new int[] {now, random.nextInt(now + 1)}) {
        if (enter(lifeOf[offer], numberOf[offer], offer) == Entry.NEW) {
          assertThat(admitted.add(offer)).isTrue();
        }
      }
      ledger.forgetBefore(now % 1000 == 0 ? now - 500 : Double.NEGATIVE_INFINITY);
    }
    assertThat(admitted).hasSize(lifeOf.length);
  }
}
