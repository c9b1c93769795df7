package org.swarmloc.gateway.alerts;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.swarmloc.gateway.storage.EventQuery;
import org.swarmloc.gateway.storage.LoggedEvent;
import org.swarmloc.gateway.storage.StorageSettings;
import org.swarmloc.gateway.storage.Store;
import org.swarmloc.protocol.Event;

class EventLogTest {
  @TempDir Path directory;
  private Store store;
  private EventLog log;

  @BeforeEach
  void open() {
    store = Store.open(new StorageSettings(directory, null, Duration.ZERO));
    log = new EventLog(store.events());
  }

  @AfterEach
  void close() {
    log.close();
    store.close();
  }

  private static Event sos(String node, double time, double deviceTime) {
    var sos = Event.newBuilder().setType(Event.Type.SOS).setAlert(true).setNode(node);
    return sos.setTime(time).setDeviceTime(deviceTime).build();
  }

  private static Event answered(Event event, String by, double time) {
    var acknowledgement = Event.Acknowledgement.newBuilder().setBy(by).setTime(time);
    return event.toBuilder().setAcknowledgement(acknowledgement).build();
  }

  private void acknowledge(Event event, double time) {
    log.acknowledge(event.getId(), "", time).orElseThrow().join();
  }

  @Test
  void aRepeatingSosIsOneAlertWithACount() {
    var stored = IntStream.range(0, 500).mapToObj(i -> log.raise(sos("a", 100 + i, i))).toList();
    Event last = stored.get(499).join();
    assertThat(stored).allSatisfy(it -> assertThat(it.join().getId()).isEqualTo(last.getId()));
    assertThat(log.openAlerts()).containsExactly(last);
    assertThat(store.events().copies(last.getId())).containsExactly(last);
    assertThat(last)
        .extracting(Event::getTime, Event::getLastTime, Event::getCount)
        .containsExactly(100.0, 599.0, 500);
    log.post(sos("b", 600, 499));
    log.post(sos("a", 1000, 499));
    assertThat(log.openAlerts()).extracting(Event::getNode).containsExactly("a", "b", "a");
  }

  @Test
  void afterAnAcknowledgementOnlyARetryIsNotANewAlert() {
    acknowledge(log.raise(sos("retries", 100, 7)).join(), 101);
    acknowledge(log.raise(sos("presses again", 100, 7)).join(), 101);
    acknowledge(log.raise(sos("has no clock", 100, 0)).join(), 101);
    close();
    open();
    log.post(sos("retries", 102, 7));
    log.post(sos("presses again", 102, 9));
    log.post(sos("has no clock", 200, 0));
    assertThat(log.openAlerts())
        .extracting(Event::getNode)
        .containsExactly("presses again", "has no clock");
  }

  @Test
  void resumingFromAnEventThatChangedLaterMissesNothing() {
    Event first = log.raise(sos("a", 1, 1)).join();
    Event lastSeen = log.raise(sos("b", 2, 2)).join();
    acknowledge(first, 3);
    Event missed = log.raise(sos("c", 4, 4)).join();
    acknowledge(lastSeen, 5);
    close();
    open();
    assertThat(log.after(log.sequenceOf(lastSeen.getId()).orElseThrow(), 9))
        .extracting(LoggedEvent::event)
        .containsExactly(answered(first, "", 3), missed, answered(lastSeen, "", 5));
    assertThat(log.last()).map(LoggedEvent::sequence).contains(5L);
    assertThat(log.sequenceOf("unknown")).isEmpty();
  }

  @Test
  void copiesMergeToTheSameInAnyOrderAndNumber() {
    var random = new Random(1);
    for (int trial = 0; trial < 50; trial++) {
      Event raised =
          sos("a", 10, 1).toBuilder().setId("m" + trial).setCount(1).setLastTime(10).build();
      Event repeated = raised.toBuilder().setCount(3).setLastTime(12).build();
      List<Event> copies = new ArrayList<>(List.of(raised, raised, repeated));
      copies.addAll(List.of(answered(raised, "first", 11), answered(repeated, "second", 13)));
      Collections.shuffle(copies, random);
      var merged = copies.stream().map(log::merge).toList();
      assertThat(merged.get(4).join()).isEqualTo(answered(repeated, "first", 11));
      long head = log.head();
      copies.forEach(copy -> log.merge(copy).join());
      assertThat(log.head()).isEqualTo(head);
    }
    assertThat(log.openAlerts()).isEmpty();
  }

  @Test
  void anSosRepeatedBeyondACutIsNotSilencedByAnEarlierAcknowledgement() {
    Event sos = log.raise(sos("a", 100, 1)).join();
    log.post(sos("a", 160, 61));
    assertThat(log.merge(answered(sos, "far side", 110)).join().hasAcknowledgement()).isTrue();
    log.merge(answered(sos, "far side", 110)).join();
    assertThat(log.openAlerts()).extracting(Event::getTime).containsExactly(160.0);
  }

  @Test
  void aFloodWithTheStoreDownIsBoundedAndPushesOutNoSos() {
    log.close();
    log = new EventLog(store.events(), 10);
    store.close();
    log.post(sos("a", 1, 1));
    for (int i = 0; i < 100; i++) {
      log.post(Event.newBuilder().setType(Event.Type.JOINED).setNode("n" + i).setTime(2).build());
    }
    assertThat(log.openAlerts()).hasSize(1);
    assertThat(log.list(EventQuery.ALL)).hasSize(21);
    assertThat(store.status().dropped()).isEqualTo(80);
  }
}
