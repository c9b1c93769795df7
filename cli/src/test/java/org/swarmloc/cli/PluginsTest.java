package org.swarmloc.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.swarmloc.estimators.FilterPlugin;
import org.swarmloc.estimators.model.SensorModel;
import org.swarmloc.protocol.codec.TrackPoint;
import org.swarmloc.protocol.codec.TrackReader;

class PluginsTest {
  private static final String HEADER = "time,node,type,metres\n";

  @TempDir Path folder;

  @Test
  void aFilterTakesItsOwnRowsAndItsFaultsStayWithTheirNodes() throws IOException {
    Run run =
        replay(
            TestPlugins.jar(folder, FilterPlugin.class, "Tape"),
            """
            0,good,tape,4
            0,throws,tape,5
            0,nan,tape,-1
            0,lost,tape,7
            0.5,lost,leave,
            1,throws,tape,13
            1,lost,join,
            1.5,throws,tape,13
            2,throws,tape,6
            2,lost,tape,8
            """);
    assertThat(run.status()).isZero();
    assertThat(
            Files.readAllLines(folder.resolve("out.csv")).stream()
                .skip(1)
                .map(line -> List.of(line.split(",", -1)).subList(0, 3)))
        .map(cells -> String.join(" ", cells))
        .containsExactly(
            "0 good 4", "0 lost 7", "0 throws 5", "1 good 4", "2 good 4", "2 lost 8", "2 throws 6");
    assertThat(run.err())
        .containsOnlyOnce("filter \"tape\" failed on node \"throws\", which starts again")
        .contains("thirteen", "TestPlugins.java", "node \"nan\"", "not a finite number", "seven")
        .doesNotContain("node \"good\"");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Absent | $Absent not found
          Tape SecondTape | $SecondTape: the filter "tape" is already that of
          NamedDefault | $NamedDefault: the filter "default" is built in
          TakesRanges | $TakesRanges: "range" cannot be the name
          Unmakeable | no licence
          """)
  void aPluginThatCannotBeUsedIsNamed(String classes, String message) throws IOException {
    Run run = replay(TestPlugins.jar(folder, FilterPlugin.class, classes.split(" ", -1)), "");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(message).hasLineCount(1);
  }

  @ParameterizedTest
  @CsvSource({"radios", "readings", "predict", "infinite"})
  void aSensorsFaultCostsOnlyItsRow(String fault) throws IOException {
    Path log =
        Files.writeString(
            folder.resolve("log.csv"),
            "time,node,type,east,north,fault\n"
                + seconds("%d,good,grid,1,2,")
                + seconds("%d,bad,grid,3,4,")
                + "30,bad,grid,3.5,4.5,"
                + fault);
    Path jar = TestPlugins.jar(folder, SensorModel.class, "Grid");
    Path out = folder.resolve("out.csv");
    Run run = Run.of("replay", log, "--plugins", jar, "--out", out);
    assertThat(run.err())
        .containsOnlyOnce("warning")
        .contains("sensor \"grid\" failed on node \"bad\"");
    Map<String, TrackPoint> last = new HashMap<>();
    TrackReader.read(out, point -> last.put(point.node(), point), row -> fail(row.message()));
    assertThat(last.values()).extracting(TrackPoint::time).containsExactly(30.0, 30.0);
    assertThat(last.get("good").y()).isCloseTo(2, within(0.05));
    assertThat(last.get("bad").x()).isCloseTo(3, within(0.05));
  }

  @Test
  void aSensorMayNotTakeAnothersRows() throws IOException {
    assertThat(replay(TestPlugins.jar(folder, SensorModel.class, "Grid", "SecondGrid"), "").err())
        .contains("$SecondGrid: the row type \"grid\" is already that of", "$Grid");
    assertThat(replay(TestPlugins.jar(folder, SensorModel.class, "OwnTdoa"), "").err())
        .contains("$OwnTdoa: \"tdoa\" cannot be");
  }

  @Test
  void aJarThatIsMissingOrHoldsNoPluginIsNamed() throws IOException {
    assertThat(replay(folder.resolve("gone.jar"), "").err()).contains("gone.jar: no such file");
    Path text = Files.writeString(folder.resolve("text.jar"), "hello");
    assertThat(replay(text, "").err()).contains("text.jar: holds no plug-in");
    Path jar = TestPlugins.jar(folder, FilterPlugin.class, "Tape");
    assertThat(Run.of("replay", text, "--plugins", jar, "--filter", "tap").err())
        .contains("unknown; the filters are default", ", tape");
  }

  @ParameterizedTest
  @CsvSource({"4, 0", "13, 1"})
  void chaosFailsIfAPluginThrows(int once, int status) throws IOException {
    Files.writeString(
        folder.resolve("log.csv"), HEADER + seconds("%d,a,tape,4") + "20,a,tape," + once);
    Files.writeString(folder.resolve("truth.csv"), "time,node,x,y\n" + seconds("%d,a,4,0"));
    Path scenario =
        Files.writeString(
            folder.resolve("tape.conf"),
            "swarm { log = log.csv, truth = truth.csv }, duration = 30");
    Path jar = TestPlugins.jar(folder, FilterPlugin.class, "Tape");
    Run run = Run.of("chaos", scenario, "--plugins", jar, "--filter", "tape");
    assertThat(run.status()).as(run.out() + run.err()).isEqualTo(status);
    assertThat(run.out().contains("Failures of plug-ins")).isEqualTo(status == 1);
  }

  private static String seconds(String row) {
    return IntStream.rangeClosed(0, 30)
        .mapToObj(time -> row.replace("%d", Integer.toString(time)) + "\n")
        .collect(Collectors.joining());
  }

  private Run replay(Path jar, String rows) throws IOException {
    Path log = Files.writeString(folder.resolve("log.csv"), HEADER + rows);
    return Run.of(
        "replay", log, "--out", folder.resolve("out.csv"), "--plugins", jar, "--filter", "tape");
  }
}
