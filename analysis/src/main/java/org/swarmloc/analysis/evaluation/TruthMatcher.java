package org.swarmloc.analysis.evaluation;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalInt;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.swarmloc.estimators.site.Frame;
import org.swarmloc.estimators.site.Position;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.codec.TrackPoint;

/**
 * Finds for each truth point its node's latest estimate that is not from the future. Only the truth
 * is held, so estimates may be of any number and in any order.
 */
public final class TruthMatcher {
  /** In seconds: an older estimate leaves a truth point unanswered. */
  static final double MAX_AGE = 1;

  /** In seconds: times that differ by no more than a file's rounding are the same time. */
  private static final double SAME_TIME = 1e-4;

  private static final class Slot {
    final TrackPoint truth;
    @Nullable TrackPoint estimate;

    Slot(TrackPoint truth) {
      this.truth = truth;
    }
  }

  private final Map<String, NavigableMap<Double, List<Slot>>> slots = new TreeMap<>();
  private final @Nullable Frame siteFrame;
  private final String place;
  private @Nullable Frame plane;

  /** Errors call the estimates {@code place}. */
  public TruthMatcher(String place, Site site) {
    this.place = place;
    this.siteFrame = site.frame().orElse(null);
    this.plane = siteFrame;
  }

  /** Add all the truth before any estimate. */
  public void addTruth(TrackPoint truth) {
    slots
        .computeIfAbsent(truth.node(), node -> new TreeMap<>())
        .computeIfAbsent(truth.time(), time -> new ArrayList<>(1))
        .add(new Slot(truth));
  }

  public void addEstimate(TrackPoint estimate) {
    var track = slots.get(estimate.node());
    if (track == null) {
      return;
    }
    double time = estimate.time();
    for (List<Slot> atOneTime :
        track.subMap(time - SAME_TIME, true, time + MAX_AGE, true).values()) {
      for (Slot slot : atOneTime) {
        if (slot.estimate == null || slot.estimate.time() <= time) {
          slot.estimate = estimate;
        }
      }
    }
  }

  /**
   * Every node of the truth, in id order.
   *
   * @throws BadInputException if the two sides have no coordinates in common
   */
  public Evaluation evaluate() {
    var nodes = new ArrayList<Evaluation.Node>();
    for (var track : slots.entrySet()) {
      List<Slot> points = track.getValue().values().stream().flatMap(List::stream).toList();
      var answers = new ArrayList<Answer>();
      for (Slot slot : points) {
        if (slot.estimate != null) {
          answers.add(answer(slot.truth, slot.estimate));
        }
      }
      nodes.add(new Evaluation.Node(track.getKey(), answers, Score.of(points.size(), answers)));
    }
    return new Evaluation(nodes);
  }

  private Answer answer(TrackPoint truth, TrackPoint estimate) {
    Position at;
    Position miss;
    if (!(truth.hasXy() && estimate.hasXy()) && truth.hasLatLon() && estimate.hasLatLon()) {
      if (plane == null) {
        plane = Frame.at(truth.lat(), truth.lon());
      }
      at = plane.toLocal(truth.lat(), truth.lon());
      miss = Frame.at(truth.lat(), truth.lon()).toLocal(estimate.lat(), estimate.lon());
    } else {
      at = inSite(truth);
      Position estimated = inSite(estimate);
      miss = new Position(estimated.x() - at.x(), estimated.y() - at.y());
    }
    double dx = miss.x();
    double dy = miss.y();
    double mahalanobis2 =
        Answer.mahalanobis2(dx, dy, estimate.covXx(), estimate.covXy(), estimate.covYy());
    return new Answer(
        truth.time(),
        estimate.floor(),
        at,
        new Position(at.x() + dx, at.y() + dy),
        Math.hypot(dx, dy),
        mahalanobis2,
        estimate.z() - truth.z(),
        truth.hasFloor() && estimate.hasFloor()
            ? OptionalInt.of(truth.floor())
            : OptionalInt.empty());
  }

  private Position inSite(TrackPoint point) {
    if (point.hasXy()) {
      return new Position(point.x(), point.y());
    }
    if (siteFrame == null) {
      throw new BadInputException(
          place,
          "one file has only x and y, the other only lat and lon; name a site that has an origin");
    }
    return siteFrame.toLocal(point.lat(), point.lon());
  }
}
