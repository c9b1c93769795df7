package org.swarmloc.estimators.papers.viterbi;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.swarmloc.estimators.maps.plan.Walkways;
import org.swarmloc.estimators.maps.radio.Likelihood;
import org.swarmloc.estimators.maps.radio.Place;
import org.swarmloc.estimators.site.Site;

/** The references of the thesis's section 2.5.2, on the tracker's own likelihoods, one a second. */
final class Baselines {
  private static final int PARTICLES = 1000;

  /** In m², along each axis: the tracker's own. */
  private static final double STEP_VARIANCE = 1.7;

  private Baselines() {}

  /** Over fingerprinted places, told their true error variance in m² along each axis. */
  static List<Place> kalman(List<Place> fixes, double noise) {
    var track = new ArrayList<Place>();
    Place mean = fixes.get(0);
    double variance = 1e6;
    for (Place fix : fixes) {
      double gain = variance / (variance + noise);
      mean = mean.towards(fix, gain);
      variance = (1 - gain) * variance + STEP_VARIANCE;
      track.add(mean);
    }
    return track;
  }

  /** A bootstrap filter in which a particle that meets a wall stays where it was. */
  static List<Place> particles(Site site, List<Likelihood> scans) {
    var random = new SplittableRandom(1);
    var storey = Walkways.of(site).on(0);
    Place[] cloud = new Place[PARTICLES];
    Arrays.setAll(cloud, i -> scans.get(0).sample(random));
    var track = new ArrayList<Place>();
    for (Likelihood scan : scans) {
      double[] sums = new double[PARTICLES];
      double total = 0;
      Place mean = cloud[0];
      for (int i = 0; i < PARTICLES; i++) {
        double x = cloud[i].x() + Math.sqrt(STEP_VARIANCE) * random.nextGaussian();
        double y = cloud[i].y() + Math.sqrt(STEP_VARIANCE) * random.nextGaussian();
        cloud[i] = storey.allows(cloud[i].x(), cloud[i].y(), x, y) ? new Place(0, x, y) : cloud[i];
        double weight = Math.exp(scan.at(0, cloud[i].x(), cloud[i].y()));
        total += weight;
        sums[i] = total;
        mean = mean.towards(cloud[i], weight / total);
      }
      track.add(mean);
      Place[] before = cloud.clone();
      double offset = random.nextDouble();
      for (int i = 0, from = 0; i < PARTICLES; i++) {
        while (from < PARTICLES - 1 && sums[from] < (i + offset) * total / PARTICLES) {
          from++;
        }
        cloud[i] = before[from];
      }
    }
    return track;
  }
}
