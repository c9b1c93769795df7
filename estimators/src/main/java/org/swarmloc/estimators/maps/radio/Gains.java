package org.swarmloc.estimators.maps.radio;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.swarmloc.estimators.maps.radio.state.GainsState;

/**
 * What one node has learnt of how its readings differ from the map: by its own radio's gain, and by
 * each source's. Evidence is counted in distance walked, since a map's error at one spot looks just
 * like a gain for as long as the node stays there.
 */
public final class Gains {
  /** In metres: the map's errors are about independent this far apart. */
  private static final double STRIDE = 5;

  /** The odds, before any evidence, that a source has been replaced, moved or turned up. */
  private static final double CHANGED = 0.03;

  /** In dB: the deviation of such a source's gain. */
  private static final double CHANGED_SPREAD = 12;

  /** In dB: that of an unchanged source's mean residual, as the node's own position errs too. */
  private static final double UNCHANGED_SPREAD = 2;

  /** In dB: that of the residual of one stride. */
  private static final double RESIDUAL_SPREAD = 5;

  /**
   * In strides, and strides a second: the first evidence on a source that the others can judge
   * comes with time too. A receiver that reads high may hold the estimate still while the node
   * walks.
   */
  private static final double EARLY = 4;

  private static final double EARLY_RATE = 0.5;

  /** In strides: what the first guess at the node's own gain counts for. */
  private static final double OWN_PRIOR = 1;

  /** In strides: older evidence fades, as radios are moved and replaced. */
  private static final double MEMORY = 200;

  /** In dB: how far devices differ from the one that made a map, or from a matched histogram. */
  private static final double DEVICE_SPREAD = 4;

  /** In dB: what a hand, a pocket or a crowd takes from a whole scan, which is never learnt. */
  private static final double SCAN_SPREAD = 1.5;

  /** Readings in the histogram, beyond which the old ones fade. */
  private static final double MAX_READINGS = 100_000;

  /** Sources; the one longest unheard is forgotten. Keeps a checkpoint to some 20 kB. */
  private static final int MAX_SOURCES = 512;

  /** A weighted mean of residuals, in dB. */
  private record Mean(double evidence, double sum) {
    static final Mean NONE = new Mean(0, 0);

    Mean plus(double weight, double residual) {
      double kept = Math.min(1, MEMORY / (evidence + weight));
      return new Mean(kept * (evidence + weight), kept * (sum + weight * residual));
    }
  }

  private final Map<String, Mean> sources = new LinkedHashMap<>();
  private final Histogram heard = new Histogram();
  private Mean own = Mean.NONE;
  private @Nullable Place last;

  /**
   * How many dB a radio's readings lie above a map that is not calibrated, going by nothing but
   * their histogram (Trogh, section 4.3.3). Nil for a map that is.
   */
  public static double matching(SignalModel map, List<Scan> scans) {
    return matching(map, scans, new Histogram());
  }

  private static double matching(SignalModel map, List<Scan> scans, Histogram before) {
    if (map.trust().calibrated()) {
      return 0;
    }
    var all = new Histogram();
    System.arraycopy(before.counts, 0, all.counts, 0, Histogram.BINS);
    scans.forEach(scan -> count(map, scan, all));
    return all.total() > 0 ? all.above(map.levels()) : 0;
  }

  /** Learns from a scan, given the best estimate of where it was taken. */
  public void learn(SignalModel map, Scan scan, int floor, double x, double y) {
    var place = new Place(floor, x, y);
    double weight = learnOwn(map, scan, place);
    if (weight == 0 && scan.readings().stream().noneMatch(reading -> isNew(reading.source()))) {
      return;
    }
    double gain = own(map, scan);
    Map<String, Double> leftOut = LeftOutResiduals.of(map, scan, this, gain);
    if (!leftOut.isEmpty()) {
      double early = Math.max(weight, Math.min(scan.span(), 1) * EARLY_RATE);
      leftOut.forEach((source, value) -> note(source, isNew(source) ? early : weight, value));
    } else if (weight > 0) {
      residuals(map, scan, place).forEach((source, value) -> note(source, weight, value - gain));
    }
  }

  private boolean isNew(String source) {
    return sources.getOrDefault(source, Mean.NONE).evidence < EARLY;
  }

