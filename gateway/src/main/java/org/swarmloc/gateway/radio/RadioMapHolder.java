package org.swarmloc.gateway.radio;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.swarmloc.estimators.RadioMap;
import org.swarmloc.estimators.maps.radio.MapFile;
import org.swarmloc.estimators.maps.radio.SignalModel;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.gateway.situation.Situation;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.text.TextInput;
import org.swarmloc.runtime.cluster.Member;
import org.swarmloc.runtime.cluster.Members;

/**
 * The radio map in force. Among the members of a cluster the newest wins, and one that was learnt
 * or came from another member is kept in the data directory. Thread-safe.
 */
public final class RadioMapHolder {
  /** A message is the map's time, in eight bytes, and then its file. */
  private static final String TOPIC = "radio-map";

  private static final Duration PATIENCE = Duration.ofSeconds(10);
  private static final String FILE = "server-radio.map";
  private static final String FAULT = "radio-map";

  /** The time, in Unix milliseconds, is when the map was put in force. */
  private record Dated(long time, Optional<RadioMap> map) {}

  private final Situation situation;
  private final Path kept;
  private final AtomicReference<@Nullable ByteString> offered = new AtomicReference<>();
  private final AtomicBoolean untold = new AtomicBoolean();
  private volatile Dated current = new Dated(Long.MIN_VALUE, Optional.empty());
  private volatile @Nullable Members members;

  /**
   * Begins with the given file; or with the kept one, if none is given or it was learnt since.
   *
   * @throws BadInputException if the given file is not a map of the site
   */
  public RadioMapHolder(RadioSettings settings, Path directory, Situation situation) {
    this.situation = situation;
    kept = directory.resolve(FILE);
    Path given = settings.file().orElse(null);
    if (given != null) {
      current = new Dated(now(), Optional.of(RadioMap.read(given, site())));
    }
    if (Files.exists(kept)
        && (given == null || (settings.learnEvery() > 0 && timeOf(kept) > timeOf(given)))) {
      try {
        current = new Dated(timeOf(kept), Optional.of(RadioMap.read(kept, site())));
      } catch (BadInputException e) {
        situation.faults().report(FAULT, "the kept radio map is not used: " + e.getMessage());
      }
    }
  }

  public Optional<RadioMap> current() {
    return current.map();
  }

  /** From now on, gives its map to each member that it meets, and takes theirs. */
  public void share(Members cluster) {
    members = cluster;
    cluster.serve(
        TOPIC,
        (from, message) -> {
          if (message.size() > Long.BYTES) {
            offered.updateAndGet(
                held -> held == null || timeOf(message) > timeOf(held) ? message : held);
          }
          return CompletableFuture.completedStage(ByteString.EMPTY);
        });
    cluster.onMeeting(member -> untold.set(true));
  }

  /** Puts a map in force here, and soon on every member. */
  public synchronized void adopt(RadioMap map) {
    keep(map, Math.max(now(), current.time() + 1));
    untold.set(true);
  }

  /** Does the slow part of sharing. Call it about once a second. */
  public void tick() {
    takeOffer();
    Members cluster = members;
    Dated own = current;
    if (cluster != null
        && own.map().isPresent()
        && untold.getAndSet(false)
        && cluster.view().members().size() > 1) {
      tell(cluster, own);
    }
  }

  /** A member that has only just started may not be listening yet, and is then told again. */
  private void tell(Members cluster, Dated own) {
    ByteString message =
        ByteString.copyFrom(ByteBuffer.allocate(Long.BYTES).putLong(own.time()).flip())
            .concat(ByteString.copyFrom(MapFile.bytes(SignalModel.of(own.map().orElseThrow()))));
    if (message.size() > Members.MAX_BYTES) {
      situation
          .faults()
          .report(FAULT, "the radio map is too large to send; give every member --radio-map");
      return;
    }
    var replies = cluster.askAll(TOPIC, message, PATIENCE).toCompletableFuture().join();
    if (cluster.view().members().stream()
        .anyMatch(
            it -> it.status() == Member.Status.UP && replies.missing().contains(it.address()))) {
      untold.set(true);
    }
  }

  /** An offer may come before its site, so one that does not fit is tried again. */
  private synchronized void takeOffer() {
    ByteString message = offered.get();
    if (message == null) {
      return;
    }
    try {
      if (timeOf(message) > current.time()) {
        var file = message.substring(Long.BYTES).newInput();
        keep(MapFile.read("another member's radio map", file, site()), timeOf(message));
      }
      offered.compareAndSet(message, null);
    } catch (IOException | BadInputException e) {
      situation.faults().report(FAULT, String.valueOf(e.getMessage()));
    }
  }

  private void keep(RadioMap map, long time) {
    current = new Dated(time, Optional.of(map));
    try {
      map.write(kept);
      Files.setLastModifiedTime(kept, FileTime.fromMillis(time));
    } catch (IOException | BadInputException e) {
      situation
          .faults()
          .report(FAULT, "the radio map is in force but not stored: " + e.getMessage());
    }
  }

  private Site site() {
    return situation.site().site();
  }

  private long now() {
    return Math.round(1000 * situation.now());
  }

  private static long timeOf(ByteString message) {
    return message.substring(0, Long.BYTES).asReadOnlyByteBuffer().getLong();
  }

  private static long timeOf(Path file) {
    try {
      return Files.getLastModifiedTime(file).toMillis();
    } catch (IOException e) {
      throw TextInput.failure(file.toString(), e);
    }
  }
}
