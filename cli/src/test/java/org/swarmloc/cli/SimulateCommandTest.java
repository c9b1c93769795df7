package org.swarmloc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SimulateCommandTest {
  @TempDir Path folder;

  @Test
  void theBundledSampleIsWhatTheSimulatorGives() {
    assertThat(Run.of("simulate", "responders", "--duration", 90, "--out", folder).status())
        .isZero();
    for (String name : List.of("site.geojson", "log.csv", "truth.csv")) {
      assertThat(Path.of("../samples/responders", name))
          .as("renew it: ./swarmloc simulate responders --duration 90 --out samples/responders")
          .hasSameBinaryContentAs(folder.resolve(name));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "fire, --seed, 1, 'responders, warehouse'",
    "responders, --nodes, 0, 1 to 10000",
    "warehouse, --nodes, 10001, 1 to 10000",
    "responders, --duration, -5, 1 to 86400",
    "responders, --duration, NaN, 1 to 86400",
  })
  void refusesWhatItCannotDoAndWritesNothing(
      String scenario, String option, String value, String cause) {
    Run run = Run.of("simulate", scenario, option, value, "--out", folder.resolve("new"));
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(cause).doesNotContain("\tat ");
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void leavesAFileInTheFoldersPlaceAlone() throws IOException {
    Path file = Files.writeString(folder.resolve("notes"), "mine");
    Run run = Run.of("simulate", "responders", "--out", file);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("notes: is a file, not a folder");
    assertThat(file).hasContent("mine");
  }
}
