package org.swarmloc.devices.transport;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * How a device is doing.
 *
 * @param address says where it is, and holds no password
 * @param rate measurements a second, lately
 * @param skipped counts, by reason
 * @param nodes the last few that it has told of
 */
public record DeviceStatus(
    String format,
    String address,
    State state,
    long measurements,
    double rate,
    Map<String, Long> skipped,
    List<String> nodes,
    OptionalDouble lastHeard,
    Optional<Fault> lastError) {

  /** Whether measurements come, and if not, how far they get. */
  public enum State {
    /** The port or the connection is not open. It is being tried. */
    DOWN,
    /** Nothing has come yet. */
    WAITING,
    LIVE,
    /** Something comes, but none of it can be used. */
    UNUSABLE,
    /** Nothing has come lately. */
    SILENT
  }

  /** What went wrong, and when in Unix seconds. */
  public record Fault(double time, String detail) {}
}
