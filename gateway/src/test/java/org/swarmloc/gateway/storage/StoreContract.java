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
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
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

  void pack() {
    store.flush();
    await()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(1))
        .atMost(PATIENCE)
        .until(() -> !store.packSome());
  }

  long count(String table) throws SQLException {
    try (Connection connection = engine().connect(true)) {
      return new Sql(connection)
          .list("SELECT COUNT(*) FROM " + table, row -> row.getLong(1))
          .get(0);
    }
  }

  @Test
  void packedAndLooseEstimatesAnswerAsAPlainListWould() throws SQLException {
    open();
    var random = new Random(3);
    Map<List<Object>, Estimate> newest = new HashMap<>();
    for (int i = 0; i < 3000; i++) {
      double time = NOW + random.nextInt(1200) / 2.0 + (i % 7 == 0 ? 5000 : 0);
      var estimate = at("n" + random.nextInt(4), time).toBuilder().setY(random.nextGaussian());
      if (i % 5 > 0) {
        estimate.setZ(random.nextGaussian()).setCovZz(0.25).setFloorProbability(i / 3000.0);
        estimate.setPredicted(i % 2 == 0);
      }
      newest.put(List.of(estimate.getNode(), time), estimate.setLane(i % 3).build());
      store.tracks().record(estimate.build());
      if (i == 1500 || i == 2800) {
        pack();
      }
    }
    store.flush();
    List<Estimate> plain =
        newest.values().stream().sorted(Comparator.comparingDouble(Estimate::getTime)).toList();

    assertThat(count("track_blocks")).isGreaterThan(40);
    assertThat(all(store.tracks().of("n1", -EVER, EVER)))
        .isEqualTo(plain.stream().filter(it -> it.getNode().equals("n1")).toList());
    for (double step : new double[] {0.5, 7, 40, 100, 3000}) {
      double from = NOW + 3.25;
      Map<String, Estimate> last = new TreeMap<>();
      plain.stream()
          .filter(it -> it.getTime() >= from && it.getTime() <= NOW + 5300)
          .forEach(
              it -> last.put(100_000 + (int) ((it.getTime() - from) / step) + it.getNode(), it));
      assertThat(all(store.tracks().thinned(from, NOW + 5300, step)))
          .isEqualTo(List.copyOf(last.values()));
    }
  }

  @Test
  void smallBlocksAreMergedAndLateRowsComeBackInTimeOrder() throws SQLException {
    open();
    var random = new Random(4);
    List<Measurement> rows = new ArrayList<>();
    for (int i = 0; i < 6000; i++) {
      rows.add(row("n" + i, NOW + Math.floor(i / 100.0) - random.nextInt(30)));
      store.measurements().record(rows.get(i));
      if (i % 100 == 99) {
        store.flush();
      }
    }
    rows.sort(Comparator.comparingDouble(Measurement::getTime));

    assertThat(all(store.measurements().between(-EVER, EVER))).isEqualTo(rows);
    assertThat(count("measurement_blocks")).isLessThan(12);
  }

  @Test
  void recordsKeepTheirHighestRevisionAndAreFoundByKindAndTime() {
    open();
    ByteString body = ByteString.copyFromUtf8("go");
    var order = new Records.Entry("a", 2, NOW, body);
    assertThat(store.records("orders").put(new Records.Entry("a", 1, 0, ByteString.EMPTY)))
        .isTrue();
    assertThat(store.records("orders").put(order)).isTrue();
    assertThat(store.records("orders").put(new Records.Entry("a", 2, 9, body))).isFalse();
    store.records("orders").put(new Records.Entry("b", 1, NOW, body));
    store.records("orders").delete("b");
    for (int i = 0; i < 4400; i++) {
      String key = (i % 2 == 0 ? "🚒%/" : "🚒x/") + i;
      store.expiringRecords("air").queue(new Records.Entry(key, 1, NOW + (i < 3000 ? 0 : 1), body));
    }
    restart();

    assertThat(store.records("orders").all()).containsExactly(order);
    assertThat(store.records("air").find("a")).isEmpty();
    assertThat(all(store.records("air").between(NOW, NOW))).hasSize(3000).doesNotHaveDuplicates();
    assertThat(all(store.records("air").between("🚒%", -EVER, EVER))).hasSize(2200);
  }

  @Test
  void predictionsCanBeLeftOutWhetherTheyArePackedOrNot() {
    open();
    for (int second = 0; second < 300; second++) {
      store.tracks().record(at("a", NOW + second).toBuilder().setPredicted(second > 3).build());
    }
    Estimate last = at("a", NOW + 3).toBuilder().setPredicted(false).build();
    store.flush();
    for (int round = 0; round < 2; round++, pack()) {
      assertThat(store.tracks().latest(9)).containsExactly(last);
      for (double step : new double[] {5, 1000}) {
        assertThat(all(store.tracks().thinned(NOW, NOW + 999, step, true))).containsExactly(last);
      }
    }
  }

  @Test
  void pastMaxDiskTheOldestRowsGo() {
    open();
    IntStream.range(0, 200).forEach(i -> store.measurements().record(DiskLimitTest.bulky(i)));
    close();
    store = Store.open(settings().withMaxDisk(4_000_000), engine());
    log = new EventLog(store.events());

    await()
        .atMost(PATIENCE)
        .untilAsserted(
            () ->
                assertThat(all(store.measurements().between(0, EVER)))
                    .hasSizeBetween(90, 125)
                    .endsWith(DiskLimitTest.bulky(199)));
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
    store.expiringRecords("air").put(new Records.Entry("a", 1, old, ByteString.EMPTY));
    store.records("orders").put(new Records.Entry("a", 1, old, ByteString.EMPTY));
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
    assertThat(store.records("air").all()).isEmpty();
    assertThat(store.records("orders").all()).hasSize(1);
  }

  @Test
  void anSosStaysOpenAndStoredUntilItIsResolved() {
    open();
    var answer = Event.Acknowledgement.newBuilder().setTime(2);
    var seen = draft(Event.Type.SOS, "a", 1).toBuilder().setAcknowledgement(answer);
    Event open = seen.setId("seen").build();
    Event ended = seen.setId("ended").setResolution(answer).build();
    Event last = draft(Event.Type.JOINED, "b", NOW).toBuilder().setId("last").build();
    store
        .events()
        .write(
            List.of(
                new LoggedEvent(1, 1, open),
                new LoggedEvent(2, 2, ended),
                new LoggedEvent(3, 3, last)));
    restart();

    assertThat(store.events().open(9)).extracting(LoggedEvent::event).containsExactly(open);
    await().atMost(PATIENCE).until(() -> store.events().copies("ended").isEmpty());
    assertThat(store.events().copies("seen")).containsExactly(open);
  }

  @Test
  void anAlertThatWasAcknowledgedInVersionOneIsOver() throws SQLException {
    var answer = Event.Acknowledgement.newBuilder().setTime(3).setBy("Command");
    var sos = draft(Event.Type.SOS, "r1", 2).toBuilder().setId("a-1").setAcknowledgement(answer);
    try (Database database = Database.on(engine())) {
      new Schema(Schema.CURRENT.scripts().subList(0, 1)).applyTo(database);
      String insert = "INSERT INTO events VALUES ('local', 'a-1', 1, 2, 2, 3, 'r1', 1, 1, 1, ?)";
      database.durable().write(sql -> sql.update(insert, sos.build().toByteString()));
      Event lost = sos.clone().setId("a-2").setType(Event.Type.LOST).build();
      String other = "INSERT INTO events VALUES ('other', 'a-2', 1, 2, 2, 3, 'r1', ?, 1, 1, ?)";
      database.durable().write(sql -> sql.update(other, lost.getTypeValue(), lost.toByteString()));
    }
    open();

    assertThat(store.events().copies("a-1")).containsExactly(sos.setResolution(answer).build());
    assertThat(store.events().copies("a-2")).singleElement().matches(Event::hasResolution);
    assertThat(store.events().open(9)).isEmpty();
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
        .until(
            () ->
                store.status().equals(new StorageStatus(Optional.empty(), 0, 0, Optional.empty())));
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
    pack();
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
