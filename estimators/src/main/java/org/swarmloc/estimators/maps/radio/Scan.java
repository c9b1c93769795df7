package org.swarmloc.estimators.maps.radio;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The signal strengths of one short window.
 *
 * @param time of its last row
 * @param span seconds since the scan before; infinite for the first
 * @param readings one for each source and tag, in the order first heard
 * @param full whether it lists all that could be heard, so that what it lacks is evidence
 * @param repeated what a phone lists from its cache: readings of the last few scans
 */
public record Scan(
    double time, double span, List<Reading> readings, boolean full, List<Reading> repeated) {
  /** In dBm: about the weakest level that radios can hear. */
  public static final double FAINT = -95;

  /**
   * The mean power of a window's rows for one source.
   *
   * @param source the fixed end: an access point, beacon or receiver
   * @param tag which of a person's tags; empty if the rows do not say
   * @param rss in dBm
   * @param time when it was heard, which is earlier than its row if that has an age
   */
  public record Reading(String source, String tag, double rss, double time, int count) {
    /** The same, that many dB stronger. */
    public Reading plus(double gain) {
      return new Reading(source, tag, rss + gain, time, count);
    }
  }

  /** How many dB a level lies above {@link #FAINT}; nil for a weaker one, as for silence. */
  public static double loudness(double rss) {
    return Math.max(0, rss - FAINT);
  }

  /** The strongest level of each source that it lists, fresh or repeated, in dBm. */
  public Map<String, Double> listed() {
    var levels = new LinkedHashMap<String, Double>();
    readings.forEach(reading -> levels.merge(reading.source(), reading.rss(), Math::max));
    repeated.forEach(reading -> levels.merge(reading.source(), reading.rss(), Math::max));
    return levels;
  }

  /** The moment whose position the scan tells of: the mean time of its readings. */
  public double heardAt() {
    return time + readings.stream().mapToDouble(r -> r.time() - time).average().orElse(0);
  }

  /** The same scan, as if it had come that many seconds after the one before. */
  public Scan spaced(double seconds) {
    return new Scan(time, seconds, readings, full, repeated);
  }

  /** The same scan with other readings, such as ones corrected for a body's shadow. */
  public Scan with(List<Reading> others) {
    return new Scan(time, span, others, full, repeated);
  }
}
