package org.swarmloc.estimators.maps.radio.survey;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.swarmloc.estimators.maps.radio.Coverage;
import org.swarmloc.estimators.maps.radio.Lattice;
import org.swarmloc.estimators.maps.radio.MapBuilder;
import org.swarmloc.estimators.maps.radio.PlanMaps;
import org.swarmloc.estimators.maps.radio.Scan;
import org.swarmloc.estimators.maps.radio.SignalModel;
import org.swarmloc.estimators.maps.radio.Trust;
import org.swarmloc.estimators.maps.radio.survey.GaussianProcess.Prediction;
import org.swarmloc.estimators.maps.radio.survey.Samples.Sample;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.Measurement;

/** Makes a radio map from walks whose positions are known (LocSpeck, section 3.3). */
public final class Survey {
  /**
   * The map, and what went into it.
   *
   * @param scans how many had a position
   * @param unplaced how many had none, and were left out
   * @param shadowing the learnt deviation of levels about their trends, in dB
   * @param length the learnt distance over which they are correlated, in metres
   */
  public record Result(SignalModel map, int scans, int unplaced, double shadowing, double length) {}

  /** In metres: the least side of the squares in which readings are pooled. */
  private static final double POOL = 0.5;

  /** In pooling squares. */
  private static final int TILE = 4;

  /** A source heard in fewer scans was passing by, as a phone's hotspot does. */
  private static final int LEAST_READINGS = 3;

  /** Patches of samples from which the kernel is learnt. */
  private static final int PATCHES = 200;

  /** In dBm. */
  private static final double INAUDIBLE = -115;

  /** In dB, and the repeats that it counts for: for surveys that never pass a spot twice. */
  private static final double USUAL_NOISE = 3;

  private static final int NOISE_PRIOR = 10;

  /** Between the errors of a scan's sources, which share the body, the phone and the walls. */
  private static final double REDUNDANCY = 0.05;

  private final Site site;
  private final Lattice lattice;
  private final Optional<SignalModel> plan;
  private final double pool;

  private Survey(Site site, List<PlacedScan> sightings) {
    this.site = site;
    this.lattice = Coverage.of(site, sightings.stream().map(PlacedScan::place).toList());
    this.plan = PlanMaps.isotropic(site, site.profile(sightings.get(0).walk().node).height());
    this.pool = Math.max(POOL, lattice.spacing());
  }

  /**
   * Takes rows in time order.
   *
   * @param place what errors call the rows
   * @throws BadInputException if too few signal strengths have a position
   */
  public static Result of(String place, Site site, Iterable<Measurement> rows) {
    var sightings = new ArrayList<PlacedScan>();
    int scans = 0;
    for (Walk walk : Walk.of(place, site, rows)) {
      scans += walk.scans.size();
      for (Scan scan : walk.scans) {
        walk.placeAt(scan.heardAt()).ifPresent(at -> sightings.add(new PlacedScan(walk, scan, at)));
      }
    }
    if (sightings.isEmpty()) {
      throw new BadInputException(
          place,
          "no rss row lies between two fix rows of its node; for walks with no positions, use learn");
    }
    var survey = new Survey(site, sightings);
    Map<String, Samples> samples = survey.samples(sightings);
    Map<String, Surface> surfaces = survey.surfaces(samples);
    if (surfaces.isEmpty()) {
      throw new BadInputException(
          place, "no source was heard " + LEAST_READINGS + " times at known positions");
    }
    ExponentialKernel kernel =
        ExponentialKernel.learn(patches(surfaces.values()), noise(samples.values()));
    double sharpness =
        Sharpness.of(
            sightings, kept -> survey.map(kept, survey.surfaces(survey.samples(kept)), kernel));
    SignalModel map =
        survey
            .map(sightings, surfaces, kernel)
            .with(new Trust(kernel.noise(), REDUNDANCY, sharpness, true));
    return new Result(
        map, sightings.size(), scans - sightings.size(), kernel.shadowing(), kernel.length());
  }

  private Map<String, Samples> samples(List<PlacedScan> sightings) {
    var samples = new TreeMap<String, Samples>();
    for (PlacedScan sighting : sightings) {
      for (Scan.Reading reading : sighting.scan().readings()) {
        samples
            .computeIfAbsent(reading.source(), source -> new Samples(pool))
            .add(sighting.placeOf(reading), reading.rss(), reading.count());
      }
    }
    return samples;
  }

  private Map<String, Surface> surfaces(Map<String, Samples> samples) {
    var surfaces = new TreeMap<String, Surface>();
    samples.forEach(
        (source, all) -> {
          List<Sample> pooled = all.pooled();
          if (pooled.size() + all.repeats() >= LEAST_READINGS) {
            Trend trend =
                plan.filter(map -> map.knows(source))
                    .map(map -> Trend.along(map, source, pooled))
                    .orElseGet(() -> Trend.fromPeak(pooled));
            surfaces.put(source, new Surface(trend, pooled));
          }
        });
    return surfaces;
  }

  private static double noise(Collection<Samples> samples) {
    double scatter = samples.stream().mapToDouble(Samples::scatter).sum();
    long repeats = samples.stream().mapToLong(Samples::repeats).sum();
    return Math.sqrt((scatter + NOISE_PRIOR * USUAL_NOISE * USUAL_NOISE) / (repeats + NOISE_PRIOR));
  }

  /** Spread evenly over all samples of all sources. */
  private static List<List<Sample>> patches(Collection<Surface> surfaces) {
    int total = surfaces.stream().mapToInt(Surface::size).sum();
    int stride = Math.max(Surface.NEIGHBOURS / 2, total / PATCHES);
    var patches = new ArrayList<List<Sample>>();
    int next = 0;
    for (Surface surface : surfaces) {
      for (; next < surface.size(); next += stride) {
        patches.add(surface.patch(next));
      }
      next -= surface.size();
    }
    return patches;
  }

  private SignalModel map(
      List<PlacedScan> sightings, Map<String, Surface> surfaces, ExponentialKernel kernel) {
    var fingerprints = new Fingerprints(lattice, sightings);
    var map = new MapBuilder(lattice);
    double[] leastVariance = new double[lattice.size()];
    Arrays.fill(leastVariance, kernel.between(0));
    surfaces.forEach(
        (source, surface) -> {
          map.source(source);
          Fingerprints.Reach reach = fingerprints.reach(source);
          boolean listed = fingerprints.knows(source);
          int[] cells = listed ? reach.cells() : IntStream.range(0, lattice.size()).toArray();
          Prediction[] levels =
              surface.at(
                  Arrays.stream(cells).mapToObj(lattice::place).toList(), kernel, TILE * pool);
          for (int i = 0; i < cells.length; i++) {
            Prediction level = levels[i];
            // The chance is the one that gives the fingerprint's loudness with this mean.
            double loudness = listed ? reach.loudness(i) : 0;
            double mean = listed ? Math.max(level.mean(), Scan.FAINT + loudness) : level.mean();
            if (mean > INAUDIBLE) {
              double deviation = Math.sqrt(level.variance() + kernel.fading() * kernel.fading());
              map.put(cells[i], mean, deviation, listed ? loudness / Scan.loudness(mean) : 0);
              leastVariance[cells[i]] = Math.min(leastVariance[cells[i]], level.variance());
            }
          }
        });
    for (int cell = 0; cell < lattice.size(); cell++) {
      map.weakness(cell, leastVariance[cell] / kernel.between(0));
    }
    return map.build(site, new Trust(kernel.noise(), REDUNDANCY, 1, true));
  }
}
