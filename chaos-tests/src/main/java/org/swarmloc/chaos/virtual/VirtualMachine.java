package org.swarmloc.chaos.virtual;

import com.google.protobuf.ByteString;
import java.time.Clock;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.swarmloc.runtime.live.CheckpointStore;

/** What outlasts a member's process: its disk and its clock. */
final class VirtualMachine implements CheckpointStore {
  /** The Unix time of the start of a run, so that times have the size that they really have. */
  static final double EPOCH = 1_800_000_000;

  private final int number;
  private final Map<String, ByteString> checkpoints = new TreeMap<>();
  private final Map<String, Boolean> calls = new TreeMap<>();
  private final List<Runnable> frozen = new ArrayList<>();
  private Optional<VirtualProcess> process = Optional.empty();
  private Optional<String> failure = Optional.empty();
  private double skew;
  private boolean wanted = true;
  private boolean paused;

  VirtualMachine(int number) {
    this.number = number;
  }

  int number() {
    return number;
  }

  void run(VirtualProcess started) {
    process = Optional.of(started);
  }

  Optional<VirtualProcess> process() {
    return process.filter(VirtualProcess::isAlive);
  }

  /** Whether a process should be running. */
  boolean isWanted() {
    return wanted;
  }

  void setWanted(boolean value) {
    wanted = value;
  }

  boolean isPaused() {
    return paused;
  }

  void pause() {
    paused = true;
  }

  void resume() {
    paused = false;
    frozen.forEach(Runnable::run);
    frozen.clear();
  }

  /** Does it now, or when the pause is over. */
  void whenAwake(Runnable action) {
    if (paused) {
      frozen.add(action);
    } else {
      action.run();
    }
  }

  void skew(double seconds) {
    skew += seconds;
  }

  Clock clock(EventQueue events) {
    return ((InstantSource)
            () -> Instant.ofEpochSecond((long) EPOCH, Math.round(1e9 * (events.now() + skew))))
        .withZone(ZoneOffset.UTC);
  }

  void loseDisk() {
    checkpoints.clear();
    calls.clear();
  }

  /** The nodes for which the disk holds an SOS, with whether it is acknowledged. */
  Map<String, Boolean> calls() {
    return calls;
  }

  void fail(String what) {
    failure = failure.or(() -> Optional.of(what));
  }

  /** The first thing that went wrong here unasked. */
  Optional<String> failure() {
    return failure;
  }

  @Override
  public void put(String name, ByteString value) {
    checkpoints.put(name, value);
  }

  @Override
  public void delete(String name) {
    checkpoints.remove(name);
  }

  @Override
  public Map<String, ByteString> loadAll() {
    return new TreeMap<>(checkpoints);
  }
}
