package org.swarmloc.estimators.maps.radio;

import java.util.List;

/**
 * The signal strengths of one short window.
 *
 * @param time of its last row
 * @param span seconds since the scan before; infinite for the first
 * @param readings one for each source and tag, in the order first heard
 * @param full whether it lists all that could be heard, so that what it lacks is evidence
 * @param repeated sources that it lists only with a reading that an earlier scan has given
 */
public record Scan(
    double time, double span, List<Reading> readings, boolean full, List<String> repeated) {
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
