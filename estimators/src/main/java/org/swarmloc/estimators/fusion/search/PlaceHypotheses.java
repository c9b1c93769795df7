package org.swarmloc.estimators.fusion.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.swarmloc.estimators.gaussian.Ellipse;
import org.swarmloc.estimators.model.Pose;

/**
 * The places that fit a few readings, each weighted by the likelihood's mass about it: mirror
 * solutions, floors, or points along a ring. They are found by climbs from starts that are spread
 * over the radios' neighbourhood, with no randomness.
 */
final class PlaceHypotheses {
  /** For each floor; twice as many if a heading must be guessed too. */
  private static final int STARTS = 12;

  /** A blob is tight when its deviation is under this share of the typical distance to a radio. */
  private static final double TIGHT = 0.2;

  /** As a negative log-likelihood: hearing an anchor through one floor. */
  static final double THROUGH_FLOOR = 2.5;

  private static final double GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

  private final List<AgedReading> heard;
  private final double scale;
  private final List<PlaceFit.Peak> peaks = new ArrayList<>();

  /** In metres: how far from its radios the node may be. */
  private final double extent;

  /** See {@link PlaceFit#PlaceFit}. */
  PlaceHypotheses(
      List<AgedReading> heard,
      PlaceFit.@Nullable Prior prior,
      List<HeightPrior> floors,
      double scale,
      double tooLong) {
    this.heard = heard;
    this.scale = scale;
    extent = extent(heard);
    boolean turns =
        heard.stream()
            .anyMatch(
                it -> it.needsHeading() || Math.hypot(it.movedX(), it.movedY()) > it.metres());
    int starts = turns ? 2 * STARTS : STARTS;
    for (HeightPrior floor : floors) {
      var fit = new PlaceFit(heard, prior == null ? neighbourhood() : prior, floor, scale, tooLong);
      for (int start = 0; start < starts; start++) {
        Pose from = heard.get(start % heard.size()).far();
        double angle = 2 * Math.PI * start / starts;
        double radius = extent * (start % 2 == 0 ? 1 : 0.5);
        int first = 0;
        for (int k = 0; k < (turns ? 4 : 3); k++) {
          first |= 1 << ((start + k * (1 + start / heard.size())) % heard.size());
        }
        keep(
            fit.climb(
                from.x() + radius * Math.cos(angle),
                from.y() + radius * Math.sin(angle),
                turns ? start * GOLDEN_ANGLE : 0,
                start % 4 == 0 ? -1 : first,
                2 * TIGHT * extent));
      }
      if (prior != null) {
        keep(fit.climb(prior.x(), prior.y(), 0, -1, 2 * TIGHT * extent));
      }
    }
    peaks.sort(Comparator.comparingDouble(PlaceHypotheses::logMass).reversed());
  }

  /** Differences and angles fit places far away too, from which no radio would have been heard. */
  private PlaceFit.@Nullable Prior neighbourhood() {
    if (heard.stream()
        .anyMatch(it -> isDistance(it.sighting()) || it.sighting().poses().size() == 1)) {
      return null;
    }
    double x = heard.stream().mapToDouble(it -> it.far().x()).average().orElseThrow();
    double y = heard.stream().mapToDouble(it -> it.far().y()).average().orElseThrow();
    return new PlaceFit.Prior(x, y, Ellipse.circle(extent * extent));
  }

  private static boolean isDistance(PastReading seen) {
    return seen.reading().errors().isRadioPath() && seen.poses().size() == 2;
  }

