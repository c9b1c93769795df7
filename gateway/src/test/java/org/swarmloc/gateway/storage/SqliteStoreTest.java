package org.swarmloc.gateway.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.Event;

class SqliteStoreTest extends StoreContract {
  private Path file;
  private LimitedSqlite engine;

  @BeforeEach
  void makeEngine() {
    file = directory.resolve(Store.FILE);
    engine = new LimitedSqlite(settings());
  }

  @Override
  StorageSettings settings() {
    return StorageSettings.in(directory);
  }

  @Override
  Engine engine() {
    return engine;
  }

  @Override
  String breakDown() throws SQLException {
    engine.limit(1);
    return "the disk is full";
  }

  @Override
  void repair() throws SQLException {
    engine.limit(Integer.MAX_VALUE);
  }

  @Test
  void aFileThatIsNoDatabaseIsRefusedAndLeftAlone() throws IOException {
    String text = "time,node\n".repeat(100);
    Files.writeString(file, text);
    assertThatThrownBy(() -> Store.open(settings()))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(Store.FILE, "not an SQLite database");
    assertThat(file).hasContent(text);
    assertThatThrownBy(() -> Store.open(StorageSettings.in(file)))
        .hasMessageContaining("not a directory");
  }

  @Test
  void aTruncatedOrOverwrittenFileIsRefused() throws IOException {
    open();
    IntStream.range(0, 3000).forEach(i -> store.tracks().record(at("a", NOW + i / 1e3)));
    close();
    byte[] overwritten = Files.readAllBytes(file);
    byte[] truncated = Arrays.copyOf(overwritten, overwritten.length / 2);
    Arrays.fill(overwritten, overwritten.length - 20_000, overwritten.length, (byte) 0x55);
    for (byte[] damaged : List.of(truncated, overwritten)) {
      Files.write(file, damaged);
      assertThatThrownBy(() -> Store.open(settings()))
          .hasMessageContainingAll(Store.FILE, "damaged");
    }
  }

  @Test
  void aFileThatIsCutShortIsNamedWithItsDamageAndLeftAlone() throws IOException {
    open();
    close();
    byte[] whole = Files.readAllBytes(file);
    var damages =
        Map.of(0, "cut to 0 bytes", 50, "cut to 50 bytes", whole.length - 100, "lacks 100 of");

    for (var damage : damages.entrySet()) {
      Files.write(file, Arrays.copyOf(whole, damage.getKey()));
      assertThatThrownBy(() -> Store.open(settings()))
          .isInstanceOf(BadInputException.class)
          .hasMessageContainingAll(file.toString(), "damaged", damage.getValue());
      assertThat(file).hasSize(damage.getKey());
    }
  }

  @Test
  void aDirectoryMayHaveAnyName() {
    Path odd = directory.resolve("what? 100% #1");
    Store.open(StorageSettings.in(odd)).close();
    assertThat(odd.resolve(Store.FILE)).isNotEmptyFile();
  }

  @Test
  void aCopyOfTheFilesOfARunningServerHoldsTheSos(@TempDir Path copy) throws IOException {
    open();
    store.tracks().record(at("a", NOW));
    store.flush();
    Event sos = raise(Event.Type.SOS, "a", NOW);
    for (String name : List.of(Store.FILE, Store.FILE + "-wal")) {
      Files.copy(directory.resolve(name), copy.resolve(name));
    }
    try (Store crashed = Store.open(StorageSettings.in(copy))) {
      assertThat(crashed.events().copies(sos.getId())).containsExactly(sos);
      assertThat(crashed.tracks().latest(1)).containsExactly(at("a", NOW));
    }
  }

  @Test
  void aFullQueueDropsItsOldestRowsAndHoldsUpNoEvent() throws SQLException {
    open();
    breakDown();
    int capacity = (int) (RowQueue.CAPACITY_BYTES / RowQueue.OVERHEAD_BYTES);
    int rows = capacity + 2 * WriteQueue.BATCH;
    IntStream.range(0, rows).forEach(i -> store.tracks().record(at("a", NOW + i)));
    assertThat(store.status().dropped()).isPositive();
    assertThat(store.status().waiting()).isLessThanOrEqualTo(capacity + WriteQueue.BATCH);
    repair();
    await()
        .pollInterval(Duration.ofMillis(1))
        .atMost(PATIENCE)
        .until(() -> store.status().fault().isEmpty());
    raise(Event.Type.SOS, "a", NOW);
    assertThat(store.status().waiting()).as("rows that the SOS has overtaken").isPositive();
    store.flush();
    assertThat(store.tracks().latest(1)).containsExactly(at("a", NOW + rows - 1));
  }
}
