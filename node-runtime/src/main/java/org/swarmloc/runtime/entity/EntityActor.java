package org.swarmloc.runtime.entity;

import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.ExtensibleBehavior;
import org.apache.pekko.actor.typed.PostStop;
import org.apache.pekko.actor.typed.Signal;
import org.apache.pekko.actor.typed.TypedActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;

/**
 * The actor of a node or an anchor, which Cluster Sharding starts, moves and stops. It extends the
 * bare behaviour, since a table of handlers for each of a hundred thousand entities would outweigh
 * their state.
 */
final class EntityActor extends ExtensibleBehavior<Command> {
  private final EntityRunner runner;

  EntityActor(EntityRunner runner) {
    this.runner = runner;
  }

  @Override
  public Behavior<Command> receive(TypedActorContext<Command> context, Command command) {
    if (command instanceof Command.Deliver deliver) {
      runner.deliver(deliver.mail());
    } else if (command == Command.Control.HAND_OVER) {
      ActorRef<Command> self = context.asJava().getSelf();
      runner.handOver(() -> self.tell(Command.Control.RELEASED));
    } else {
      return Behaviors.stopped();
    }
    return this;
  }

  @Override
  public Behavior<Command> receiveSignal(TypedActorContext<Command> unused, Signal signal) {
    if (signal instanceof PostStop) {
      runner.abandon();
    }
    return Behaviors.unhandled();
  }
}
