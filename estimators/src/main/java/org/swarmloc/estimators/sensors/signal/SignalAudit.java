package org.swarmloc.estimators.sensors.signal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.swarmloc.estimators.maps.radio.SignalModel;
import org.swarmloc.protocol.AnchorReport;
import org.swarmloc.protocol.Estimate;

/**
 * A node's check of the access points that it hears against the radio map, at the place where its
 * filter believes it is. It works beside any filter, and changes no estimate.
 */
public final class SignalAudit {
  /** In square metres, over both axes: a vaguer position says little of what should be heard. */
  private static final double VAGUEST = 40;

  /** Fewer sources do not show which of them is the odd one. */
  private static final int FEWEST_SOURCES = 4;

  /** In dB: if half of the sources are further off than this, it is the position that is wrong. */
  private static final double WORST_FIT = 6;

  /** Stands in where the map does not expect a source at all: as weak as radios can hear. */
  private static final SignalModel.Level OUT_OF_REACH = new SignalModel.Level(-95, 5, 0);

  /** In dBm: so far above any radio's limit that fading does not hide it for long. */
  private static final double PLAIN = -75;

  /** Seconds for which a source that should be plain must go unheard, to be missed. */
  private static final double PATIENCE = 15;

  /** In dBm: a mean of weaker readings is too high, as the weakest of them were never heard. */
  private static final double CENSORED = -88;

  private record Sum(double dbm, int count) {}

  private final Map<String, Sum> period = new TreeMap<>();
  private final Map<String, Double> lastHeard = new TreeMap<>();

  /** Takes a reading of an access point that the site lists, which bounds the memory. */
  public void hear(String source, double time, double dbm) {
    period.merge(source, new Sum(dbm, 1), (a, b) -> new Sum(a.dbm + b.dbm, a.count + b.count));
    lastHeard.merge(source, time, Math::max);
  }

  /** Forgets the readings so far. */
  public void discard() {
    period.clear();
  }

  /** Judges the readings so far, as taken at one place, and forgets them. In id order. */
  public List<AnchorReport> close(SignalModel map, Estimate at) {
    int cell = map.lattice().cellAt(at.getFloor(), at.getX(), at.getY());
    Map<String, Double> residuals = new HashMap<>();
    period.forEach(
        (source, sum) -> {
          double expected = map.level(source, cell).orElse(OUT_OF_REACH).mean();
          if (map.knows(source) && Math.max(expected, sum.dbm / sum.count) > CENSORED) {
            residuals.put(source, sum.dbm / sum.count - expected);
          }
        });
    discard();
    if (cell < 0 || residuals.size() < FEWEST_SOURCES || at.getCovXx() + at.getCovYy() > VAGUEST) {
      return List.of();
    }
    double common = Median.of(residuals.values().stream().mapToDouble(it -> it));
    if (Median.of(residuals.values().stream().mapToDouble(it -> Math.abs(it - common)))
        > WORST_FIT) {
      return List.of();
    }
    List<AnchorReport> findings = new ArrayList<>();
    lastHeard.forEach(
        (source, heard) -> {
          SignalModel.Level level = map.level(source, cell).orElse(OUT_OF_REACH);
          var finding = AnchorReport.newBuilder().setAnchor(source);
          Double residual = residuals.get(source);
          if (residual != null) {
            finding
                .getHearingBuilder()
                .setX(at.getX())
                .setY(at.getY())
                .setFloor(at.getFloor())
                .setExcess(residual - common)
                .setDeviation(level.deviation());
            findings.add(finding.setLastHeard(heard).build());
          } else if (level.mean() + common > PLAIN && at.getTime() - heard > PATIENCE) {
            findings.add(finding.setMissed(true).build());
          }
        });
    return findings;
  }
}
