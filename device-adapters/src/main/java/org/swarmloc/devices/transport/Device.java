package org.swarmloc.devices.transport;

import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.DoubleSupplier;
import org.swarmloc.devices.decoding.Format;
import org.swarmloc.devices.decoding.Harvest;
import org.swarmloc.devices.decoding.Recent;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.text.Ids;

/** One source of measurements, with the count of how it fares. Thread-safe. */
public final class Device {
  /** In seconds: as long as it takes a node to be called stale. */
  private static final double LATELY = 10;

  private static final int NODES_SHOWN = 8;

  /** Far more than any decoder has, unless it puts values into its reasons. */
  private static final int MAX_REASONS = 32;

  /** Takes what a device has sent, and tells the device's count what became of it. */
  public interface Inlet {
    /** The source tells one connection from another. */
    void take(Device device, String source, Harvest harvest);
  }

  private final Format format;
  private final DoubleSupplier clock;
  private final Inlet inlet;
  private final Map<String, Long> skipped = new TreeMap<>();
  private final Map<String, Boolean> nodes = new Recent<>(NODES_SHOWN);

  /** Measurements in each of the latest whole seconds. */
  private final NavigableMap<Long, Long> bySecond = new TreeMap<>();

  private String address;
  private boolean down;
  private long measurements;
  private double firstHeard = Double.NaN;
  private OptionalDouble lastHeard = OptionalDouble.empty();
  private double lastSkip = Double.NEGATIVE_INFINITY;
  private Optional<DeviceStatus.Fault> lastError = Optional.empty();

  /** The clock gives Unix seconds. */
  public Device(Format format, String address, DoubleSupplier clock, Inlet inlet) {
    this.format = format;
    this.address = address;
    this.clock = clock;
    this.inlet = inlet;
  }

  public Format format() {
    return format;
  }

  double now() {
    return clock.getAsDouble();
  }

  void deliver(String source, Harvest harvest) {
    try {
      inlet.take(this, address() + " " + source, harvest);
    } catch (RuntimeException e) {
      // The link must outlast whatever befalls one batch.
      skipped("internal error", harvest.rows().size(), e.toString());
    }
  }

  private synchronized String address() {
    return address;
  }

  /** For a port that the system chose. */
  synchronized void movedTo(String actual) {
    address = actual;
  }

  synchronized void connecting() {
    down = true;
  }

  synchronized void connected() {
    down = false;
  }

  synchronized void failed(String cause) {
    down = true;
    note(cause);
  }

  /** Shows an error that cost no measurement. */
  public synchronized void note(String detail) {
    lastError = Optional.of(new DeviceStatus.Fault(now(), Ids.printable(detail)));
  }

  public synchronized void skipped(String reason, long count, String detail) {
    count(reason, count);
    note(reason + ": " + detail);
  }

  /** Counts what a decoder skipped. */
  public synchronized void skipped(Harvest harvest) {
    harvest.skipped().forEach(this::count);
    harvest.lastSkip().ifPresent(last -> note(last.reason() + ": " + last.detail()));
  }

  private void count(String reason, long count) {
    boolean room = skipped.size() < MAX_REASONS || skipped.containsKey(reason);
    skipped.merge(room ? reason : "other", count, Long::sum);
    lastSkip = now();
  }

  /** Counts those of some rows that were taken. */
  public synchronized void accepted(List<Measurement> rows, long taken) {
    rows.forEach(row -> nodes.put(row.getNode(), true));
    if (taken > 0) {
      double now = now();
      firstHeard = measurements == 0 ? now : firstHeard;
      measurements += taken;
      lastHeard = OptionalDouble.of(now);
      bySecond.merge((long) now, taken, Long::sum);
      bySecond.keySet().removeIf(second -> Math.abs(now - second) > LATELY);
    }
  }

  public synchronized DeviceStatus status() {
    double now = now();
    long since = (long) Math.ceil(now - LATELY);
    long lately = bySecond.tailMap(since).values().stream().mapToLong(count -> count).sum();
    return new DeviceStatus(
        format.name(),
        address,
        state(now),
        measurements,
        lately == 0 ? 0 : lately / Math.max(1, now - Math.max((double) since, firstHeard)),
        new TreeMap<>(skipped),
        nodes.keySet().stream().sorted().toList(),
        lastHeard,
        lastError);
  }

  private DeviceStatus.State state(double now) {
    if (down) {
      return DeviceStatus.State.DOWN;
    } else if (now - lastHeard.orElse(Double.NEGATIVE_INFINITY) < LATELY) {
      return DeviceStatus.State.LIVE;
    } else if (now - lastSkip < LATELY) {
      return DeviceStatus.State.UNUSABLE;
    }
    return lastHeard.isPresent() || !skipped.isEmpty()
        ? DeviceStatus.State.SILENT
        : DeviceStatus.State.WAITING;
  }
}
