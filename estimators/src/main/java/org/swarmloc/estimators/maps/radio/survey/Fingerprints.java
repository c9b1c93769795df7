package org.swarmloc.estimators.maps.radio.survey;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;
import org.swarmloc.estimators.maps.radio.Lattice;
import org.swarmloc.estimators.maps.radio.Place;
import org.swarmloc.estimators.maps.radio.Scan;

/**
 * The expected {@linkplain Scan#loudness loudness} of each source in a phone's full scan, silences
 * included. A full scan says something of every source, so all sources have samples at the same
 * places, and one Gaussian process serves them all. It reaches across floors: a place that the
 * survey missed sounds much like the places above and below it.
 */
final class Fingerprints {
  /** In metres: the side of the squares in which scans are pooled, about the walk of one scan. */
  private static final double POOL = 3;

  /** In metres: the correlation falls to 1/e over about the reach of an access point. */
  private static final double LENGTH = 40;

  /** The correlation between one place and the same place on the next floor. */
  private static final double NEXT_FLOOR = 0.5;

  /** Shares of the process's variance: what is a square's own, and what is a single scan's. */
  private static final double FADING = 0.06;

  private static final double NOISE = 0.14;

  /** In metres: the cells of such a tile share a process over the squares most like its centre. */
  private static final double TILE = 16;

  private static final int NEIGHBOURS = 192;

  /** In dB: a source that is expected to be fainter is out of reach. */
  private static final double FAINTEST = 0.5;

  /** Where a source is in reach, and its expected loudness in each of those cells. */
  static final class Reach {
    private int size;
    private int[] cells = new int[1];
    private float[] loudness = new float[1];

    int[] cells() {
      return Arrays.copyOf(cells, size);
    }

    double loudness(int index) {
      return loudness[index];
    }

    private void add(int cell, double expected) {
      if (size == cells.length) {
        cells = Arrays.copyOf(cells, 2 * size);
        loudness = Arrays.copyOf(loudness, 2 * size);
      }
      cells[size] = cell;
      loudness[size++] = (float) expected;
    }
  }

  /** The mean of the scans in one square. */
  private static final class Square {
    final Place place;
    final int scans;
    final int[] sources;
    final double[] loudness;

    Square(Place place, int scans, Map<Integer, Double> bySource) {
      this.place = place;
      this.scans = scans;
      sources = bySource.keySet().stream().mapToInt(Integer::intValue).toArray();
      loudness = bySource.values().stream().mapToDouble(Double::doubleValue).toArray();
    }
  }

  private final Map<String, Integer> indices = new HashMap<>();
  private final List<Reach> reaches = new ArrayList<>();

  Fingerprints(Lattice lattice, List<PlacedScan> sightings) {
    var pooled = new LinkedHashMap<Place, List<PlacedScan>>();
    for (PlacedScan sighting : sightings) {
      if (sighting.scan().full()) {
        pooled.computeIfAbsent(snap(sighting.place(), POOL), p -> new ArrayList<>()).add(sighting);
      }
    }
    List<Square> squares = pooled.values().stream().map(this::square).toList();
    if (squares.isEmpty()) {
      return;
    }
    var tiles = new LinkedHashMap<Place, List<Integer>>();
    for (int cell = 0; cell < lattice.size(); cell++) {
      tiles.computeIfAbsent(snap(lattice.place(cell), TILE), p -> new ArrayList<>()).add(cell);
    }
    tiles.forEach((centre, cells) -> predict(lattice, cells, nearest(squares, centre)));
  }

  /** Whether any full scan has listed the source. */
  boolean knows(String source) {
    return indices.containsKey(source);
  }

  /** Nowhere, for a source that no full scan has listed. */
  Reach reach(String source) {
    Integer index = indices.get(source);
    return index == null ? new Reach() : reaches.get(index);
  }

  private Square square(List<PlacedScan> sightings) {
    var sums = new LinkedHashMap<Integer, Double>();
    Place centre = sightings.get(0).place();
    int count = 0;
    for (PlacedScan sighting : sightings) {
      centre = centre.towards(sighting.place(), 1.0 / ++count);
      sighting
          .scan()
          .listed()
          .forEach(
              (source, rss) ->
                  sums.merge(index(source), Scan.loudness(rss) / sightings.size(), Double::sum));
    }
    return new Square(centre, count, sums);
  }

  private int index(String source) {
    return indices.computeIfAbsent(
        source,
        s -> {
          reaches.add(new Reach());
          return reaches.size() - 1;
        });
  }

  private static List<Square> nearest(List<Square> squares, Place centre) {
    double[] likeness = squares.stream().mapToDouble(s -> correlation(s.place, centre)).toArray();
    return IntStream.range(0, likeness.length)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> -likeness[i]))
        .limit(NEIGHBOURS)
        .map(squares::get)
        .toList();
  }

  private void predict(Lattice lattice, List<Integer> cells, List<Square> near) {
    int size = near.size();
    var factor = new DMatrixRMaj(size, size);
    for (int i = 0; i < size; i++) {
      for (int j = 0; j <= i; j++) {
        double correlation = correlation(near.get(i).place, near.get(j).place);
        factor.unsafe_set(i, j, correlation);
        factor.unsafe_set(j, i, correlation);
      }
      factor.add(i, i, FADING + NOISE / near.get(i).scans);
    }
    if (!new CholeskyDecompositionInner_DDRM(true).decompose(factor)) {
      throw new IllegalStateException("a covariance with noise on its diagonal is not positive");
    }
    double[] weights = new double[size];
    double[] expected = new double[reaches.size()];
    for (int cell : cells) {
      Place place = lattice.place(cell);
      Arrays.setAll(weights, i -> correlation(place, near.get(i).place));
      TriangularSolver_DDRM.solveL(factor.data, weights, size);
      TriangularSolver_DDRM.solveTranL(factor.data, weights, size);
      Arrays.fill(expected, 0);
      for (int i = 0; i < size; i++) {
        Square square = near.get(i);
        for (int k = 0; k < square.sources.length; k++) {
          expected[square.sources[k]] += weights[i] * square.loudness[k];
        }
      }
      for (int source = 0; source < expected.length; source++) {
        if (expected[source] >= FAINTEST) {
          reaches.get(source).add(cell, expected[source]);
        }
      }
    }
  }

  private static double correlation(Place a, Place b) {
    double dx = a.x() - b.x();
    double dy = a.y() - b.y();
    return Math.exp(
        Math.abs(a.floor() - b.floor()) * Math.log(NEXT_FLOOR)
            - Math.sqrt(dx * dx + dy * dy) / LENGTH);
  }

  private static Place snap(Place place, double side) {
    return new Place(
        place.floor(), Math.round(place.x() / side) * side, Math.round(place.y() / side) * side);
  }
}
