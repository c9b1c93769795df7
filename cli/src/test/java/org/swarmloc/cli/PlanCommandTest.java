package org.swarmloc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlanCommandTest {
  private static final String SITE =
      """
      {"type": "FeatureCollection", "units": "m", "features": [
      {"type": "Feature", "properties": {"kind": "anchor", "id": "<b>A"},
       "geometry": {"type": "Point", "coordinates": [0, 0]}},
      {"type": "Feature", "properties": {"kind": "anchor", "id": "B"},
       "geometry": {"type": "Point", "coordinates": [9, 0]}},
      {"type": "Feature", "properties": {"kind": "anchor", "id": "C", "floor": 1},
       "geometry": {"type": "Point", "coordinates": [0, 9]}},
      {"type": "Feature", "properties": {"kind": "anchor", "id": "D"}, "geometry": null}]}
      """;

  @TempDir Path folder;

  @Test
  void writesAPageThatNeedsNothingElseAndASummaryOfEachFloor() throws IOException {
    Run run = plan(SITE, "--nodes", "3");
    assertThat(run.status()).isZero();
    assertThat(run.out())
        .containsPattern("(?m)^0 +2 .* [78]\\d% +0% ")
        .containsPattern("(?m)^1 +1 .* 100% +-$")
        .containsPattern("(?m)^3 +\\d\\.\\d\\d ")
        .contains("mirror image", "want of a position: 1");
    assertThat(folder.resolve("plan.html"))
        .content()
        .contains("Floor 0", "Floor 1", "two-sided", "&lt;b&gt;A", "<pattern")
        .doesNotContain("<b>", "<script", "src=", "href=", "NaN");
  }

  @ParameterizedTest
  @CsvSource({"--nodes, 0, 1 to 1000", "--reach, NaN, reach", "--height, -1, height"})
  void refusesABadOptionAndWritesNothing(String option, String value, String cause)
      throws IOException {
    Run run = plan(SITE, option, value);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(cause);
    assertThat(folder.resolve("plan.html")).doesNotExist();
  }

  @Test
  void refusesASiteWithoutAnchors() throws IOException {
    Run run = plan("{\"type\": \"FeatureCollection\", \"features\": []}", "--nodes", "1");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("site.geojson", "0 anchors");
  }

  private Run plan(String site, String option, String value) throws IOException {
    Path file = Files.writeString(folder.resolve("site.geojson"), site);
    return Run.of("plan", "--site", file, "--out", folder.resolve("plan.html"), option, value);
  }
}
