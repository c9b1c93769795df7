package org.swarmloc.estimators.fusion.search;

import java.util.List;
import org.swarmloc.estimators.fusion.state.SavedFinding;
import org.swarmloc.estimators.gaussian.Ellipse;
import org.swarmloc.estimators.model.Pose;

/**
 * The mean and covariance of the places that fit some readings.
 *
 * @param tight whether they are one small blob, which most of the readings bear out
 * @param noiseScale how many times their stated deviations the readings had to be given
 */
public record SearchResult(
    double time,
    Pose pose,
    Ellipse ellipse,
    double heightVariance,
    int floor,
    boolean tight,
    double noiseScale) {
  static SearchResult of(SavedFinding saved) {
    boolean full = saved.getRestCount() > 0;
    return new SearchResult(
        saved.getTime(),
        new Pose(
            saved.getMean(0),
            saved.getMean(1),
            full ? saved.getRest(0) : 0,
            full ? saved.getRest(2) : 0),
        new Ellipse(saved.getCovariance(0), saved.getCovariance(1), saved.getCovariance(2)),
        full ? saved.getRest(1) : 0,
        saved.getFloor(),
        saved.getTight(),
        Math.max(1, saved.getNoiseScale()));
  }

  SavedFinding save() {
    return SavedFinding.newBuilder()
        .setTime(time)
        .addAllMean(List.of(pose.x(), pose.y()))
        .addAllCovariance(List.of(ellipse.xx(), ellipse.xy(), ellipse.yy()))
        .addAllRest(List.of(pose.z(), heightVariance, pose.heading()))
        .setFloor(floor)
        .setTight(tight)
        .setNoiseScale(noiseScale)
        .build();
  }
}
