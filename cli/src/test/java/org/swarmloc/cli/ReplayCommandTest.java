package org.swarmloc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(120)
class ReplayCommandTest {
  private static final String HEADER = "time,node,type,x,y,sigma,peer,range\n";

  @TempDir Path folder;

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private static void assertRefused(Run run, String... words) {
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(words).doesNotContain("\tat ");
  }

  @Test
  void badRowsAreReportedWithTheirLinesAndTheRestIsUsedInTimeOrder() throws IOException {
    var log =
        file(
            "log.csv",
            HEADER
                + """
                2,a,range,,,,b,50
                0,a,fix,0,0,0.1,,
                0,b,fix,30,40,0.1,,
                1,a,range,,,,b,NaN
                1,a,range,,,,b,-1
                1,a,range,,,,a,1
                1,a,warp,,,,,
                1,c,join,,,,,
                """);
    var out = folder.resolve("out.csv");
    var run = Run.of("replay", log, "--out", out);

    assertThat(run.status()).isZero();
    assertThat(run.out()).isEmpty();
    assertThat(run.err())
        .contains("Rows: 4 used, 4 skipped", "log.csv:5", "log.csv:6", "log.csv:7", "log.csv:8")
        .contains("Nodes: 3, 1 never placed", "c: no measurement of it has come");
    assertThat(Files.readAllLines(out).stream().map(line -> line.substring(0, 3)))
        .containsExactly("tim", "0,a", "0,b", "1,a", "1,b", "2,a", "2,b");
  }

  @Test
  void theSummaryNamesAnAnchorWhoseRangesCannotBeRead() throws IOException {
    var log =
        file(
            "log.csv",
            HEADER
                + "0,a,fix,0,0,1,,\n1,a,range,,,,A2,-4500\n2,a,range,,,,A2,1e9\n3,a,fix,x,0,,,\n");

    assertThat(Run.of("replay", log).err()).containsPattern("by peer:\\R  \"A2\": 2\\RNodes");
  }

  @Test
  void fixesInDegreesNeedNoSite() throws IOException {
    var log = file("log.csv", "time,node,type,lat,lon,sigma\n0,a,fix,50.5,8.5,0.01\n");
    var out = folder.resolve("out.gpx");

    assertThat(Run.of("replay", log, "--out", out).status()).isZero();
    assertThat(Files.readString(out)).containsPattern("lat=\"50\\.(5|49999)");
  }

  @Test
  void aLogWithNoUsableRowIsAnErrorAndLeavesTheOldOutput() throws IOException {
    var out = file("out.csv", "earlier");
    var bad = file("bad.csv", HEADER + "1,a,range,,,,b,-1\n");
    var peers = file("peers.csv", HEADER + "1,a,range,,,,b,1\n");

    assertRefused(Run.of("replay", bad, "--out", out), "no usable row", "bad.csv:2");
    assertRefused(
        Run.of("replay", peers, "--no-peers", "--out", out), "no usable row", "turned off");
    assertThat(out).hasContent("earlier");
  }

  @Test
  void aFileThatCannotBeUsedIsNamed() throws IOException {
    var log = file("log.csv", HEADER + "0,a,fix,0,0,0.1,,\n");

    assertRefused(Run.of("replay", folder.resolve("gone.csv")), "gone.csv", "no such file");
    assertRefused(Run.of("replay", file("odd.csv", "a,b\n1,2\n")), "odd.csv");
    assertRefused(Run.of("replay", log, "--site", file("site.json", "{")), "site.json");
    assertRefused(Run.of("replay", log, "--out", log), "also an input");
    assertRefused(Run.of("replay", log, "--out", folder.resolve("no/out.csv")), "out.csv");
  }

  @ParameterizedTest
  @CsvSource({
    "--every, 0, every",
    "--every, NaN, every",
    "--every, soon, --every",
    "--filter, magic, locspeck",
    "--particles, 500, --filter locspeck"
  })
  void aBadOptionIsNamed(String option, String value, String expected) {
    assertRefused(Run.of("replay", "log.csv", option, value), expected);
  }

  @Test
  void theProgressBarReachesItsEndAndThenClearsItsLine() {
    var err = new StringWriter();
    try (var progress = new Progress("Replaying", 3, new PrintWriter(err), true)) {
      progress.counting(List.of(1, 2, 3)).forEach(unused -> {});
    }
    assertThat(err.toString()).contains("100%", "3/3").endsWith(" \r").doesNotContain("\n");
  }

  @Test
  void aLikelySlipIsToldAndTheRunGoesOn() throws IOException {
    String rows =
        "time,node,type,x,y,peer,range\n0,a,fix,0,0,,\n" + "1,a,range,,,b,3400\n".repeat(9);
    Run run =
        Run.of(
            "replay",
            Files.writeString(folder.resolve("mm.csv"), rows),
            "--out",
            folder.resolve("mm.out"));
    assertThat(run.status()).isZero();
    assertThat(run.err()).startsWith("swarmloc: warning: the median range is 3400 m");
  }
}