  /** Learns only the node's own gain, and says how many strides of evidence the scan was. */
  public double learnOwn(SignalModel map, Scan scan, Place place) {
    if (!map.trust().calibrated()) {
      count(map, scan, heard);
    }
    double moved = last == null ? STRIDE : place.distance(last);
    if (moved < STRIDE / 2) {
      return 0;
    }
    List<Double> sorted = residuals(map, scan, place).values().stream().sorted().toList();
    if (sorted.isEmpty()) {
      return 0;
    }
    last = place;
    double weight = Math.min(1, moved / STRIDE);
    own =
        own.plus(weight, (sorted.get(sorted.size() / 2) + sorted.get((sorted.size() - 1) / 2)) / 2);
    return weight;
  }

  private static Map<String, Double> residuals(SignalModel map, Scan scan, Place place) {
    int cell = map.lattice().cellAt(place.floor(), place.x(), place.y());
    var residuals = new LinkedHashMap<String, Double>();
    for (Scan.Reading reading : scan.readings()) {
      map.level(reading.source(), cell)
          .ifPresent(level -> residuals.put(reading.source(), reading.rss() - level.mean()));
    }
    return residuals;
  }

  /** How many dB a source reads above the map, beyond this node's own gain. */
  public double of(String source) {
    Mean mean = sources.getOrDefault(source, Mean.NONE);
    if (mean.evidence == 0) {
      return 0;
    }
    // The posterior mean under a spike-and-slab prior: nil for a small gain, and soon all of a
    // large one.
    double gain = mean.sum / mean.evidence;
    double slab = CHANGED_SPREAD * CHANGED_SPREAD;
    double unchanged =
        RESIDUAL_SPREAD * RESIDUAL_SPREAD / mean.evidence + UNCHANGED_SPREAD * UNCHANGED_SPREAD;
    double shrinking = slab / (slab + unchanged);
    double oddsAgainst =
        Math.exp(-shrinking * gain * gain / (2 * unchanged)) / (CHANGED * Math.sqrt(1 - shrinking));
    return shrinking * gain / (1 + oddsAgainst);
  }

  /** How many dB all of this node's readings lie above the map. */
  public double own(SignalModel map, Scan scan) {
    double prior = matching(map, List.of(scan), heard);
    return (own.sum + OWN_PRIOR * prior) / (own.evidence + OWN_PRIOR);
  }

  /** In dB²: of a scan's common offset from {@link #own}. */
  double ownVariance() {
    return SCAN_SPREAD * SCAN_SPREAD + DEVICE_SPREAD * DEVICE_SPREAD / (1 + own.evidence);
  }

  private void note(String source, double weight, double residual) {
    if (weight == 0) {
      return;
    }
    Mean before = sources.remove(source);
    sources.put(source, (before == null ? Mean.NONE : before).plus(weight, residual));
    if (sources.size() > MAX_SOURCES) {
      sources.remove(sources.keySet().iterator().next());
    }
  }

  private static void count(SignalModel map, Scan scan, Histogram histogram) {
    if (histogram.total() > MAX_READINGS) {
      for (int bin = 0; bin < Histogram.BINS; bin++) {
        histogram.counts[bin] /= 2;
      }
    }
    for (Scan.Reading reading : scan.readings()) {
      if (map.knows(reading.source())) {
        histogram.add(reading.rss(), 1);
      }
    }
  }

  public GainsState save() {
    var state = GainsState.newBuilder().setEvidence(own.evidence).setSum(own.sum);
    sources.forEach(
        (id, mean) ->
            state.addSourcesBuilder().setId(id).setEvidence(mean.evidence).setSum(mean.sum));
    if (heard.total() > 0) {
      for (float count : heard.counts) {
        state.addHistogram(count);
      }
    }
    if (last != null) {
      state.addLastPlace(last.x()).addLastPlace(last.y());
    }
    return state.build();
  }

  public static Gains restore(GainsState state) {
    var gains = new Gains();
    gains.own = new Mean(state.getEvidence(), state.getSum());
    for (var source : state.getSourcesList()) {
      gains.sources.put(source.getId(), new Mean(source.getEvidence(), source.getSum()));
    }
    for (int bin = 0; bin < Math.min(Histogram.BINS, state.getHistogramCount()); bin++) {
      gains.heard.counts[bin] = state.getHistogram(bin);
    }
    if (state.getLastPlaceCount() == 2) {
      gains.last = new Place(0, state.getLastPlace(0), state.getLastPlace(1));
    }
    return gains;
  }
}
