package org.swarmloc.chaos.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.swarmloc.chaos.simulation.scenarios.Scenario;
import org.swarmloc.protocol.Measurement;

class BreadcrumbsTest {
  private static final int CREW = 4;
  private static final List<Tick> WITH = run(Scenario.BREADCRUMBS.start(CREW, 1), 450);

  @Test
  void theCrewWalksTheSamePathsWithAndWithoutTagsToAHundredMetresIn() {
    List<Tick> without = run(Scenario.named("no-breadcrumbs").start(CREW, 1), 450);
    assertThat(WITH.stream().map(tick -> tick.truths().subList(0, CREW)).toList())
        .isEqualTo(without.stream().map(Tick::truths).toList());
    assertThat(without.stream().flatMap(tick -> tick.truths().stream())).anyMatch(t -> t.x() > 100);
  }

  @Test
  void eachTagIsOffThenCarriedAndThenRestsForGood() {
    List<Tick.Truth> last = WITH.get(WITH.size() - 1).truths();
    assertThat(last).hasSize(CREW + 16).allMatch(Tick.Truth::on);
    for (int tag = CREW; tag < last.size(); tag++) {
      int index = tag;
      List<Tick.Truth> track = WITH.stream().map(tick -> tick.truths().get(index)).toList();
      assertThat(track.get(0).on()).isFalse();
      assertThat(track.stream().filter(Tick.Truth::on).distinct().count()).isBetween(5L, 300L);
      assertThat(track.subList(track.size() - 200, track.size())).containsOnly(last.get(tag));
    }
  }

  @Test
  void deepInsideTheCrewHearsTagsAndNoAnchorAtTheRateThatTheChannelAllows() {
    List<String> peers =
        ranges(WITH.subList(4000, 4500))
            .flatMap(
                row ->
                    row.getNode().equals("crew-1")
                        ? Stream.of(row.getRange().getPeer())
                        : Stream.of(row.getNode())
                            .filter(node -> row.getRange().getPeer().equals("crew-1")))
            .toList();
    assertThat(peers)
        .hasSizeBetween(25, 125)
        .allMatch(peer -> peer.matches("crew-.|tag-1."))
        .contains("tag-15");
  }

  @Test
  void anotherScenarioOnTheSharedChannelKeepsItsPathsAndGetsFarFewerRanges() {
    List<Tick> scheduled = run(Scenario.RESPONDERS.start(12, 1), 20);
    List<Tick> shared = run(Scenario.RESPONDERS.start(12, 1).onSharedChannel(1), 20);
    assertThat(shared.get(200).truths()).isEqualTo(scheduled.get(200).truths());
    assertThat(ranges(shared).count()).isBetween(20L, ranges(scheduled).count() / 5);
  }

  private static Stream<Measurement> ranges(List<Tick> ticks) {
    return ticks.stream().flatMap(t -> t.measurements().stream()).filter(Measurement::hasRange);
  }

  private static List<Tick> run(Simulation simulation, int seconds) {
    return Stream.generate(simulation::next).limit(10L * seconds + 1).toList();
  }
}
