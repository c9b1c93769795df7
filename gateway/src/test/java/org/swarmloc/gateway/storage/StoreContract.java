package org.swarmloc.gateway.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.google.protobuf.ByteString;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.swarmloc.gateway.alerts.EventLog;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Event;
import org.swarmloc.protocol.Measurement;

/** What holds for every database. A subclass says how to reach one, and how to break it. */
abstract class StoreContract {
  static final double NOW = Math.floor(System.currentTimeMillis() / 1e3);
  static final double EVER = Double.POSITIVE_INFINITY;
  static final Duration PATIENCE = Duration.ofSeconds(60);

  @TempDir Path directory;
  Store store;
  EventLog log;

  abstract StorageSettings settings();

  abstract Engine engine();

  /** Makes every large write fail, and gives words that the fault must have. */
  abstract String breakDown() throws Exception;

  abstract void repair() throws Exception;

  void open() {
    store = Store.open(settings(), engine());
    log = new EventLog(store.events());
  }

  @AfterEach
  void close() {
    if (store != null) {
      log.close();
      store.close();
    }
  }

  void restart() {
    close();
    open();
  }

  void execute(String script) throws SQLException {
    try (Connection connection = engine().connect(true)) {
      for (String statement : Schema.statements(script, engine())) {
        new Sql(connection).update(statement);
      }
    }
  }

  static Estimate at(String node, double time) {
    return Estimate.newBuilder().setNode(node).setTime(time).setX(0.1).setCovXx(1).build();
  }

  static Measurement row(String node, double time) {
    var pressure = Measurement.Pressure.newBuilder().setHpa(1000);
    return Measurement.newBuilder().setNode(node).setTime(time).setPressure(pressure).build();
  }

  static Event draft(Event.Type type, String node, double time) {
    boolean alert = type != Event.Type.JOINED;
    return Event.newBuilder().setType(type).setNode(node).setTime(time).setAlert(alert).build();
  }

  static <T> List<T> all(Iterator<T> rows) {
    List<T> result = new ArrayList<>();
    rows.forEachRemaining(result::add);
    return result;
  }

  Event raise(Event.Type type, String node, double time) {
    return log.raise(draft(type, node, time)).join();
  }

  Event acknowledge(Event event, String by, double time) {
    return log.acknowledge(event.getId(), by, time).orElseThrow().join();
  }

  @Test
  void aTrackComesBackExactlyInTimeOrderAcrossPages() {
    open();
    String node = "o'; DROP TABLE estimates; -- \u00e9\ud83d\ude92";
    List<Estimate> track = new ArrayList<>();
    for (int i = 0; i < 4500; i++) {
      var estimate = at(node, NOW + i / 3.0).toBuilder().setY(i).setFloor(-1).setCovXy(-0.2);
      track.add((i % 2 == 0 ? estimate.setLat(0).setLon(-114.07) : estimate).build());
    }
    List<Estimate> shuffled = new ArrayList<>(track);
    Collections.shuffle(shuffled, new Random(1));
    store.tracks().record(at(node, NOW));
    shuffled.forEach(store.tracks()::record);
    store.tracks().record(at("other", NOW + 1));
    store.tracks().record(at(node, Double.NaN));
    assertThat(store.status().dropped()).isEqualTo(1);
    restart();
    assertThat(all(store.tracks().of(node, -EVER, EVER))).isEqualTo(track);
    assertThat(all(store.tracks().of(node, NOW + 1, NOW + 2))).isEqualTo(track.subList(3, 7));
    assertThat(all(store.tracks().of("no\0one", -EVER, EVER))).isEmpty();
    assertThat(store.tracks().latest(9)).containsExactly(track.get(4499), at("other", NOW + 1));
    assertThat(store.tracks().span()).contains(new Tracks.Span(NOW, NOW + 4499 / 3.0));
  }

  @Test
  void thinningKeepsEachNodesLastEstimateInEachStep() {
    open();
    assertThat(store.tracks().span()).isEmpty();
    for (double time : new double[] {-1, 0, 1, 1.5, 2, 900, 901, 902}) {
      store.tracks().record(at("a", NOW + time));
    }
    store.tracks().record(at("b", NOW + 0.5));
    store.flush();
    assertThat(all(store.tracks().thinned(NOW, NOW + 901, 2)))
        .containsExactly(
            at("a", NOW + 1.5), at("b", NOW + 0.5), at("a", NOW + 2), at("a", NOW + 901));
    assertThatThrownBy(() -> store.tracks().thinned(0, NOW, 1)).hasMessageContaining("at most");
  }

  @Test
  void measurementsOfOneTimeKeepTheirOrderAcrossPages() {
    open();
    List<Measurement> scan = IntStream.range(0, 2500).mapToObj(i -> row("n" + i, NOW)).toList();
    store.measurements().record(row("later", NOW + 1));
    scan.forEach(store.measurements()::record);
    store.measurements().record(row("earlier", NOW - 1));
    await().atMost(PATIENCE).until(() -> store.status().waiting() == 0);
    List<Measurement> rows = all(store.measurements().between(NOW - 1, NOW));
    assertThat(rows.get(0)).isEqualTo(row("earlier", NOW - 1));
    assertThat(rows.subList(1, rows.size())).isEqualTo(scan);
  }

