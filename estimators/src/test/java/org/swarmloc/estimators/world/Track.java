package org.swarmloc.estimators.world;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import org.swarmloc.estimators.Filter;
import org.swarmloc.estimators.Filters;
import org.swarmloc.estimators.model.Pose;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;

/** What the default filter makes of one node's rows, at each time that has any. */
public record Track(List<Estimate> live, List<Estimate> smoothed) {
  public static Track of(Site site, List<Measurement> rows) {
    Filter filter = Filters.standard().create(site, Hall.TAG, 1);
    filter.remember(Double.POSITIVE_INFINITY);
    List<Estimate> live = feed(filter, site, rows);
    return new Track(
        live, live.stream().map(it -> filter.smoothed(it.getTime()).orElseThrow()).toList());
  }

  /** Returns the live estimates. */
  public static List<Estimate> feed(Filter filter, Site site, List<Measurement> rows) {
    var live = new ArrayList<Estimate>();
    for (int i = 0; i < rows.size(); i++) {
      Measurement row = rows.get(i);
      if (row.hasRange()) {
        filter.rangeToAnchor(row, Hall.summary(site, row.getRange().getPeer()));
      } else {
        filter.update(row);
      }
      if (i + 1 == rows.size() || rows.get(i + 1).getTime() > row.getTime()) {
        filter.estimate(row.getTime()).ifPresent(live::add);
      }
    }
    return live;
  }

  /** From the first time until before the second. */
  public Track between(double from, double until) {
    return new Track(cut(live, from, until), cut(smoothed, from, until));
  }

  public Track from(double time) {
    return between(time, Double.POSITIVE_INFINITY);
  }

  private static List<Estimate> cut(List<Estimate> estimates, double from, double until) {
    return estimates.stream().filter(it -> it.getTime() >= from && it.getTime() < until).toList();
  }

  public List<List<Estimate>> both() {
    return List.of(live, smoothed);
  }

  public Estimate last() {
    return live.get(live.size() - 1);
  }

  public static Score score(List<Estimate> estimates, DoubleFunction<Pose> truth) {
    var score = new Score();
    for (Estimate estimate : estimates) {
      Pose at = truth.apply(estimate.getTime());
      score.add(estimate, at.x(), at.y());
    }
    return score;
  }
}
