package org.swarmloc.estimators.papers.viterbi;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.swarmloc.estimators.maps.radio.Gains;
import org.swarmloc.estimators.maps.radio.Likelihood;
import org.swarmloc.estimators.maps.radio.Place;
import org.swarmloc.estimators.maps.radio.PlanMaps;
import org.swarmloc.estimators.maps.radio.Scan;
import org.swarmloc.estimators.maps.radio.ScanGatherer;
import org.swarmloc.estimators.maps.radio.SignalModel;
import org.swarmloc.estimators.maps.radio.Trust;
import org.swarmloc.estimators.maps.radio.survey.Learning;
import org.swarmloc.estimators.trellis.Trellis;
import org.swarmloc.estimators.world.Offices;

/** The simulations of the thesis's sections 2.6 and 4.5. They print the figures in the manual. */
class ComparisonIT {
  /** Mean errors in metres. */
  private record Errors(
      double fingerprint, double kalman, double particles, double live, double viterbi) {}

  @Test
  void viterbiBeatsTheBaselinesAsNoiseRises() {
    var offices = new Offices(5, 0);
    SignalModel plan = PlanMaps.of(offices.site, 0).orElseThrow();
    for (int noise : new int[] {2, 6, 10, 14}) {
      // As in the thesis, every method is told the level of noise.
      Errors errors = compare(offices, plan.with(new Trust(noise, 0, 1, false)), noise);
      System.out.printf(Locale.ROOT, "noise of %d dB: %s%n", noise, errors);
      assertThat(errors.viterbi).isLessThan(errors.live);
      assertThat(errors.viterbi).isLessThan(Math.min(errors.kalman, errors.particles));
      assertThat(errors.viterbi).isLessThan((noise >= 10 ? 0.6 : 0.8) * errors.fingerprint);
    }
  }

  /** Rooms differ from the model by the 5.7 dB that the thesis measured. */
  @Test
  void learningImprovesFingerprintingAcrossTheFloor() {
    var offices = new Offices(15, 5.7);
    var unlabelled = offices.log(Offices.walk(7, 1800), 2, false);
    double before = medianError(offices, PlanMaps.of(offices.site, 0).orElseThrow());
    double after =
        medianError(offices, Learning.of("log", offices.site, Optional.empty(), unlabelled).map());
    System.out.printf(Locale.ROOT, "median of %.2f m, and %.2f after learning%n", before, after);
    assertThat(after).isLessThan(0.9 * before);
  }

  /** Of single scans with 2 dB of noise, at places spread evenly over the floor. */
  private static double medianError(Offices offices, SignalModel map) {
    var random = new SplittableRandom(5);
    var gains = new Gains();
    double[] errors = new double[1000];
    for (int i = 0; i < errors.length; i++) {
      var at = new Place(0, random.nextDouble(48), random.nextDouble(14));
      var gatherer = new ScanGatherer();
      offices.hear(0, at, 2, random).forEach(gatherer::add);
      Scan scan = gatherer.pending().orElseThrow();
      Place fix = map.lattice().place(map.likelihood(scan, gains).best());
      gains.learnOwn(map, scan, fix);
      errors[i] = fix.distance(at);
    }
    Arrays.sort(errors);
    return errors[errors.length / 2];
  }

  private static Errors compare(Offices offices, SignalModel map, double noise) {
    var walk = Offices.walk(1, 600);
    var gatherer = new ScanGatherer();
    var scans = new ArrayList<Scan>();
    offices.log(walk, noise, false).forEach(row -> gatherer.add(row).ifPresent(scans::add));
    List<Place> truth = scans.stream().map(scan -> walk.get(scan.time())).toList();

    var gains = new Gains();
    var likelihoods = new ArrayList<Likelihood>();
    var live = new ArrayList<Place>();
    GridPaths track = GridPaths.start(offices.site, map.lattice(), "a", Trellis.NO_BEAM);
    for (Scan scan : scans) {
      // The simulated noise is new in each scan, so each counts in full.
      Likelihood likelihood = map.likelihood(scan.spaced(Double.POSITIVE_INFINITY), gains);
      likelihoods.add(likelihood);
      track = track.after(likelihood, scan.time());
      live.add(track.place());
      gains.learnOwn(map, scan, track.place());
    }
    var path = track.path();
    List<Place> fixes = likelihoods.stream().map(l -> map.lattice().place(l.best())).toList();
    return new Errors(
        error(fixes, truth, 1),
        error(Baselines.kalman(fixes, error(fixes, truth, 2) / 2), truth, 1),
        error(Baselines.particles(offices.site, likelihoods), truth, 1),
        error(live, truth, 1),
        error(scans.stream().map(scan -> path.get(scan.time())).toList(), truth, 1));
  }

  private static double error(List<Place> track, List<Place> truth, int power) {
    return IntStream.range(0, truth.size())
        .mapToDouble(i -> Math.pow(track.get(i).distance(truth.get(i)), power))
        .average()
        .orElseThrow();
  }
}
