package org.swarmloc.chaos.virtual;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.swarmloc.runtime.entity.Effects;
import org.swarmloc.runtime.entity.EntityHost;
import org.swarmloc.runtime.entity.Stage;
import org.swarmloc.runtime.node.Address;
import org.swarmloc.runtime.wire.Envelope;
import org.swarmloc.runtime.wire.Notice;

/**
 * Stands in for the actors of one member: it runs their real stages, and carries out the effects.
 */
final class VirtualEntities {
  /** Seconds: the tick of Pekko's scheduler, below which no alarm is set. */
  private static final double TICK = 0.01;

  private static final class Entity {
    final Stage stage;
    List<Envelope> waiting = new ArrayList<>();
    double alarm = Double.POSITIVE_INFINITY;

    Entity(Stage stage) {
      this.stage = stage;
    }
  }

  private final VirtualProcess member;
  private final EntityHost host;
  private final EventQueue events;
  private final SummaryForger forger;
  private final Map<Address, Entity> entities = new LinkedHashMap<>();

  VirtualEntities(VirtualProcess member, EntityHost host, EventQueue events, SummaryForger forger) {
    this.forger = forger;
    this.member = member;
    this.host = host;
    this.events = events;
  }

  /** Mail that comes at one instant makes one batch. */
  void deliver(Envelope mail) {
    Address address = Address.of(mail);
    Entity entity = entities.computeIfAbsent(address, it -> new Entity(host.stageFor(it)));
    entity.waiting.add(mail);
    if (entity.waiting.size() == 1) {
      member.after(0, () -> run(address, entity));
    }
  }

  /** Stops the entities that match, and goes on once they may start elsewhere. */
  void handOver(Predicate<Address> leaving, Runnable then) {
    List<CompletableFuture<?>> releases = new ArrayList<>();
    for (Address address : entities.keySet().stream().filter(leaving).toList()) {
      Entity entity = requireNonNull(entities.get(address));
      if (!entity.waiting.isEmpty()) {
        run(address, entity);
      }
      if (entities.containsKey(address)) {
        releases.add(retire(address, entity));
      }
    }
    var unused =
        CompletableFuture.allOf(releases.toArray(CompletableFuture<?>[]::new))
            .thenRun(() -> member.after(0, then));
  }

  /** The actor system has stopped. */
  void clear() {
    entities.clear();
  }

  boolean runs(String node) {
    return entities.containsKey(Address.node(node));
  }

  private void run(Address address, Entity entity) {
    if (entities.get(address) != entity) {
      return;
    }
    List<Envelope> batch = entity.waiting;
    entity.waiting = new ArrayList<>();
    Effects effects = carryOut(address, entity, it -> entity.stage.run(batch, it));
    if (effects.activity() == Effects.Activity.VACANT) {
      var unused = retire(address, entity);
      return;
    }
    double delay = Math.max(TICK, effects.wakeAfter());
    double due = events.now() + delay;
    if (effects.activity() == Effects.Activity.ACTIVE && due < entity.alarm) {
      entity.alarm = due;
      member.after(
          delay,
          () -> {
            if (entity.alarm == due) {
              entity.alarm = Double.POSITIVE_INFINITY;
              run(address, entity);
            }
          });
    }
  }

  private CompletableFuture<?> retire(Address address, Entity entity) {
    entities.remove(address);
    carryOut(address, entity, entity.stage::handOver);
    return host.release(address).toCompletableFuture();
  }

  private Effects carryOut(Address address, Entity entity, Consumer<Effects> work) {
    var effects = new Effects(address.id());
    try {
      work.accept(effects);
    } catch (RuntimeException e) {
      effects.announce(Notice.newBuilder().setFailure(e.toString()));
      entity.stage.recover(effects);
    }
    effects.mail().forEach(mail -> member.post(forger.asSentBy(address, mail)));
    effects.notices().forEach(host::accept);
    return effects;
  }
}
