package org.swarmloc.runtime.entity;

import java.util.List;
import java.util.function.Consumer;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.stream.BoundedSourceQueue;
import org.apache.pekko.stream.javadsl.Sink;
import org.apache.pekko.stream.javadsl.Source;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.swarmloc.runtime.node.Address;
import org.swarmloc.runtime.wire.Envelope;
import org.swarmloc.runtime.wire.Notice;

/** An entity's stream: batches of mail, through its stage, back to its actor as effects. */
final class StageStream {
  private static final Logger LOG = LoggerFactory.getLogger(StageStream.class);

  private final Address address;
  private final ActorSystem<?> system;
  private final ActorRef<Command> actor;
  private final Stage stage;
  private @Nullable BoundedSourceQueue<List<Envelope>> source;

  StageStream(Address address, Stage stage, ActorSystem<?> system, ActorRef<Command> actor) {
    this.address = address;
    this.system = system;
    this.actor = actor;
    this.stage = stage;
  }

  /** Starts the stream if it is closed. The batch before must have drained. */
  void offer(List<Envelope> batch) {
    if (source == null) {
      source =
          Source.<List<Envelope>>queue(1)
              .map(this::run)
              .to(Sink.foreach(effects -> actor.tell(new Command.Drained(effects))))
              .run(system);
    }
    source.offer(batch);
  }

  /** Ends the stream, and keeps the stage for the next. */
  void close() {
    if (source != null) {
      try {
        source.complete();
      } catch (IllegalStateException alreadyStopped) {
        // When the system terminates, the stream may stop before its actor does.
      }
      source = null;
    }
  }

  /** Ends the stream, and gets the stage's last effects. The last batch must have drained. */
  Effects handOver() {
    close();
    return guarded(stage::handOver);
  }

  private Effects run(List<Envelope> batch) {
    return guarded(effects -> stage.run(batch, effects));
  }

  private Effects guarded(Consumer<Effects> work) {
    var effects = new Effects(address.id());
    try {
      work.accept(effects);
    } catch (RuntimeException | StackOverflowError | AssertionError | LinkageError e) {
      LOG.debug("{} failed", address, e);
      StackTraceElement[] trace = e.getStackTrace();
      effects.announce(
          Notice.newBuilder().setFailure(e + (trace.length == 0 ? "" : ", at " + trace[0])));
      stage.recover(effects);
    }
    return effects;
  }
}
