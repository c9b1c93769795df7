package org.swarmloc.estimators.maps.radio;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * How far each reading of a scan lies above the map, at the places that its other readings point
 * to. A receiver that reads high draws the node towards itself, where it then seems to be right, so
 * it cannot be judged at the node's own estimate.
 */
final class LeftOutResiduals {
  /** With fewer, the others fix no place. With more, one source hardly moves the estimate. */
  private static final int FEWEST = 8;

  private static final int MOST = 32;

  /** About so many cells are tried, spread evenly over the map. */
  private static final int PROBES = 500;

  /** Of Student's t, so that a wrong reading does not spoil the judging of the others. */
  private static final double FREEDOM = 4;

  private LeftOutResiduals() {}

  /**
   * In dB, by source. Empty if the scan has too few or too many sources, or is a phone's.
   *
   * @param own the node's own gain, which is taken off
   */
  static Map<String, Double> of(SignalModel map, Scan scan, Gains gains, double own) {
    List<Scan.Reading> readings =
        scan.readings().stream().filter(reading -> map.knows(reading.source())).toList();
    int size = readings.size();
    var found = new LinkedHashMap<String, Double>();
    if (scan.full() || !map.trust().calibrated() || size < FEWEST || size > MOST) {
      return found;
    }
    int[] sources = readings.stream().mapToInt(r -> map.indexOf(r.source())).toArray();
    double[] known = readings.stream().mapToDouble(r -> gains.of(r.source())).toArray();
    double[] residuals = new double[size];
    double[] fits = new double[size];
    double[] sums = new double[size];
    double[] totals = new double[size];
    CellLevels field = map.field();
    Lattice lattice = map.lattice();
    int stride = (int) Math.ceil(Math.sqrt(lattice.size() / (double) PROBES));
    double noise = map.trust().noise() * map.trust().noise();
    for (int cell = 0; cell < lattice.size(); cell++) {
      if (!lattice.isOnCoarser(cell, stride)) {
        continue;
      }
      double all = 1;
      for (int i = 0; i < size; i++) {
        int entry = field.entry(cell, sources[i]);
        double deviation = entry < 0 ? 0 : field.deviation(entry);
        residuals[i] = readings.get(i).rss() - own - (entry < 0 ? Scan.FAINT : field.mean(entry));
        double miss = residuals[i] - known[i];
        double tail =
            1 + miss * miss / (FREEDOM * (deviation * deviation + noise / readings.get(i).count()));
        fits[i] = 1 / (tail * tail * Math.sqrt(tail));
        all *= fits[i];
      }
      for (int i = 0; i < size; i++) {
        totals[i] += all / fits[i];
        sums[i] += all / fits[i] * residuals[i];
      }
    }
    for (int i = 0; i < size; i++) {
      if (totals[i] > 0) {
        found.put(readings.get(i).source(), sums[i] / totals[i]);
      }
    }
    return found;
  }
}
