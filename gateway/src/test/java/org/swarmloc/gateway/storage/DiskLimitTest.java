package org.swarmloc.gateway.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.swarmloc.gateway.storage.StoreContract.EVER;
import static org.swarmloc.gateway.storage.StoreContract.NOW;
import static org.swarmloc.gateway.storage.StoreContract.PATIENCE;
import static org.swarmloc.gateway.storage.StoreContract.all;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnknownFieldSet;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.OptionalLong;
import java.util.Random;
import java.util.concurrent.Semaphore;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.swarmloc.gateway.alerts.EventLog;
import org.swarmloc.protocol.Event;
import org.swarmloc.protocol.Measurement;

/** A server's own rows against a small disk. */
class DiskLimitTest {
  private static final double START = NOW - 86_400;

  @TempDir Path directory;
  private int written;

  /** Rows of 20 kB that do not compress, a minute apart, so that few fill a disk. */
  static Measurement bulky(int index) {
    byte[] noise = new byte[20_000];
    new Random(index).nextBytes(noise);
    var field = UnknownFieldSet.Field.newBuilder().addLengthDelimited(ByteString.copyFrom(noise));
    return StoreContract.row("a", START + 64.0 * index).toBuilder()
        .setUnknownFields(UnknownFieldSet.newBuilder().addField(999, field.build()).build())
        .build();
  }

  /** Writes so many times 200 kB, unless a fault holds them back that does not end. */
  private void write(Store store, int times, boolean untilFault) {
    for (int i = 0; i < times; i++) {
      for (int row = 0; row < 10; row++, written++) {
        store.measurements().record(bulky(written));
        store.tracks().record(StoreContract.at("a", START + 64.0 * written));
      }
      await()
          .pollInterval(Duration.ofMillis(2))
          .atMost(PATIENCE)
          .ignoreException(StorageException.class)
          .until(() -> (untilFault && store.status().fault().isPresent()) || settle(store));
    }
  }

  private static boolean settle(Store store) {
    store.flush();
    store.makeRoom();
    return true;
  }

  private static void assertSosIsStored(Store store) {
    try (var log = new EventLog(store.events())) {
      var sos = StoreContract.draft(Event.Type.SOS, "caller", NOW).toBuilder();
      Event raised = log.raise(sos.setZone("z".repeat(50_000)).build()).join();
      assertThat(store.events().copies(raised.getId())).containsExactly(raised);
    }
  }

  private void assertOnlyTheOldestAreGone(Store store, int atLeast) {
    List<Measurement> kept = all(store.measurements().between(0, EVER));
    assertThat(kept.size()).isBetween(atLeast, written - 1);
    assertThat(kept)
        .isEqualTo(
            IntStream.range(written - kept.size(), written).mapToObj(i -> bulky(i)).toList());
    assertThat(store.tracks().span().orElseThrow().from()).isEqualTo(kept.get(0).getTime());
    assertThat(store.status().trim().orElseThrow().upTo()).isEqualTo(kept.get(0).getTime() - 64);
  }

  @Test
  void theDirectoryStaysWithinMaxDiskAndTheOldestTracksGoFirst() {
    try (Store store = Store.open(StorageSettings.in(directory).withMaxDisk(4_000_000))) {
      write(store, 30, false);

      assertThat(LimitedSqlite.bytesIn(directory)).isLessThan(4_000_000);
      assertOnlyTheOldestAreGone(store, 90);
      assertThat(store.status().trim().orElseThrow().cause()).contains("--max-disk");
      assertSosIsStored(store);
    }
  }

  @Test
  void withNoLimitGivenTheFreeSpaceSetsOne() throws SQLException {
    var engine = new LimitedSqlite(StorageSettings.in(directory));
    engine.putOnDiskOf(10_000_000);
    try (Store store = Store.open(StorageSettings.in(directory), engine)) {
      write(store, 50, false);

      assertOnlyTheOldestAreGone(store, 150);
      assertThat(store.status().fault()).isEmpty();
      assertSosIsStored(store);
    }
  }

  @Test
  void aQuotaThatIsHitIsRecoveredFromAndTheServerStartsAgain() throws SQLException {
    var engine = new LimitedSqlite(StorageSettings.in(directory));
    engine.limit(600);
    try (Store store = Store.open(StorageSettings.in(directory), engine)) {
      write(store, 20, false);

      assertOnlyTheOldestAreGone(store, 60);
      assertThat(directory.resolve(ReserveFile.NAME)).doesNotExist();
    }
    try (Store store = Store.open(StorageSettings.in(directory), engine)) {
      assertSosIsStored(store);
    }
  }

  @Test
  void aSlowDiskHasRowsRefusedBeforeAnyIsDropped() {
    var stalled = new Semaphore(0);
    var engine =
        new Sqlite(StorageSettings.in(directory)) {
          @Override
          public OptionalLong freeDiskBytes() {
            if (Thread.currentThread().getName().equals("swarmloc-storage")) {
              stalled.acquireUninterruptibly();
              stalled.release();
            }
            return super.freeDiskBytes();
          }
        };
    try (Store store = Store.open(StorageSettings.in(directory), engine)) {
      try {
        await().atMost(PATIENCE).until(stalled::hasQueuedThreads);
        for (int batch = 0; batch < 1000 && store.keepsUpWith(1000); batch++) {
          IntStream.range(0, 1000)
              .forEach(i -> store.measurements().record(StoreContract.row("a", NOW)));
        }
        assertThat(store.keepsUpWith(1000)).isFalse();
        assertThat(store.status().dropped()).isZero();
      } finally {
        stalled.release();
      }
      await().atMost(PATIENCE).until(() -> store.keepsUpWith(1000));
    }
  }

  @Test
  void whoKeepsEverythingLosesNoTrackAndStillHasRoomForAnSos() throws SQLException {
    var settings = new StorageSettings(directory, null, Duration.ZERO);
    var engine = new LimitedSqlite(settings);
    engine.putOnDiskOf(12_000_000);
    try (Store store = Store.open(settings, engine)) {
      write(store, 20, true);

      assertThat(store.status().fault().orElseThrow().cause()).contains("kept for events");
      assertSosIsStored(store);

      engine.putOnDiskOf(100_000_000);
      await().atMost(PATIENCE).until(() -> store.status().waiting() == 0);
      assertThat(all(store.measurements().between(0, EVER))).hasSize(written);
    }
  }
}