  /** The typical length that the readings measure, or else the spread of their radios. */
  static double extent(List<AgedReading> heard) {
    Pose first = heard.get(0).far();
    double[] lengths = new double[heard.size()];
    for (int i = 0; i < lengths.length; i++) {
      PastReading seen = heard.get(i).sighting();
      boolean distance = isDistance(seen);
      lengths[i] = distance ? Math.abs(seen.reading().value()) : 0;
      for (int p = 0; p < seen.poses().size() && !distance; p++) {
        lengths[i] =
            Math.max(lengths[i], p == seen.self() ? 0 : first.distanceTo(seen.poses().get(p)));
      }
    }
    Arrays.sort(lengths);
    double typical = lengths[lengths.length / 2];
    // One direction says nothing of distance: that of a room is taken.
    return typical > 0 ? Math.max(typical, heard.get(0).metres()) : 10;
  }

  static double floorCost(List<AgedReading> heard, int floor) {
    return THROUGH_FLOOR
        * heard.stream()
            .mapToInt(it -> Math.abs(it.sighting().anchorFloor().orElse(floor) - floor))
            .sum();
  }

  /** Two climbs that end within a deviation of each other have found one peak. */
  private void keep(PlaceFit.Peak peak) {
    peak.cost += floorCost(heard, peak.floor);
    if (!Double.isFinite(logMass(peak) + peak.at[0] + peak.at[1])) {
      return;
    }
    for (int i = 0; i < peaks.size(); i++) {
      PlaceFit.Peak known = peaks.get(i);
      if (known.floor == peak.floor && isWithin(known, peak) && isWithin(peak, known)) {
        peaks.set(i, peak.cost < known.cost ? peak : known);
        return;
      }
    }
    peaks.add(peak);
  }

  private static boolean isWithin(PlaceFit.Peak peak, PlaceFit.Peak other) {
    return peak.ellipse().distance(other.at[0] - peak.at[0], other.at[1] - peak.at[1]) < 1;
  }

  /** Laplace's approximation, in the plane. */
  private static double logMass(PlaceFit.Peak peak) {
    Ellipse e = peak.ellipse();
    return Math.log(e.xx() * e.yy() - e.xy() * e.xy()) / 2 - peak.cost;
  }

  /** The weightiest first. */
  List<PlaceFit.Peak> peaks() {
    return peaks;
  }

  double bestLogMass() {
    return peaks.isEmpty() ? Double.NEGATIVE_INFINITY : logMass(peaks.get(0));
  }

  /** One mean and covariance that cover these places. */
  SearchResult cover(List<PlaceFit.Peak> places, double time, double trackHeading) {
    PlaceFit.Peak best = places.get(0);
    double total = 0;
    var mean = new double[3];
    double zz = 0;
    Ellipse spread = Ellipse.circle(0);
    for (PlaceFit.Peak peak : places) {
      double weight = Math.exp(logMass(peak) - logMass(best));
      double dx = peak.at[0] - best.at[0];
      double dy = peak.at[1] - best.at[1];
      double dz = peak.at[PlaceFit.Z] - best.at[PlaceFit.Z];
      total += weight;
      mean[0] += weight * dx;
      mean[1] += weight * dy;
      mean[2] += weight * dz;
      spread = spread.plus(peak.ellipse().plus(Ellipse.line(dx, dy)).times(weight));
      zz += weight * (peak.covariance.get(PlaceFit.Z, PlaceFit.Z) + dz * dz);
    }
    double dx = mean[0] / total;
    double dy = mean[1] / total;
    double dz = mean[2] / total;
    spread = spread.times(1 / total).plus(Ellipse.line(dx, dy).times(-1));
    boolean tight =
        Math.sqrt(spread.widest()) < TIGHT * extent
            && 2 * best.agreeing > heard.size()
            && best.agreeing >= 2;
    // The readings were taken as independent, but the radios' errors may be one and the same.
    return new SearchResult(
        time,
        new Pose(
            best.at[0] + dx,
            best.at[1] + dy,
            best.at[PlaceFit.Z] + dz,
            best.at[PlaceFit.TURN] + trackHeading),
        spread.plus(Ellipse.circle(best.finest)),
        zz / total - dz * dz,
        best.floor,
        tight,
        scale);
  }
}
