package org.swarmloc.chaos.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.swarmloc.analysis.evaluation.Answer;
import org.swarmloc.analysis.evaluation.Score;
import org.swarmloc.chaos.simulation.town.Network;
import org.swarmloc.chaos.simulation.town.Outing;
import org.swarmloc.chaos.simulation.town.Town;
import org.swarmloc.estimators.CellMap;
import org.swarmloc.estimators.FilterFactory;
import org.swarmloc.estimators.Filters;
import org.swarmloc.estimators.maps.roads.Mode;

/** Holds the order of the methods, which the benchmark measures at length. */
class OutingsIT {
  private final Random random = new Random(2);
  private final Town town = new Town(30, random);
  private final List<Outing> outings = new ArrayList<>();
  private CellMap cells;

  @Test
  void theMethodsRankAsInTheThesisAndTheDefaultIsBestAndHonest(@TempDir Path folder)
      throws IOException {
    var network = new Network(town, Network.Radio.UMTS, random);
    cells = CellMap.read(Files.writeString(folder.resolve("cells.csv"), network.table(true)));
    for (int i = 0; i < 2; i++) {
      for (Mode mode : Mode.values()) {
        outings.add(Outing.of(town, network, mode, 1500, 25, random));
      }
    }
    Score live = score("default", false);
    Score afterwards = score("default", true);
    double amt = score("amt", false).median();
    double cellId = score("cell-id", false).median();
    assertThat(List.of(score("amt", true).median(), amt, score("centroid", false).median(), cellId))
        .isSorted();
    assertThat(List.of(afterwards.median(), live.median(), amt, cellId / 2)).isSorted();
    assertThat(score("cell-pf", false).median()).isLessThan(cellId / 2);
    for (Score own : List.of(live, afterwards)) {
      assertThat(own.inside95()).isGreaterThan(0.85);
      assertThat(own.inside50()).isLessThan(0.85);
    }
  }

  private Score score(String name, boolean afterwards) {
    FilterFactory filters = Filters.named(name).withCells(cells).withRoads(town.roads());
    List<Answer> answers =
        outings.stream().flatMap(it -> it.follow(filters, afterwards).stream()).toList();
    return Score.of(answers.size(), answers);
  }
}
