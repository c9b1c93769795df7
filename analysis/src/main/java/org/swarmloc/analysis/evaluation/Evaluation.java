package org.swarmloc.analysis.evaluation;

import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.SkippedRow;
import org.swarmloc.protocol.codec.TrackPoint;
import org.swarmloc.protocol.codec.TrackReader;
import org.swarmloc.protocol.text.Decimals;
import org.swarmloc.protocol.text.Ids;

/** How well a run's estimates match the truth, node by node. */
public record Evaluation(List<Node> nodes) {
  /** A node's answered truth points, in time order, and its figures. */
  public record Node(String id, List<Answer> answers, Score score) {}

  /** The truth is held in memory; this is a day of it, each second, for eleven nodes. */
  private static final int MAX_TRUTH_POINTS = 1_000_000;

  private static final int IDS_SHOWN = 3;

  /**
   * Scores a file of estimates against a file of truth.
   *
   * @throws BadInputException if either is unreadable, or no estimate answers any truth point
   */
  public static Evaluation of(
      Path estimates,
      Path truth,
      Site site,
      Consumer<SkippedRow> skipped,
      Consumer<SkippedRow> skippedTruth) {
    var matcher = new TruthMatcher(estimates.toString(), site);
    var truthSeen = new Extent();
    Consumer<TrackPoint> limit =
        point -> {
          if (truthSeen.times.getCount() >= MAX_TRUTH_POINTS) {
            throw new BadInputException(
                truth.toString(), "has more than " + MAX_TRUTH_POINTS + " rows");
          }
        };
    TrackReader.read(truth, limit.andThen(truthSeen).andThen(matcher::addTruth), skippedTruth);
    truthSeen.requireRows(truth);
    var estimatesSeen = new Extent();
    TrackReader.read(estimates, estimatesSeen.andThen(matcher::addEstimate), skipped);
    estimatesSeen.requireRows(estimates);
    Evaluation evaluation = matcher.evaluate();
    if (evaluation.nodes().stream().allMatch(node -> node.answers().isEmpty())) {
      throw new BadInputException(
          estimates.toString(),
          "no estimate answers any truth point: the estimates are "
              + estimatesSeen.describe()
              + ", the truth "
              + truthSeen.describe());
    }
    return evaluation;
  }

  public List<Answer> answers() {
    return nodes.stream().flatMap(node -> node.answers().stream()).toList();
  }

  /** Over all truth points together, so a node with more of them weighs more. */
  public Score overall() {
    return Score.of(nodes.stream().mapToInt(node -> node.score().points()).sum(), answers());
  }

  /** Enough about a file to show why it has nothing in common with another. */
  private static final class Extent implements Consumer<TrackPoint> {
    final DoubleSummaryStatistics times = new DoubleSummaryStatistics();
    final Set<String> ids = new LinkedHashSet<>();

    @Override
    public void accept(TrackPoint point) {
      times.accept(point.time());
      if (ids.size() <= IDS_SHOWN) {
        ids.add(point.node());
      }
    }

    void requireRows(Path file) {
      if (ids.isEmpty()) {
        throw new BadInputException(file.toString(), "no usable row");
      }
    }

    String describe() {
      return "of "
          + ids.stream().limit(IDS_SHOWN).map(Ids::quote).collect(Collectors.joining(", "))
          + (ids.size() > IDS_SHOWN ? " and more" : "")
          + " from "
          + Decimals.time(times.getMin())
          + " to "
          + Decimals.time(times.getMax())
          + " s";
    }
  }
}
