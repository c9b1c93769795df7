package org.swarmloc.devices.decoding;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.swarmloc.devices.Readings;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.codec.MeasurementValidator;
import org.swarmloc.protocol.text.BadRowException;
import org.swarmloc.protocol.text.Ids;

/** What has been read from some bytes. Every value in it has been checked. */
public final class Harvest implements Readings {
  /** A frame, or a part of one, that could not be used. */
  public record Skip(String reason, String detail) {}

  private final List<Measurement> rows = new ArrayList<>();
  private final List<ReportedAnchor> anchors = new ArrayList<>();
  private final Map<String, Integer> skipped = new TreeMap<>();
  private @Nullable Skip lastSkip;
  private OptionalDouble clock = OptionalDouble.empty();

  @Override
  public void add(Measurement measurement) {
    try {
      MeasurementValidator.check(measurement);
    } catch (BadRowException e) {
      skip(e.reason().phrase(), e.detail());
      return;
    }
    if (measurement.hasRange() && measurement.getRange().getRange() == 0) {
      skip("no range", "the range to " + Ids.quote(measurement.getRange().getPeer()) + " is zero");
    } else {
      rows.add(measurement);
    }
  }

  @Override
  public void anchor(String id, double x, double y, double z) {
    var place = Measurement.Fix.newBuilder().setX(x).setY(y).setZ(z);
    try {
      MeasurementValidator.check(Measurement.newBuilder().setNode(id).setFix(place).build());
      anchors.add(new ReportedAnchor(id, x, y, z));
    } catch (BadRowException e) {
      skip(e.reason().phrase(), "of an anchor, " + e.detail());
    }
  }

  @Override
  public void clock(double seconds) {
    clock = Double.isFinite(seconds) ? OptionalDouble.of(seconds) : clock;
  }

  @Override
  public void skip(String reason, String detail) {
    skipped.merge(reason, 1, Integer::sum);
    lastSkip = new Skip(reason, Ids.printable(detail));
  }

  /** Takes in what came later. */
  public void addAll(Harvest later) {
    rows.addAll(later.rows);
    anchors.addAll(later.anchors);
    later.skipped.forEach((reason, count) -> skipped.merge(reason, count, Integer::sum));
    lastSkip = later.lastSkip == null ? lastSkip : later.lastSkip;
  }

  /** The list itself, from which the caller may remove. */
  public List<Measurement> rows() {
    return rows;
  }

  public List<ReportedAnchor> anchors() {
    return anchors;
  }

  /** Counts, by reason. */
  public Map<String, Integer> skipped() {
    return skipped;
  }

  public Optional<Skip> lastSkip() {
    return Optional.ofNullable(lastSkip);
  }

  OptionalDouble deviceClock() {
    return clock;
  }
}
