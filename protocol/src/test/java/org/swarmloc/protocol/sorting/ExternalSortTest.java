package org.swarmloc.protocol.sorting;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.swarmloc.protocol.Measurement;

class ExternalSortTest {
  private static final Comparator<Measurement> BY_TIME =
      Comparator.comparingDouble(Measurement::getTime);

  @ParameterizedTest
  @CsvSource({"0, 50", "7, 50", "8, 50", "2000, 1", "2000, 50", "2000, 100000"})
  void agreesWithAStableSortInMemoryThroughSeveralPasses(int count, int disorder) {
    var random = new Random(1);
    var rows = new ArrayList<Measurement>();
    try (var sort = new ExternalSort<>(Measurement.parser(), BY_TIME, 7, 3)) {
      for (int i = 0; i < count; i++) {
        int time = i / 10 + random.nextInt(disorder);
        rows.add(Measurement.newBuilder().setTime(time).setNode("n".repeat(i % 200) + i).build());
        sort.add(rows.get(i));
      }
      rows.sort(BY_TIME);
      for (int pass = 0; pass < 2; pass++) {
        assertThat(sort.sorted()).toIterable().containsExactlyElementsOf(rows);
      }
    }
  }
}
