package org.swarmloc.runtime.entity;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.pekko.actor.Cancellable;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.ExtensibleBehavior;
import org.apache.pekko.actor.typed.PostStop;
import org.apache.pekko.actor.typed.Signal;
import org.apache.pekko.actor.typed.TypedActorContext;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.cluster.sharding.typed.javadsl.ClusterSharding;
import org.jspecify.annotations.Nullable;
import org.swarmloc.runtime.node.Address;
import org.swarmloc.runtime.wire.Envelope;

/**
 * The actor of a node or an anchor. It gathers mail while its stream works on a batch, and carries
 * out what comes back. It extends the bare behaviour, since a table of handlers for each of a
 * hundred thousand entities would outweigh their state.
 */
final class EntityActor extends ExtensibleBehavior<Command> {
  private final ActorContext<Command> context;
  private final ActorRef<ClusterSharding.ShardCommand> shard;
  private final Address address;
  private final EntityHost host;
  private final Consumer<Envelope> post;
  private final StageStream stream;
  private List<Envelope> waiting = new ArrayList<>();
  private boolean busy;
  private boolean stopping;
  private boolean handOverDue;
  private @Nullable Cancellable alarm;
  private long alarmNanos;

  /** When the stage last asked to be woken; the alarm may be an earlier one. */
  private long wantedNanos;

  EntityActor(
      ActorContext<Command> context,
      ActorRef<ClusterSharding.ShardCommand> shard,
      Address address,
      EntityHost host,
      Consumer<Envelope> post) {
    this.context = context;
    this.shard = shard;
    this.address = address;
    this.host = host;
    this.post = post;
    this.stream =
        new StageStream(address, host.stageFor(address), context.getSystem(), context.getSelf());
  }

  @Override
  public Behavior<Command> receive(TypedActorContext<Command> unused, Command command) {
    if (command instanceof Command.Deliver deliver) {
      onMail(deliver.mail());
    } else if (command instanceof Command.Drained drained) {
      onDrained(drained.effects());
    } else if (command == Command.Control.HAND_OVER) {
      onHandOver();
    } else if (command == Command.Control.RELEASED) {
      return Behaviors.stopped();
    } else {
      onWake();
    }
    return this;
  }

  @Override
  public Behavior<Command> receiveSignal(TypedActorContext<Command> unused, Signal signal) {
    if (signal instanceof PostStop) {
      cancelAlarm();
      stream.close();
    }
    return Behaviors.unhandled();
  }

  private void onMail(Envelope mail) {
    if (stopping) {
      // The shard holds it for the actor that it starts in this one's place.
      post.accept(mail);
    } else if (waiting.size() < host.mailLimit()
        || mail.hasRows()
        || mail.hasForget()
        || mail.hasParcel()) {
      waiting.add(mail);
      feed();
    }
  }

  private void onWake() {
    cancelAlarm();
    long early = wantedNanos - System.nanoTime();
    if (stopping || busy) {
      return;
    }
    if (early > 0) {
      setAlarm(early / 1e9);
    } else {
      feed();
    }
  }

  private void onHandOver() {
    stopping = true;
    handOverDue = true;
    if (!busy) {
      handOver();
    }
  }

  private void handOver() {
    cancelAlarm();
    carryOut(stream.handOver());
    ActorRef<Command> self = context.getSelf();
    var unused =
        host.release(address).whenComplete((done, fault) -> self.tell(Command.Control.RELEASED));
  }

  private void carryOut(Effects effects) {
    effects.mail().forEach(post);
    effects.notices().forEach(host::accept);
  }

  private void onDrained(Effects effects) {
    busy = false;
    carryOut(effects);
    if (!waiting.isEmpty()) {
      feed();
    } else if (handOverDue) {
      handOver();
    } else if (effects.activity() == Effects.Activity.ACTIVE) {
      setAlarm(effects.wakeAfter());
    } else {
      cancelAlarm();
      stream.close();
      if (effects.activity() == Effects.Activity.VACANT) {
        stopping = true;
        shard.tell(new ClusterSharding.Passivate<>(context.getSelf()));
      }
    }
  }

  private void feed() {
    if (!busy) {
      busy = true;
      stream.offer(waiting);
      waiting = new ArrayList<>();
    }
  }

  /** Keeps an alarm that is due sooner: an early wake-up costs less than a timer for each batch. */
  private void setAlarm(double seconds) {
    if (seconds == Double.POSITIVE_INFINITY) {
      return;
    }
    Duration delay = Duration.ofNanos((long) (seconds * 1e9));
    long due = System.nanoTime() + delay.toNanos();
    wantedNanos = due;
    if (alarm == null || due - alarmNanos < 0) {
      cancelAlarm();
      alarm = context.scheduleOnce(delay, context.getSelf(), Command.Control.WAKE);
      alarmNanos = due;
    }
  }

  private void cancelAlarm() {
    if (alarm != null) {
      alarm.cancel();
      alarm = null;
    }
  }
}
