package org.swarmloc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A walk from x = 0 to x = 20, between two access points that the site does not list. */
class RadioMapCommandsTest {
  @TempDir Path folder;
  private Path site;
  private Path walk;
  private Path map;

  @BeforeEach
  void writeFiles() throws IOException {
    site =
        Files.writeString(
            folder.resolve("site.geojson"),
            """
            {"type": "FeatureCollection", "units": "m", "features": [
              {"type": "Feature", "properties": {"kind": "floor"}, "geometry":
                {"type": "Polygon", "coordinates": [[[0, 0], [20, 0], [20, 2], [0, 2], [0, 0]]]}}]}
            """);
    var log = new StringBuilder("time,node,type,peer,rss,x,y\n0,a,fix,,,0,1\n20,a,fix,,,20,1\n");
    for (int time = 0; time <= 20; time++) {
      log.append(time + ",a,rss,west," + (-40 - 2 * time) + ",,\n");
      log.append(time + ",a,rss,east," + (-80 + 2 * time) + ",,\n");
    }
    walk = Files.writeString(folder.resolve("walk.csv"), log);
    map = folder.resolve("radio.map");
  }

  @Test
  void aSurveyedMapCanBeImprovedAndTrackedOn() throws IOException {
    assertThat(Run.of("survey", "--site", site, walk, "--out", map).err()).contains("2 sources");
    assertThat(Run.of("learn", "--site", site, walk, "--radio-map", map, "--out", map).status())
        .isZero();
    Path estimates = folder.resolve("estimates.csv");
    Run replay =
        Run.of(
            "replay",
            "--site",
            site,
            walk,
            "--radio-map",
            map,
            "--filter",
            "viterbi",
            "--beam",
            50,
            "--smooth",
            "--out",
            estimates);
    assertThat(replay.status()).isZero();
    String[] row =
        Files.readAllLines(estimates).stream()
            .filter(line -> line.matches("14(\\.0*)?,.*"))
            .findFirst()
            .orElseThrow()
            .split(",", -1);
    assertThat(Double.parseDouble(row[2])).isBetween(12.5, 15.5);
  }

  @Test
  void learnLeavesNoFileWhenItHasNothingToBeginFrom() {
    Run learn = Run.of("learn", "--site", site, walk, "--out", map);
    assertThat(learn.status()).isEqualTo(2);
    assertThat(learn.err()).contains("walk.csv", "use survey");
    assertThat(map).doesNotExist();
    assertThat(Run.of("learn", "--site", site, walk, "--path-loss", "ray", "--out", map).err())
        .contains("free-space, tgn, dominant-path");
  }
}
