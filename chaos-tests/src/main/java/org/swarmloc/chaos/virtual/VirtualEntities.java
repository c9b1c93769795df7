package org.swarmloc.chaos.virtual;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import org.swarmloc.runtime.entity.EntityHost;
import org.swarmloc.runtime.entity.EntityRunner;
import org.swarmloc.runtime.node.Address;
import org.swarmloc.runtime.wire.Envelope;

/** Stands in for the actors and streams of one system: it runs the entities' real runners. */
final class VirtualEntities {
  /** Seconds: the tick of Pekko's scheduler, below which no alarm is set. */
  private static final double TICK = 0.01;

  /** The mail that comes for an entity while it stops, and the end of that. */
  private record Stopping(List<Envelope> held, CompletableFuture<Boolean> done) {}

  private final VirtualSystem system;
  private final EntityHost host;
  private final EventQueue events;
  private final SummaryForger forger;
  private final Map<Address, EntityRunner> runners = new LinkedHashMap<>();
  private final Map<Address, Stopping> stopping = new LinkedHashMap<>();

  VirtualEntities(VirtualSystem system, EntityHost host, EventQueue events, SummaryForger forger) {
    this.system = system;
    this.host = host;
    this.events = events;
    this.forger = forger;
  }

  void deliver(Envelope mail) {
    Address address = Address.of(mail);
    Stopping stop = stopping.get(address);
    if (stop != null) {
      stop.held().add(mail);
    } else {
      runners
          .computeIfAbsent(
              address,
              it ->
                  EntityRunner.start(
                      it, host, new Workers(it), () -> system.after(0, () -> stop(it))))
          .deliver(mail);
    }
  }

  /** Stops the entities that match, and goes on once they may start elsewhere. */
  void handOver(Predicate<Address> leaving, Runnable then) {
    runners.keySet().stream().filter(leaving).toList().forEach(this::stop);
    var unused =
        CompletableFuture.allOf(
                stopping.entrySet().stream()
                    .filter(it -> leaving.test(it.getKey()))
                    .map(it -> it.getValue().done())
                    .toArray(CompletableFuture<?>[]::new))
            .thenRun(then);
  }

  private void stop(Address address) {
    EntityRunner runner = runners.get(address);
    if (runner == null || stopping.containsKey(address)) {
      return;
    }
    var stop = new Stopping(new ArrayList<>(), new CompletableFuture<>());
    stopping.put(address, stop);
    runner.handOver(
        () ->
            system.after(
                0,
                () -> {
                  runners.remove(address);
                  stopping.remove(address);
                  stop.held().forEach(system::post);
                  stop.done().complete(true);
                }));
  }

  /** The actor system has stopped. */
  void abandon() {
    runners.values().forEach(EntityRunner::abandon);
    runners.clear();
  }

  boolean runs(String node) {
    return runners.containsKey(Address.node(node));
  }

  /** Work takes no time, and mail that comes at one instant makes one batch. */
  private final class Workers implements EntityRunner.Workers {
    private final Address entity;

    Workers(Address entity) {
      this.entity = entity;
    }

    @Override
    public void queue(EntityRunner runner) {
      system.after(0, runner::work);
    }

    @Override
    public void send(Envelope mail) {
      system.post(forger.asSentBy(entity, mail));
    }

    @Override
    public double now() {
      return events.now();
    }

    @Override
    public Runnable after(double seconds, Runnable action) {
      var cancelled = new AtomicBoolean();
      system.after(
          Math.max(TICK, seconds),
          () -> {
            if (!cancelled.get()) {
              action.run();
            }
          });
      return () -> cancelled.set(true);
    }
  }
}
