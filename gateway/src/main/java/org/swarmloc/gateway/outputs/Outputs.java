package org.swarmloc.gateway.outputs;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import org.swarmloc.gateway.outputs.wire.Claim;
import org.swarmloc.gateway.outputs.wire.Verdict;
import org.swarmloc.gateway.sharing.Peers;
import org.swarmloc.gateway.situation.Situation;
import org.swarmloc.gateway.storage.Store;
import org.swarmloc.gateway.stream.Subscription;

/** Sends to the destinations that this member was given, taking turns with the other members. */
public final class Outputs implements AutoCloseable {
  /** How long a stop waits for what is under way. What it cuts short is sent at the next start. */
  private static final Duration GRACE = Duration.ofSeconds(2);

  private final Map<String, Delivery> deliveries = new HashMap<>();
  private final Map<String, Feed> feeds = new HashMap<>();
  private final List<Ledger> ledgers = new ArrayList<>();
  private final List<Outlet> outlets = new ArrayList<>();
  private final List<Worker> workers = new ArrayList<>();
  private final Subscription.Sources sources;
  private final Store store;
  private final Peers peers;
  private final MeterRegistry meters;

  public Outputs(Subscription.Sources sources, Store store, Peers peers, MeterRegistry meters) {
    this.sources = sources;
    this.store = store;
    this.peers = peers;
    this.meters = meters;
  }

  /**
   * Opens the outlets, and answers the other members from now on.
   *
   * @param started when this run began; a new destination gets no earlier event
   */
  public void open(List<Destination> destinations, double started) {
    for (Destination destination : destinations) {
      String identity = destination.kind() + " " + destination.identity();
      String key = UUID.nameUUIDFromBytes(identity.getBytes(UTF_8)).toString();
      if (!deliveries.containsKey(key)) {
        add(key, destination, started);
      }
    }
    serve(Delivery.CLAIM, deliveries, (it, asked) -> it.answer(asked.from(), asked.claim()));
    serve(Delivery.DONE, deliveries, (it, asked) -> it.note(asked.claim()));
    serve(Feed.SPEAKER, feeds, (it, asked) -> it.answer(asked.from()));
  }

  private void add(String key, Destination destination, double started) {
    Situation situation = sources.situation();
    String name = store.member() + " " + key;
    var ledger = new Ledger(sources.events(), store.blobs("outputs"), name, started);
    ledgers.add(ledger);
    Outlet outlet = destination.open(sources);
    outlets.add(outlet);
    var delivery = new Delivery(key, outlet, ledger, peers);
    deliveries.put(key, delivery);
    Worker.Turn events = () -> delivery.turn(situation.now());
    workers.add(new Worker(destination, situation.faults(), events));
    if (outlet instanceof Outlet.Live live) {
      var feed = new Feed(key, live, situation.nodes(), peers);
      feeds.put(key, feed);
      Worker.Turn positions =
          () -> {
            feed.turn();
            return live.period();
          };
      workers.add(new Worker(destination, situation.faults(), positions));
    }
    Gauge.builder("swarmloc.output.backlog", ledger::backlog)
        .description("Changes to events that a destination may lack")
        .tags("kind", destination.kind(), "destination", destination.toString())
        .tag("key", key.substring(0, key.indexOf('-')))
        .register(meters);
  }

  private record Asked(String from, Claim claim) {}

  private <T> void serve(
      Peers.Topic<Claim, Verdict> topic,
      Map<String, T> byKey,
      BiFunction<T, Asked, Verdict> answer) {
    peers.serve(
        topic,
        (from, claim) -> {
          T own = byKey.get(claim.getDestination());
          return own == null
              ? Verdict.getDefaultInstance()
              : answer.apply(own, new Asked(from, claim));
        });
  }

  /** Call it once this member is up, and can ask the others what they have sent. */
  public void begin() {
    workers.forEach(Worker::start);
  }

  @Override
  public void close() {
    long deadline = System.nanoTime() + GRACE.toNanos();
    workers.forEach(Worker::stop);
    workers.forEach(worker -> worker.finishBy(deadline));
    outlets.forEach(Outlet::close);
    if (!ledgers.isEmpty()) {
      awaitLog(deadline);
      ledgers.forEach(Ledger::store);
    }
  }

  /** A ledger stores no place beyond the log on disk, so what was sent before that would repeat. */
  private void awaitLog(long deadline) {
    sources
        .events()
        .whenWritten()
        .orTimeout(deadline - System.nanoTime(), TimeUnit.NANOSECONDS)
        .handle((written, failure) -> true)
        .join();
  }
}
