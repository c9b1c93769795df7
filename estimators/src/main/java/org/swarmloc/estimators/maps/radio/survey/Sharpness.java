package org.swarmloc.estimators.maps.radio.survey;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.swarmloc.estimators.maps.radio.Gains;
import org.swarmloc.estimators.maps.radio.Likelihood;
import org.swarmloc.estimators.maps.radio.Place;
import org.swarmloc.estimators.maps.radio.Scan;
import org.swarmloc.estimators.maps.radio.SignalModel;

/**
 * Finds how much a scan is worth. A map is made without some stretches of the survey, and the
 * likelihood of their scans is raised to the power that gives their true places most probability.
 */
final class Sharpness {
  /** In seconds: long enough that most of a stretch is far from the scans before and after it. */
  private static final double STRETCH = 30;

  /** One stretch in this many is held out. */
  private static final int FOLD = 5;

  /** Of the held-out scans, so many are tried. */
  private static final int TRIALS = 150;

  /** The powers tried run from 2 to the minus this, in quarters, up to the plus this. */
  private static final int OCTAVES = 3;

  /** Of the power's logarithm about zero, as one trial's worth: it steadies a small survey. */
  private static final double PRIOR_WEIGHT = 3;

  /** The chance that a scan's recorded place is simply wrong. */
  private static final double MISPLACED = 0.01;

  private Sharpness() {}

  /** The sightings come walk by walk, in time order. */
  static double of(List<PlacedScan> sightings, Function<List<PlacedScan>, SignalModel> mapper) {
    var kept = new ArrayList<PlacedScan>();
    var held = new ArrayList<PlacedScan>();
    int stretch = 0;
    PlacedScan first = sightings.get(0);
    for (PlacedScan sighting : sightings) {
      if (!sighting.walk().equals(first.walk())
          || sighting.scan().time() > first.scan().time() + STRETCH) {
        first = sighting;
        stretch++;
      }
      (stretch % FOLD == 1 ? held : kept).add(sighting);
    }
    return held.isEmpty() ? 1 : best(mapper.apply(kept), held);
  }

  private static double best(SignalModel map, List<PlacedScan> held) {
    double[] scores = new double[8 * OCTAVES + 1];
    int trials = Math.min(TRIALS, held.size());
    for (int trial = 0; trial < trials; trial++) {
      PlacedScan sighting = held.get((int) ((long) trial * held.size() / trials));
      Scan alone = sighting.scan().spaced(Double.POSITIVE_INFINITY);
      Likelihood likelihood = map.likelihood(alone, new Gains());
      for (int i = 0; i < scores.length; i++) {
        scores[i] += logProbability(likelihood, map.lattice().size(), sighting.place(), power(i));
      }
    }
    int best = 0;
    for (int i = 0; i < scores.length; i++) {
      scores[i] -= PRIOR_WEIGHT * Math.pow(Math.log(power(i)), 2);
      best = scores[i] > scores[best] ? i : best;
    }
    return power(best);
  }

  private static double power(int index) {
    return Math.pow(2, index / 4.0 - OCTAVES);
  }

  private static double logProbability(
      Likelihood likelihood, int cells, Place truth, double power) {
    double peak = likelihood.atCell(likelihood.best());
    double total = 0;
    for (int cell = 0; cell < cells; cell++) {
      total += Math.exp(power * (likelihood.atCell(cell) - peak));
    }
    double there = Math.exp(power * (likelihood.at(truth.floor(), truth.x(), truth.y()) - peak));
    return Math.log(there / total + MISPLACED / cells);
  }
}