  @Test
  void sitesPlansAndBlobsOutlastARestart() {
    open();
    var picture =
        new FloorPictures.Picture("image/png", ByteString.copyFrom(new byte[] {0, -1, 7}));
    store.sites().save("one", 1);
    store.sites().save("two", 2);
    assertThat(store.sites().save("two", 3)).isEqualTo(new Sites.Version(2, 2));
    store.pictures().save("0", new FloorPictures.Picture("image/jpeg", ByteString.EMPTY));
    store.pictures().save("0", picture);
    store.pictures().save("1", picture);
    store.pictures().delete("1");
    Blobs shelf = store.blobs("checkpoints");
    shelf.put("a", ByteString.copyFromUtf8("old"));
    shelf.put("b", picture.bytes());
    store.blobs("other").put("c", picture.bytes());
    store.flush();
    shelf.put("a", ByteString.EMPTY);
    shelf.delete("b");
    assertThat(shelf.loadAll()).isEqualTo(Map.of("a", ByteString.EMPTY));
    assertThat(shelf.load("b")).isEmpty();
    restart();
    assertThat(store.sites().current()).contains("two");
    assertThat(store.sites().at(1)).contains("one");
    assertThat(store.sites().versions()).extracting(Sites.Version::number).containsExactly(2L, 1L);
    assertThat(store.pictures().ids()).containsExactly("0");
    assertThat(store.pictures().find("0")).contains(picture);
    assertThat(store.blobs("checkpoints").loadAll()).isEqualTo(Map.of("a", ByteString.EMPTY));
    assertThat(store.blobs("other").load("c")).contains(picture.bytes());
  }

  @Test
  void eventsAreOnDiskWhenTheirFutureCompletes() {
    open();
    Event sos = raise(Event.Type.SOS, "a", NOW);
    assertThat(store.events().copies(sos.getId())).containsExactly(sos);
    Event answered = acknowledge(sos, "Command", NOW + 1);
    assertThat(store.events().copies(sos.getId())).containsExactly(answered);
    Event lost = raise(Event.Type.LOST, "b", NOW + 2);
    restart();
    assertThat(acknowledge(sos, "Someone else", NOW + 5)).isEqualTo(answered);
    assertThat(log.acknowledge("unknown", "", NOW)).isEmpty();
    assertThat(log.openAlerts()).containsExactly(lost);
    assertThat(raise(Event.Type.JOINED, "c", NOW).getId()).isNotIn(sos.getId(), lost.getId());
  }

  @Test
  void eventsBeyondMemoryAreListedResumedAndAcknowledged() {
    open();
    log.close();
    log = new EventLog(store.events(), 3);
    List<Event> events = new ArrayList<>();
    for (int i = 0; i < 12; i++) {
      events.add(raise(i % 2 == 0 ? Event.Type.JOINED : Event.Type.LOST, "n" + i % 3, NOW + i));
    }
    Event answered = acknowledge(events.get(1), "", NOW + 20);
    events.set(1, answered);
    long head = log.head();
    assertThat(log.merge(events.get(0)).join()).isEqualTo(events.get(0));
    assertThat(log.head()).isEqualTo(head);
    log.close();
    log = new EventLog(store.events(), 3);
    EventQuery any = EventQuery.ALL;
    assertThat(log.list(any)).isEqualTo(events);
    assertThat(log.list(any.withLimit(5))).isEqualTo(events.subList(7, 12));
    assertThat(log.list(any.between(NOW + 2, NOW + 4))).isEqualTo(events.subList(2, 5));
    assertThat(log.list(any.withAcknowledged(true))).containsExactly(answered);
    assertThat(
            log.list(any.withNode("n1").withTypes(Set.of(Event.Type.LOST)).withAcknowledged(false)))
        .containsExactly(events.get(7));
    List<Event> seen = new ArrayList<>();
    long sequence = log.sequenceOf(events.get(2).getId()).orElseThrow();
    for (var page = log.after(sequence, 4); !page.isEmpty(); page = log.after(sequence, 4)) {
      page.forEach(entry -> seen.add(entry.event()));
      sequence = page.get(page.size() - 1).sequence();
    }
    assertThat(seen)
        .isEqualTo(Stream.concat(events.stream().skip(3), Stream.of(answered)).toList());
  }

