package org.swarmloc.estimators.maps.radio.survey;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.swarmloc.estimators.maps.radio.Lattice;
import org.swarmloc.estimators.maps.radio.Place;
import org.swarmloc.estimators.maps.radio.Scan;

/** How often full scans list each source, smoothed over the places where they were taken. */
final class Audibility {
  /** In metres: about what a walker covers during a scan and the next. */
  private static final double BANDWIDTH = 3;

  /** In metres: a scan says nothing of places further off. */
  private static final double REACH = 20;

  /** The weight of one scan at the limit of its reach, which keeps lone far scans modest. */
  private static final double DOUBT = weight(REACH);

  /** The cells that a scan speaks for, and how much. */
  private static final class Footprint {
    private final int[] cells;
    private final float[] weights;

    Footprint(int[] cells, float[] weights) {
      this.cells = cells;
      this.weights = weights;
    }

    void addTo(double[] sums, int sign) {
      for (int i = 0; i < cells.length; i++) {
        sums[cells[i]] += sign * (double) weights[i];
      }
    }
  }

  private final Lattice lattice;
  private final double[] scans;
  private final Map<Integer, Footprint> byCell = new HashMap<>();
  private final Map<String, List<Footprint>> heard = new HashMap<>();
  private final Map<String, List<Footprint>> untold = new HashMap<>();

  Audibility(Lattice lattice) {
    this.lattice = lattice;
    this.scans = new double[lattice.size()];
  }

  /** Takes a full scan, and the cell that it was taken in. */
  void add(Scan scan, int cell) {
    Footprint footprint = byCell.computeIfAbsent(cell, this::footprint);
    footprint.addTo(scans, 1);
    scan.readings().stream()
        .map(Scan.Reading::source)
        .distinct()
        .forEach(source -> heard.computeIfAbsent(source, s -> new ArrayList<>()).add(footprint));
    scan.repeated().forEach(s -> untold.computeIfAbsent(s, k -> new ArrayList<>()).add(footprint));
  }

  /** Whether any full scan has listed the source. */
  boolean knows(String source) {
    return heard.containsKey(source);
  }

  /** For each cell, the chance that a full scan lists the source. */
  double[] chances(String source) {
    double[] chances = new double[scans.length];
    double[] trials = scans.clone();
    heard.getOrDefault(source, List.of()).forEach(footprint -> footprint.addTo(chances, 1));
    untold.getOrDefault(source, List.of()).forEach(footprint -> footprint.addTo(trials, -1));
    for (int cell = 0; cell < chances.length; cell++) {
      chances[cell] /= Math.max(chances[cell], trials[cell]) + DOUBT;
    }
    return chances;
  }

  private Footprint footprint(int origin) {
    Place place = lattice.place(origin);
    int[] cells =
        IntStream.range(0, lattice.size())
            .filter(
                c -> lattice.floor(c) == place.floor() && place.distance(lattice.place(c)) < REACH)
            .toArray();
    float[] weights = new float[cells.length];
    for (int i = 0; i < cells.length; i++) {
      weights[i] = (float) weight(place.distance(lattice.place(cells[i])));
    }
    return new Footprint(cells, weights);
  }

  /** Its long tail lets the nearest scans speak for a place that was not walked. */
  private static double weight(double distance) {
    double spread = 1 + distance * distance / (BANDWIDTH * BANDWIDTH);
    return 1 / (spread * spread);
  }
}
