package org.swarmloc.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.swarmloc.runtime.TestRows.SITE;
import static org.swarmloc.runtime.TestRows.fix;
import static org.swarmloc.runtime.TestRows.leave;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.swarmloc.estimators.Filters;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;

@Timeout(120)
class HindsightTest {
  private static Replay.Builder replay() {
    return Replay.builder().site(SITE).filter(TraceFilter.FACTORY);
  }

  private static List<Estimate> run(Replay.Builder replay, List<Measurement> log) {
    List<Estimate> estimates = new ArrayList<>();
    replay.build().run(log, estimates::add);
    return estimates;
  }

  private static List<String> keys(List<Estimate> estimates) {
    return estimates.stream().map(it -> it.getTime() + " " + it.getNode()).toList();
  }

  @Test
  void anEstimateUsesTheRowsOfItsLagAndOfItsOwnLifeAlone() {
    var log =
        List.of(
            fix(0, "n", 0, 0),
            fix(3, "n", 3, 0),
            fix(6.5, "n", 6.5, 0),
            leave(7.5, "n"),
            fix(8, "n", 8, 0),
            fix(9, "n", 9, 0));

    assertThat(run(replay().lag(2), log))
        .extracting(Estimate::getX)
        .containsExactly(0.0, 3.0, 3.0, 3.0, 3.0, 6.5, 6.5, 6.5, 9.0, 9.0);
    assertThat(run(replay().smooth(), log))
        .extracting(Estimate::getX)
        .containsExactly(6.5, 6.5, 6.5, 6.5, 6.5, 6.5, 6.5, 6.5, 9.0, 9.0);
  }

  @Test
  void theRowsAndTheirOrderStayAndEveryRunIsAlike() {
    List<Measurement> log = TestRows.busyLog(12, 3000, 400);
    List<Estimate> live = run(replay(), log);
    List<Estimate> lagged = run(replay().lag(7.5), log);

    assertThat(keys(lagged)).isEqualTo(keys(live));
    assertThat(keys(run(replay().smooth(), log))).isEqualTo(keys(live));
    assertThat(lagged).isNotEqualTo(live).isEqualTo(run(replay().lag(7.5), log));
  }

  @Test
  void withALagEstimatesLeaveWhileTheLogIsStillBeingRead() {
    int[] read = {0};
    Iterable<Measurement> log =
        () ->
            IntStream.range(0, 300)
                .peek(time -> read[0] = time)
                .mapToObj(time -> fix(time, "n", 0, 0))
                .iterator();
    List<Double> waits = new ArrayList<>();
    replay().lag(10).build().run(log, estimate -> waits.add(read[0] - estimate.getTime()));

    assertThat(waits).hasSize(300).allMatch(wait -> wait <= 16);
  }

  @Test
  void aFilterThatCannotSmoothIsRefusedAtOnce() {
    assertThatThrownBy(() -> replay().filter(Filters.named("locspeck")).smooth().build())
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("cannot look back");
    assertThatThrownBy(() -> replay().lag(Double.NaN)).isInstanceOf(BadInputException.class);
  }
}
