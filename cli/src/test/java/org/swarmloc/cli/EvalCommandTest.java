package org.swarmloc.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EvalCommandTest {
  @TempDir Path folder;

  @Test
  void printsTheTableWarnsOfBadRowsAndWritesTheReport() throws IOException {
    Path estimates =
        Files.writeString(
            folder.resolve("e.csv"),
            "time,node,x,y,cov_xx,cov_xy,cov_yy\n0,a,3,4,9,0,9\n0,a,0,0,1,2,1\n");
    Path report = folder.resolve("report.html");
    Run run = Run.of("eval", estimates, truth(), "--report", report);
    assertThat(run.status()).isZero();
    assertThat(run.out())
        .isEqualTo(
            """
            node  points  answered  mean m  median m  p95 m  RMSE m  in 50%  in 95%
            a          2     50.0%   5.000     5.000  5.000   5.000    0.0%  100.0%
            all        2     50.0%   5.000     5.000  5.000   5.000    0.0%  100.0%
            """);
    assertThat(run.err()).contains("e.csv:3: the covariance is not positive definite");
    assertThat(report).content(UTF_8).contains("5.000 m", "<svg");
  }

  @Test
  void otherEstimatesStandBesideTheFirst() throws IOException {
    Path truth =
        Files.writeString(
            folder.resolve("t.csv"), "time,node,x,y,z\n0,a,0,0,1\n5,a,0,0,1\n6,a,x,0,1\n");
    Path flat = Files.writeString(folder.resolve("flat.csv"), "time,node,x,y\n0,a,3,4\n");
    Path high =
        Files.writeString(folder.resolve("high.csv"), "time,node,x,y,z\n0,a,1,0,3\n5,a,1,0,3\n");
    Path report = folder.resolve("report.html");
    Run run = Run.of("eval", flat, truth, "--compare", high, "--report", report);
    assertThat(run.out())
        .endsWith(
            """

            estimates  points  answered  mean m  median m  p95 m  RMSE m  in 50%  in 95%  z median m  z p95 m
            flat.csv        2     50.0%   5.000     5.000  5.000   5.000       -       -           -        -
            high.csv        2    100.0%   1.000     1.000  1.000   1.000       -       -       2.000    2.000
            """);
    assertThat(run.err()).containsOnlyOnce("t.csv:4");
    assertThat(report).content(UTF_8).contains("Side by side", "high.csv");
    assertThat(Run.of("eval", flat, truth, "--compare", flat).err()).contains("twice");
    assertThat(Run.of("eval", flat, truth, "--compare", high, "--report", high).status())
        .isEqualTo(2);
  }

  @Test
  void aReportNeverTakesThePlaceOfAnInput() throws IOException {
    Path truth = truth();
    Run run = Run.of("eval", truth, truth, "--report", truth);
    assertThat(run.status()).isEqualTo(2);
    assertThat(truth).content(UTF_8).startsWith("time,node");
  }

  private Path truth() throws IOException {
    return Files.writeString(folder.resolve("t.csv"), "time,node,x,y\n0,a,0,0\n5,a,0,0\n");
  }

  @Test
  void aSwappedTruthIsRemarkedOn() throws IOException {
    Path estimates = Files.writeString(folder.resolve("a.csv"), "time,node,lat,lon\n1,a,48,11");
    Path truth = Files.writeString(folder.resolve("b.csv"), "time,node,lat,lon\n1,a,11,48");
    assertThat(Run.of("eval", estimates, truth).err()).contains("warning", "swapped");
    assertThat(Run.of("eval", truth, truth).err()).isEmpty();
  }
}
