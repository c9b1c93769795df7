package org.swarmloc.gateway.outputs;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.swarmloc.gateway.outputs.wire.Claim;
import org.swarmloc.gateway.outputs.wire.Verdict;
import org.swarmloc.gateway.sharing.Peers;
import org.swarmloc.gateway.storage.LoggedEvent;
import org.swarmloc.protocol.Event;

/**
 * Takes events to one destination, at least once.
 *
 * <p>Every member has every event, and none is in charge. One that has some to send claims the turn
 * from the others, who say which of them have been delivered. Of two claims at once, the lower
 * address wins. A member that fails gives the turn up, and one that does not answer is passed over:
 * a fault may repeat an event, but never holds one back.
 */
final class Delivery {
  static final Peers.Topic<Claim, Verdict> CLAIM =
      new Peers.Topic<>("outputs.claim", Claim.parser(), Verdict.parser());

  /** Tells of a delivery at once, in case the sender is gone before anyone asks. */
  static final Peers.Topic<Claim, Verdict> DONE =
      new Peers.Topic<>("outputs.done", Claim.parser(), Verdict.parser());

  private static final Duration ANSWER_TIME = Duration.ofSeconds(2);

  /** After this no further event is begun in a turn, so that a new SOS can go first. */
  private static final Duration TURN = Duration.ofSeconds(1);

  /** Between looks at the event log, which is in memory, while there is nothing to send. */
  private static final Duration REST = Duration.ofMillis(100);

  /** What a member whose last attempt failed gives the others: its next may hang for 10 s. */
  private static final Duration HEAD_START = Duration.ofSeconds(1);

  private enum State {
    IDLE,
    CLAIMING,
    SENDING
  }

  private final String key;
  private final OutputChannel channel;
  private final DeliveryCursor cursor;
  private final Peers peers;
  private final AtomicReference<State> state = new AtomicReference<>(State.IDLE);
  private boolean failing;

  /** The others have had their head start on the changes up to this sequence. */
  private long offered;

  Delivery(String key, OutputChannel channel, DeliveryCursor cursor, Peers peers) {
    this.key = key;
    this.channel = channel;
    this.cursor = cursor;
    this.peers = peers;
  }

  /** Sends what it can, and gives the pause that is due. */
  Duration turn(double now) throws IOException, InterruptedException {
    cursor.noteTime(now);
    List<LoggedEvent> page = cursor.page();
    try {
      if (page.isEmpty()) {
        return REST;
      }
      if (failing && page.stream().noneMatch(this::wasOfferedInVain)) {
        offered = page.get(page.size() - 1).sequence();
        cursor.advance(page);
        return page.stream().anyMatch(this::wasOfferedInVain) ? HEAD_START : Duration.ZERO;
      }
      List<Event> events = cursor.byUrgency(page);
      boolean mine = claim(events);
      try {
        if (mine) {
          send(events);
        }
      } finally {
        cursor.advance(page);
      }
      return mine ? Duration.ZERO : REST;
    } finally {
      state.set(State.IDLE);
      cursor.store();
    }
  }

  private boolean wasOfferedInVain(LoggedEvent change) {
    return change.sequence() <= offered && cursor.owes(change.event());
  }

  private boolean claim(List<Event> events) {
    state.set(State.CLAIMING);
    List<Verdict> verdicts = peers.askAll(CLAIM, about(events), ANSWER_TIME).join();
    for (Verdict verdict : verdicts) {
      verdict.getDeliveredList().forEach(cursor::note);
      if (verdict.hasSince()) {
        cursor.adopt(verdict.getSince());
      }
    }
    return verdicts.stream().noneMatch(Verdict::getWait)
        && state.compareAndSet(State.CLAIMING, State.SENDING);
  }

  private void send(List<Event> events) throws IOException, InterruptedException {
    long start = System.nanoTime();
    List<Event> owed = events.stream().filter(cursor::owes).toList();
    for (int i = 0;
        i < owed.size() && System.nanoTime() - start < TURN.toNanos();
        i += channel.batch()) {
      List<Event> batch = owed.subList(i, Math.min(i + channel.batch(), owed.size()));
      failing = true;
      channel.deliver(batch);
      failing = false;
      batch.forEach(event -> cursor.note(EventVersions.of(event)));
      peers.tellAll(DONE, about(batch));
    }
  }

  private Claim about(List<Event> events) {
    var claim = Claim.newBuilder().setDestination(key);
    events.forEach(event -> claim.addEditions(EventVersions.of(event)));
    return claim.build();
  }

  /** The state is read first, so a turn that ends meanwhile is seen in what has been delivered. */
  Verdict answer(String from, Claim claim) {
    if (from.compareTo(peers.self()) < 0) {
      state.compareAndSet(State.CLAIMING, State.IDLE);
    }
    var verdict = Verdict.newBuilder().setWait(state.get() != State.IDLE).setSince(cursor.since());
    claim.getEditionsList().stream().filter(cursor::vouchesFor).forEach(verdict::addDelivered);
    return verdict.build();
  }

  Verdict note(Claim done) {
    done.getEditionsList().forEach(cursor::note);
    return Verdict.getDefaultInstance();
  }
}
