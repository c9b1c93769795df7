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
  private final Map<String, PositionSender> feeds = new HashMap<>();
  private final List<DeliveryCursor> cursors = new ArrayList<>();
  private final List<OutputChannel> channels = new ArrayList<>();
  private final List<DestinationThread> workers = new ArrayList<>();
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
   * Opens the channels, and answers the other members from now on.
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
    serve(PositionSender.SPEAKER, feeds, (it, asked) -> it.answer(asked.from()));
  }

  private void add(String key, Destination destination, double started) {
    Situation situation = sources.situation();
    String name = store.member() + " " + key;
    var cursor = new DeliveryCursor(sources.events(), store.blobs("outputs"), name, started);
    cursors.add(cursor);
    OutputChannel channel = destination.open(sources);
    channels.add(channel);
    var delivery = new Delivery(key, channel, cursor, peers);
    deliveries.put(key, delivery);
    DestinationThread.Turn events = () -> delivery.turn(situation.now());
    workers.add(new DestinationThread(destination, situation.faults(), events));
    if (channel instanceof OutputChannel.Live live) {
      var feed = new PositionSender(key, live, situation.nodes(), peers);
      feeds.put(key, feed);
      DestinationThread.Turn positions =
          () -> {
            feed.turn();
            return live.period();
          };
      workers.add(new DestinationThread(destination, situation.faults(), positions));
    }
    Gauge.builder("swarmloc.output.backlog", cursor::backlog)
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
    workers.forEach(DestinationThread::start);
  }

  @Override
  public void close() {
    long deadline = System.nanoTime() + GRACE.toNanos();
    workers.forEach(DestinationThread::stop);
    workers.forEach(worker -> worker.finishBy(deadline));
    channels.forEach(OutputChannel::close);
    if (!cursors.isEmpty()) {
      awaitLog(deadline);
      cursors.forEach(DeliveryCursor::store);
    }
  }

  /** A cursor stores no place beyond the log on disk, so what was sent before that would repeat. */
  private void awaitLog(long deadline) {
    sources
        .events()
        .whenWritten()
        .orTimeout(deadline - System.nanoTime(), TimeUnit.NANOSECONDS)
        .handle((written, failure) -> true)
        .join();
  }
}
