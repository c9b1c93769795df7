package org.swarmloc.gateway.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.swarmloc.gateway.alerts.EventLog;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.Event;

class PostgresStoreIT extends StoreContract {
  private static LocalPostgres server;
  private String url;

  @BeforeAll
  static void startServer() throws Exception {
    server = new LocalPostgres();
  }

  @AfterAll
  static void removeServer() throws Exception {
    server.remove();
  }

  @BeforeEach
  void makeDatabase() throws Exception {
    server.start();
    url = server.newDatabase();
  }

  @Override
  StorageSettings settings() {
    return settingsIn(directory);
  }

  private StorageSettings settingsIn(Path path) {
    return new StorageSettings(path, url, StorageSettings.DEFAULT_RETENTION);
  }

  @Override
  Engine engine() {
    return new Postgres(url);
  }

  @Override
  String breakDown() throws Exception {
    server.stop();
    return "cannot be reached";
  }

  @Override
  void repair() throws Exception {
    server.start();
  }

  @Test
  void anIdleStoreNoticesTheOutageAndItsEnd() throws Exception {
    open();
    Event sos = raise(Event.Type.SOS, "a", NOW);
    server.stop();
    await().atMost(PATIENCE).until(() -> store.status().fault().isPresent());
    server.start();
    await().atMost(PATIENCE).until(() -> store.status().fault().isEmpty());
    assertThat(store.events().copies(sos.getId())).containsExactly(sos);
    assertThat(acknowledge(sos, "", NOW).hasAcknowledgement()).isTrue();
  }

  @Test
  void aBackupGoesToSqliteAndBackButNotOverADatabaseInUse(@TempDir Path folder) throws Exception {
    open();
    BackupTest.fill(store);
    List<Object> before = BackupTest.contents(store);
    Path file = folder.resolve("backup.zip");
    Backup.write(settings(), file);
    assertThatThrownBy(() -> Restore.from(file, settingsIn(folder.resolve("over"))))
        .hasMessageContaining("create an empty one")
        .hasMessageNotContaining(LocalPostgres.PASSWORD);

    List<StorageSettings> stops = new ArrayList<>();
    for (String database : Arrays.asList(server.newDatabase(), null, server.newDatabase())) {
      stops.add(new StorageSettings(folder.resolve("d" + stops.size()), database, Duration.ZERO));
    }
    for (StorageSettings next : stops) {
      Restore.from(file, next);
      try (Store restored = Store.open(next)) {
        assertThat(BackupTest.contents(restored)).isEqualTo(before);
      }
      Backup.write(next, file);
    }
  }

  @Test
  void aWrongPasswordIsRefusedWithoutShowingIt() {
    url = url.replace(LocalPostgres.PASSWORD, "mistyped");
    assertThatThrownBy(() -> Store.open(settings()))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("127.0.0.1", "authentication failed")
        .hasMessageNotContaining("mistyped")
        .hasNoCause();
  }

  @Test
  void membersThatStartTogetherShareOneDatabase(@TempDir Path second, @TempDir Path third) {
    var starting = CompletableFuture.supplyAsync(() -> Store.open(settingsIn(second)));
    open();
    Event answered;
    Event open;
    try (Store other = starting.join();
        var otherLog = new EventLog(other.events())) {
      Event sos = raise(Event.Type.SOS, "a", NOW);
      answered = otherLog.acknowledge(sos.getId(), "Command", NOW + 1).orElseThrow().join();
      open = otherLog.raise(draft(Event.Type.SOS, "b", NOW + 2)).join();
      // A later write by a member that has not heard of the acknowledgement must not undo it.
      assertThat(raise(Event.Type.SOS, "a", NOW + 2).getId()).isEqualTo(sos.getId());
      assertThat(log.list(EventQuery.ALL.withAcknowledged(true)))
          .extracting(Event::getId)
          .containsExactly(answered.getId());
    }
    restart();
    assertThat(log.openAlerts()).containsExactly(open);
    try (Store late = Store.open(settingsIn(third));
        var lateLog = new EventLog(late.events())) {
      assertThat(lateLog.openAlerts()).containsExactly(open);
      assertThat(lateLog.list(EventQuery.ALL)).extracting(Event::getNode).containsExactly("a", "b");
    }
  }
}
