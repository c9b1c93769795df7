package org.swarmloc.analysis.evaluation;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.BadInputException;

class EvaluationTest {
  private static final String ESTIMATES = "time,node,x,y,cov_xx,cov_xy,cov_yy\n";
  private static final String TRUTH = "time,node,x,y\n";

  @TempDir Path folder;

  @Test
  void figuresAgreeWithArithmetic() throws IOException {
    Score score =
        evaluate(
                ESTIMATES + "0,a,1,0,1,0,1\n2,a,0,2,1,0,1\n4,a,3,0,1,0,1\n6,a,6,8,1,0,1\n",
                TRUTH + "0,a,0,0\n2,a,0,0\n4,a,0,0\n6,a,0,0\n6,unheard,0,0\n")
            .overall();
    assertThat(score)
        .isEqualTo(new Score(5, 0.8, 4, 3, 10, Math.sqrt(114 / 4.0), 0.25, 0.5, NaN, NaN, NaN));
  }

  @Test
  void heightsAndFloorsCountOnlyWhereBothSidesGiveThem() throws IOException {
    String header = "time,node,x,y,floor,z\n";
    Evaluation evaluation =
        evaluate(
            header + "0,a,0,0,1,4\n2,a,0,0,1,2\n4,a,0,0,2,8\n6,a,0,0,2,\n8,a,0,0,2,9\n0,b,0,0,,\n",
            header
                + "0,a,0,0,1,4.5\n2,a,0,0,0,1\n4,a,0,0,2,5\n6,a,0,0,2,7\n8,a,0,0,,\n0,b,0,0,0,1\n");
    assertThat(evaluation.overall())
        .extracting(Score::verticalMedian, Score::verticalP95, Score::rightFloor, Score::mean)
        .containsExactly(1.0, 3.0, 0.75, 0.0);
    Map<String, Evaluation> files = Map.of("e.csv", evaluation);
    assertThat(ScoreTable.text(files)).contains("z median m  z p95 m  right floor");
    assertThat(EvaluationReport.html(files, Site.empty(), ""))
        .contains("Vertical error over time", "75.0%")
        .doesNotContain("NaN");
  }

  @Test
  void theLatestEstimateAnswersUnlessItIsFromTheFutureOrOverASecondOld() throws IOException {
    Evaluation evaluation =
        evaluate(
            TRUTH + "10.1,a,3,0\n9.9,a,2,0\n9.5,a,1,0\n",
            TRUTH + "9.4,a,0,0\n10,a,0,0\n11.05,a,0,0\n11.2,a,0,0\n");
    assertThat(evaluation.answers())
        .extracting(Answer::time, Answer::error)
        .containsExactly(tuple(10.0, 2.0), tuple(11.05, 3.0));
    assertThat(evaluation.overall().inside95()).isNaN();
  }

  @Test
  void anEllipseLeansWithItsCorrelation() throws IOException {
    Evaluation evaluation =
        evaluate(ESTIMATES + "0,a,1,1,1,0.9,1\n0,b,1,-1,1,0.9,1\n", TRUTH + "0,a,0,0\n0,b,0,0\n");
    assertThat(evaluation.nodes())
        .extracting(node -> node.score().inside95())
        .containsExactly(1.0, 0.0);
  }

  @Test
  void degreesAreScoredInMetres() throws IOException {
    String truth = "time,node,lat,lon\n0,a,60,10\n";
    assertThat(evaluate("time,node,lat,lon\n0,a,60,10.001\n", truth).overall().mean())
        .isCloseTo(55.8, within(0.001));
    assertThatThrownBy(() -> evaluate(TRUTH + "0,a,3,4\n", truth)).hasMessageContaining("origin");
    assertThat(evaluate(TRUTH + "0,a,3,4\n", truth, Site.empty().tiedTo(60, 10)).overall().mean())
        .isEqualTo(5);
  }

  @Test
  void filesWithNothingInCommonSayWhatEachHolds() {
    assertThatThrownBy(() -> evaluate(TRUTH + "1,a,0,0\n", TRUTH + "7,A,0,0\n"))
        .isInstanceOf(BadInputException.class)
        .hasMessageEndingWith(
            "the estimates are of \"a\" from 1 to 1 s, the truth of \"A\" from 7 to 7 s");
  }

  @Test
  void theReportKeepsIdsAsTextAndCopesWithOnePerfectPoint() throws IOException {
    Evaluation evaluation =
        evaluate(ESTIMATES + "0,<script>%s,0,0,1,0,1\n", TRUTH + "0,<script>%s,0,0\n0,b,1,1\n");
    assertThat(
            EvaluationReport.html(
                Map.of("<img>", evaluation, "<script>", evaluation), Site.empty(), "<img>"))
        .contains("&lt;script&gt;%s", "c0 dot")
        .doesNotContain("<script", "<img", "NaN", "Infinity", "http:", "https:");
  }

  private Evaluation evaluate(String estimates, String truth) throws IOException {
    return evaluate(estimates, truth, Site.empty());
  }

  private Evaluation evaluate(String estimates, String truth, Site site) throws IOException {
    return Evaluation.of(
        Files.writeString(folder.resolve("estimates.csv"), estimates),
        Files.writeString(folder.resolve("truth.csv"), truth),
        site,
        row -> {
          throw new AssertionError(row.message());
        },
        row -> {
          throw new AssertionError(row.message());
        });
  }
}
