package org.swarmloc.gateway.sharing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.swarmloc.gateway.storage.Tracks;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;

class ClusterReadTest extends TwoMembers {
  private static final double END = Double.MAX_VALUE;

  /** The point's x is its time, in seconds from the start. */
  private void record(SharingMember owner, double time, double variance) {
    var point = Estimate.newBuilder().setNode("p").setTime(network.now + time).setX(time);
    owner.store.tracks().record(point.setCovXx(variance).setCovYy(variance).build());
  }

  private static <T> List<T> all(Iterator<T> items) {
    List<T> list = new ArrayList<>();
    items.forEachRemaining(list::add);
    return list;
  }

  private static List<Integer> xs(List<Estimate> points) {
    return points.stream().map(point -> (int) point.getX()).toList();
  }

  private static List<Integer> every(int step, int from, int until) {
    return IntStream.iterate(from, i -> i < until, i -> i + step).boxed().toList();
  }

  @Test
  void aTrackAndItsHistoryAreWholeAcrossOwnersAndPages() {
    int count = 4500;
    for (int i = 0; i < count; i++) {
      record(i < 101 || i > 4400 ? a : b, i, 1);
    }
    double start = network.now;
    ClusterRead stores = a.sharing.clusterStores().gather();
    assertThat(xs(all(stores.track("p", 0, END)))).isEqualTo(every(1, 0, count));
    assertThat(stores.span(0)).contains(new Tracks.Span(start, start + count - 1));
    assertThat(xs(stores.history(start, start + count, 2, false, count / 2).orElseThrow().get("p")))
        .isEqualTo(every(2, 1, count));
    assertThat(stores.history(start, start + 199, 2, false, 99)).as("100 points").isEmpty();
    assertThat(stores.missing()).isEmpty();
  }

  @Test
  void moreRowsOfOneTimeThanAPageComeOnceEachAndInOrder() {
    List<String> nodes =
        IntStream.range(0, 2 * StoreSearch.PAGE + 5).mapToObj(i -> "n" + i).toList();
    var row = Measurement.newBuilder().setTime(network.now);
    nodes.forEach(node -> b.store.measurements().record(row.setNode(node).build()));
    a.store.measurements().record(row.setNode("last").setTime(network.now + 1).build());
    a.store.measurements().record(row.setNode("first").setTime(network.now - 1).build());
    List<String> expected = new ArrayList<>(nodes);
    expected.add(0, "first");
    expected.add("last");
    assertThat(all(a.sharing.clusterStores().gather().measurements(0, END)))
        .extracting(Measurement::getNode)
        .isEqualTo(expected);
  }

  @Test
  void theGuessesOfASideThatCouldNotHearTheNodeAreLeftOut() {
    every(2, 0, 10).forEach(time -> record(a, time, 1));
    List.of(1, 5, 15).forEach(time -> record(b, time, 100));
    assertThat(xs(all(b.sharing.clusterStores().gather().track("p", 0, END))))
        .containsExactly(0, 2, 4, 6, 8, 15);
  }

  @Test
  void aMemberThatIsLostOrHasLeftSinceIsNamed() {
    record(a, 0, 1);
    record(b, 10, 1);
    network.cut.add("b");
    ClusterRead cut = a.sharing.clusterStores().gather();
    assertThat(xs(all(cut.track("p", 0, END)))).containsExactly(0);
    assertThat(cut.missing()).containsExactly("b");

    network.stop("b");
    ClusterRead before = a.sharing.clusterStores().gather();
    all(before.track("p", network.now - 1, END));
    assertThat(before.missing()).containsExactly("b");
    ClusterRead after = a.sharing.clusterStores().gather();
    all(after.track("p", network.now + 1, END));
    assertThat(after.missing()).isEmpty();
  }
}
