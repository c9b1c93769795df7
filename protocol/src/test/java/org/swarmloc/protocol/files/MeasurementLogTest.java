package org.swarmloc.protocol.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.Measurement;

class MeasurementLogTest {
  @TempDir Path folder;

  @Test
  void mergesByTimeThenFileThenLine() throws IOException {
    Path first =
        Files.writeString(
            folder.resolve("1.csv"), "time,node,type\n5,e,join\n0,a,join\n-0,b,join\n");
    Path second =
        Files.writeString(
            folder.resolve("2.csv"), "node,time,type,lat,lon\nd,3,fix,2,2\nc,0,fix,1,1\n");
    try (var log = MeasurementLog.read(List.of(first, second), row -> {})) {
      assertThat(log).extracting(Measurement::getNode).containsExactly("a", "b", "c", "d", "e");
      assertThat(log.size()).isEqualTo(5);
      assertThat(List.of(log.startTime(), log.endTime())).containsExactly(0.0, 5.0);
      assertThat(log.firstGlobalFix().orElseThrow().getLat()).isEqualTo(1);
    }
  }

  @Test
  void refusesAMissingFileAndALogWithNothingUsable() throws IOException {
    Path bad = Files.writeString(folder.resolve("bad.csv"), "time,node,type\n1,a,sonar\n");
    assertThatThrownBy(
            () -> MeasurementLog.read(List.of(bad, folder.resolve("gone.csv")), row -> {}))
        .isInstanceOf(BadInputException.class)
        .hasMessageEndingWith("gone.csv: no such file");
    assertThatThrownBy(() -> MeasurementLog.read(List.of(bad), row -> {}))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("no usable row", "bad.csv:2: unknown type");
  }
}
