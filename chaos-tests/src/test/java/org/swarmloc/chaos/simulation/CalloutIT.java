package org.swarmloc.chaos.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.swarmloc.analysis.evaluation.Answer;
import org.swarmloc.analysis.evaluation.Score;
import org.swarmloc.chaos.demo.LiveFeed;
import org.swarmloc.chaos.simulation.scenarios.Scenario;
import org.swarmloc.estimators.Filters;
import org.swarmloc.estimators.site.Position;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.runtime.Replay;

/** Gives the figures of docs/cells.md for the callout, and holds them. */
class CalloutIT {
  private static final int SECONDS = 240;
  private static final int SEEDS = 2;

  /** By what a node has had lately, with the most that its median error may be, in metres. */
  private enum Phase {
    GNSS(8),
    CELLS(80),
    /** The first 10 s of ranges. */
    GETTING_OUT(20),
    UWB(1);

    final double median;

    Phase(double median) {
      this.median = median;
    }
  }

  private final Map<Phase, List<Answer>> answers = new EnumMap<>(Phase.class);

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(doubles = {0, Double.POSITIVE_INFINITY})
  void everyNodeHasOneUnbrokenTrackWithAnHonestCovariance(double lag) throws Exception {
    for (int seed = 1; seed <= SEEDS; seed++) {
      follow(Scenario.CALLOUT.start(5, seed), lag);
    }
    assertThat(answers).containsOnlyKeys(Phase.values());
    answers.forEach(
        (phase, own) -> System.out.println(lag + " " + phase + " " + Score.of(own.size(), own)));
    answers.forEach(
        (phase, own) -> {
          Score score = Score.of(own.size(), own);
          assertThat(score.median()).as("median with %s", phase).isLessThan(phase.median);
          assertThat(score.inside95()).as("inside 95%% with %s", phase).isGreaterThan(0.85);
        });
    // Over the whole, as the shortest phase has too few independent errors to show timidity.
    List<Answer> all = answers.values().stream().flatMap(List::stream).toList();
    assertThat(Score.of(all.size(), all).inside50()).isLessThan(0.85);
  }

  private void follow(Simulation simulation, double lag) throws IOException, InterruptedException {
    List<Tick> ticks = Stream.generate(simulation::next).limit(10L * SECONDS + 11).toList();
    List<Measurement> rows = ticks.stream().flatMap(it -> it.measurements().stream()).toList();
    Map<String, Estimate> estimates = new HashMap<>();
    var summary =
        Replay.builder()
            .site(simulation.site())
            .filter(LiveFeed.outdoors(simulation, folder).givenTo(Filters.standard()))
            .lag(lag)
            .build()
            .run(rows, at -> estimates.put(at.getNode() + at.getTime(), at));
    assertThat(summary.nodes()).hasSize(5);
    for (Tick.Truth node : ticks.get(0).truths()) {
      List<Measurement> own = rows.stream().filter(it -> it.getNode().equals(node.node())).toList();
      double lastFix =
          own.stream()
              .filter(Measurement::hasFix)
              .mapToDouble(Measurement::getTime)
              .max()
              .orElseThrow();
      double firstRange =
          own.stream()
              .filter(Measurement::hasRange)
              .mapToDouble(Measurement::getTime)
              .min()
              .orElse(SECONDS);
      for (int time = 1; time < SECONDS; time++) {
        Estimate at = estimates.get(node.node() + (double) time);
        assertThat(at).as("%s at %d s", node.node(), time).isNotNull();
        Tick.Truth truth = ticks.get(10 * time).truths().get(ticks.get(0).truths().indexOf(node));
        Phase phase =
            time <= lastFix + 1
                ? Phase.GNSS
                : time < firstRange
                    ? Phase.CELLS
                    : time < firstRange + 10 ? Phase.GETTING_OUT : Phase.UWB;
        answers.computeIfAbsent(phase, key -> new ArrayList<>()).add(answer(at, truth));
      }
    }
  }

  private static Answer answer(Estimate at, Tick.Truth truth) {
    double dx = at.getX() - truth.x();
    double dy = at.getY() - truth.y();
    return new Answer(
        at.getTime(),
        0,
        new Position(truth.x(), truth.y()),
        new Position(at.getX(), at.getY()),
        Math.hypot(dx, dy),
        Answer.mahalanobis2(dx, dy, at.getCovXx(), at.getCovXy(), at.getCovYy()));
  }
}
