package org.swarmloc.gateway.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.swarmloc.gateway.storage.StoreContract.EVER;
import static org.swarmloc.gateway.storage.StoreContract.NOW;
import static org.swarmloc.gateway.storage.StoreContract.all;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.swarmloc.gateway.alerts.EventLog;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.Event;

class BackupTest {
  @TempDir Path folder;

  private StorageSettings in(String name) {
    return new StorageSettings(folder.resolve(name), null, Duration.ZERO);
  }

  /** Something in every table. */
  static void fill(Store store) {
    for (int i = 0; i < 200; i++) {
      store
          .tracks()
          .record(StoreContract.at("\u00e9\ud83d\ude92", NOW + i).toBuilder().setZ(i).build());
      store.measurements().record(StoreContract.row("a", NOW + i / 3.0));
    }
    store.sites().save("{}", NOW);
    store
        .pictures()
        .save("0", new FloorPictures.Picture("image/png", ByteString.copyFromUtf8("\0x")));
    store.records("orders").put(new Records.Entry("a", Long.MAX_VALUE, NOW, ByteString.EMPTY));
    store.blobs("outputs").put(store.member() + " hook", ByteString.copyFromUtf8("place"));
    try (var log = new EventLog(store.events())) {
      log.raise(StoreContract.draft(Event.Type.SOS, "a", NOW)).join();
    }
    store.flush();
    store.packSome();
  }

  static List<Object> contents(Store store) {
    return List.of(
        all(store.tracks().of("\u00e9\ud83d\ude92", 0, EVER)),
        store.tracks().span(),
        all(store.measurements().between(0, EVER)),
        store.sites().versions(),
        store.pictures().find("0").orElseThrow(),
        store.records("orders").all(),
        store.blobs("outputs").load(store.member() + " hook").orElseThrow(),
        store.events().open(9).get(0));
  }

  private List<Object> backUp(Path file) throws IOException {
    try (Store store = Store.open(in("live"))) {
      fill(store);
      Files.writeString(folder.resolve("live/server-radio.map"), "learnt");
      Backup.write(in("live"), file);
      return contents(store);
    }
  }

  private List<Object> restored(Path file, String name) {
    Restore.from(file, in(name));
    try (Store store = Store.open(in(name))) {
      return contents(store);
    }
  }

  @Test
  void allThatARunningServerHoldsComesBackAndNothingIsOverwritten() throws IOException {
    Path file = folder.resolve("backup.zip.gz");
    List<Object> before = backUp(file);

    assertThat(restored(file, "new")).isEqualTo(before);
    assertThat(folder.resolve("new/server-radio.map")).hasContent("learnt");
    assertThatThrownBy(() -> Restore.from(file, in("live")))
        .hasMessageContainingAll(Store.FILE, "in the way");
    assertThatThrownBy(() -> Backup.write(in("live"), folder.resolve("live/" + Store.FILE)))
        .hasMessageContaining("also an input");
  }

  @Test
  void aSpoiltBackupIsRestoredWholeOrRefusedWithNothingLeftBehind() throws IOException {
    Path file = folder.resolve("backup.zip");
    List<Object> before = backUp(file);
    byte[] whole = Files.readAllBytes(file);
    var random = new Random(1);
    int refused = 0;
    for (int round = 0; round < 40; round++) {
      int place = random.nextInt(whole.length);
      byte[] spoilt = Arrays.copyOf(whole, round % 2 == 0 ? place : whole.length);
      if (round % 2 == 1) {
        spoilt[place] ^= (byte) (1 << random.nextInt(8));
      }
      Files.write(file, spoilt);
      try {
        assertThat(restored(file, "r" + round)).isEqualTo(before);
      } catch (BadInputException e) {
        refused++;
        assertThat(e).hasMessageStartingWith(file.toString());
        assertThat(folder.resolve("r" + round + "/" + Store.FILE)).doesNotExist();
        assertThat(folder.resolve("r" + round + "/.restoring")).doesNotExist();
      }
    }
    assertThat(refused).isGreaterThan(20);
  }

  @Test
  void aStoreOfReleaseOneIsBackedUpAsItIsAndMigratedWhenRestored()
      throws IOException, SQLException {
    Files.createDirectory(folder.resolve("old"));
    var engine = new Sqlite(in("old"));
    try (Connection connection = engine.connect(true)) {
      for (String statement : Schema.statements(Schema.script("version-1.sql"), engine)) {
        new Sql(connection).update(statement);
      }
    }
    byte[] before = Files.readAllBytes(folder.resolve("old/" + Store.FILE));
    Backup.write(in("old"), folder.resolve("old.zip"));
    Restore.from(folder.resolve("old.zip"), in("new"));

    assertThat(folder.resolve("old/" + Store.FILE)).hasBinaryContent(before);
    try (Store store = Store.open(in("new"))) {
      assertThat(store.tracks().latest(9)).containsExactly(StoreContract.at("r1", 2));
      assertThat(store.events().open(9)).hasSize(1);
    }
  }

  private Path zipOf(String head, String entry) throws IOException {
    Path file = folder.resolve("made.zip");
    try (var zip = new ZipOutputStream(Files.newOutputStream(file))) {
      zip.putNextEntry(new ZipEntry(BackupFormat.HEAD));
      zip.write(head.getBytes(StandardCharsets.UTF_8));
      zip.putNextEntry(new ZipEntry(entry));
    }
    return file;
  }

  @Test
  void whatIsNoBackupOrTooNewOrNamesAnotherPlaceIsRefused() throws IOException {
    Path text = Files.writeString(folder.resolve("log.csv"), "time,node\n");
    assertThatThrownBy(() -> Restore.from(text, in("a"))).hasMessageContaining("not a backup");
    assertThatThrownBy(() -> Restore.from(zipOf("1\n99\nlocal\n", "end"), in("a")))
        .hasMessageContaining("newer");
    assertThatThrownBy(() -> Backup.write(in("a"), text)).hasMessageContaining("no such database");
    assertThat(folder.resolve("a")).doesNotExist();
    for (String entry : List.of("files/../../a.map", "tables/sites; DROP TABLE events")) {
      assertThatThrownBy(() -> Restore.from(zipOf("1\n2\nlocal\n", entry), in("a")))
          .hasMessageContaining("not as expected");
    }
  }
}