  @Test
  void retentionSparesWhatIsRecentAndAnyOpenAlert() {
    open();
    double old = NOW - Duration.ofDays(8).toSeconds();
    Event open = raise(Event.Type.SOS, "a", old);
    raise(Event.Type.JOINED, "b", old);
    acknowledge(raise(Event.Type.LOST, "c", old), "", old + 1);
    Event justAnswered = acknowledge(raise(Event.Type.LOST, "d", old + 2), "", NOW);
    Event fresh = raise(Event.Type.JOINED, "e", NOW);
    for (int i = 0; i < 2100; i++) {
      store.tracks().record(at("a", old + i));
      store.measurements().record(row("a", old + i));
    }
    store.tracks().record(at("b", NOW));
    store.measurements().record(row("b", NOW));
    restart();
    await()
        .atMost(PATIENCE)
        .untilAsserted(
            () -> {
              assertThat(store.tracks().span()).contains(new Tracks.Span(NOW, NOW));
              assertThat(all(store.measurements().between(0, EVER))).containsExactly(row("b", NOW));
              assertThat(store.events().matching(EventQuery.ALL))
                  .containsExactly(fresh, justAnswered, open);
            });
    assertThat(store.tracks().latest(9)).containsExactly(at("b", NOW));
  }

  @Test
  void throughAFaultEventsShowAndWaitAndAreThenWritten() throws Exception {
    open();
    String cause = breakDown();
    // Larger than the room that is left in a page.
    var large = draft(Event.Type.SOS, "a", NOW).toBuilder().setZone("z".repeat(100_000)).build();
    List<Event> heard = new CopyOnWriteArrayList<>();
    log.subscribe(entry -> heard.add(entry.event()));
    assertThatThrownBy(log.raise(large)::join).hasCauseInstanceOf(StorageException.class);
    IntStream.range(0, 3000).forEach(i -> store.tracks().record(at("a", NOW + i)));
    Event sos = log.openAlerts().get(0);
    assertThatThrownBy(() -> acknowledge(sos, "", NOW)).hasCauseInstanceOf(StorageException.class);
    assertThat(log.list(EventQuery.ALL)).containsExactly(heard.get(1));
    assertThat(log.after(0, 9)).extracting(LoggedEvent::event).containsExactly(heard.get(1));
    var fault = store.status().fault().orElseThrow();
    assertThat(fault.cause()).contains(cause);
    assertThat(fault.count()).isGreaterThan(1);

    repair();
    await()
        .atMost(PATIENCE)
        .until(() -> store.status().equals(new StorageStatus(Optional.empty(), 0, 0)));
    assertThat(store.events().copies(sos.getId()))
        .singleElement()
        .matches(Event::hasAcknowledgement);
    assertThat(all(store.tracks().of("a", 0, EVER))).hasSize(3000);
  }

  @Test
  void aDatabaseOfVersionOneIsRead() throws SQLException {
    String dump = Schema.script("version-1.sql");
    boolean postgres = settings().jdbcUrl() != null;
    execute(postgres ? dump.replaceAll("X'(\\w*)'", "decode('$1', 'hex')") : dump);
    store =
        Store.open(new StorageSettings(directory, settings().jdbcUrl(), Duration.ZERO), engine());
    log = new EventLog(store.events());
    assertThat(store.tracks().latest(9)).containsExactly(at("r1", 2));
    assertThat(all(store.measurements().between(0, 9))).containsExactly(row("r1", 2));
    var sos = draft(Event.Type.SOS, "r1", 2).toBuilder().setId("a-1").setCount(1).setLastTime(2);
    assertThat(log.openAlerts()).containsExactly(sos.build());
    assertThat(store.sites().current()).contains("{}");
    assertThat(store.pictures().find("0"))
        .map(FloorPictures.Picture::mediaType)
        .contains("image/png");
    assertThat(store.blobs("alerts").load("r1")).contains(ByteString.copyFrom(new byte[] {8, 1}));
    assertThat(acknowledge(sos.build(), "", 3).hasAcknowledgement()).isTrue();
  }

  @Test
  void aMigrationIsAllOrNothingAndANewerSchemaIsRefused() {
    open();
    store.sites().save("kept", 1);
    close();
    String next = "ALTER TABLE sites ADD COLUMN note TEXT;";
    try (Database database = Database.on(engine())) {
      assertThatThrownBy(() -> withScript(next + "NONSENSE").applyTo(database))
          .isInstanceOf(StorageException.class);
      withScript(next).applyTo(database);
      assertThat(database.list("SELECT geojson, note FROM sites", row -> row.getString(1)))
          .containsExactly("kept");
    }
    assertThatThrownBy(this::open)
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(engine().name(), "newer swarmloc");
  }

  private static Schema withScript(String script) {
    return new Schema(Stream.concat(Schema.CURRENT.scripts().stream(), Stream.of(script)).toList());
  }

  @Test
  void anotherProgramsDatabaseIsRefused() throws SQLException {
    execute("CREATE TABLE events (title TEXT)");
    assertThatThrownBy(this::open)
        .hasMessageContainingAll(engine().name(), "not a swarmloc database");
  }

  @Test
  void aSecondServerInOneDirectoryIsRefused() {
    open();
    assertThatThrownBy(() -> Store.open(settings()))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(directory.toString(), "in use");
  }
}
