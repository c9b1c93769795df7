package org.swarmloc.runtime.entity;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.stream.ActorAttributes;
import org.apache.pekko.stream.Attributes;
import org.apache.pekko.stream.Outlet;
import org.apache.pekko.stream.SourceShape;
import org.apache.pekko.stream.javadsl.Sink;
import org.apache.pekko.stream.javadsl.Source;
import org.apache.pekko.stream.stage.AbstractOutHandler;
import org.apache.pekko.stream.stage.AsyncCallback;
import org.apache.pekko.stream.stage.GraphStage;
import org.apache.pekko.stream.stage.GraphStageLogic;
import org.swarmloc.runtime.wire.Envelope;

/**
 * The streams in whose stages a member's filters run: one for each core, all fed by one queue of
 * the entities that have work. A stream for each entity would cost two more mailboxes a row, and a
 * fixed share for each stream would let one slow filter hold up the rest of its share.
 */
final class StageStreams implements EntityRunner.Workers {
  /** With one, a filter that is stuck would stop all. */
  private static final int LEAST_STREAMS = 2;

  private final ActorSystem<?> system;
  private final Consumer<Envelope> post;
  private final long born = System.nanoTime();

  /** Each entity is in it once at most. Its lock guards the idle streams too. */
  private final Deque<EntityRunner> ready = new ArrayDeque<>();

  private final Deque<AsyncCallback<EntityRunner>> idle = new ArrayDeque<>();

  StageStreams(ActorSystem<?> system, Consumer<Envelope> post) {
    this.system = system;
    this.post = post;
  }

  void start() {
    for (int i = Math.max(LEAST_STREAMS, Runtime.getRuntime().availableProcessors()); i > 0; i--) {
      Source.fromGraph(new ReadyEntities())
          .to(Sink.foreach(EntityRunner::work))
          .withAttributes(ActorAttributes.dispatcher("swarmloc.stage-dispatcher"))
          .run(system);
    }
  }

  @Override
  public void queue(EntityRunner runner) {
    AsyncCallback<EntityRunner> stream;
    synchronized (ready) {
      stream = idle.pollLast();
      if (stream == null) {
        ready.add(runner);
        return;
      }
    }
    stream.invoke(runner);
  }

  @Override
  public void send(Envelope mail) {
    post.accept(mail);
  }

  @Override
  public double now() {
    return (System.nanoTime() - born) / 1e9;
  }

  @Override
  public Runnable after(double seconds, Runnable action) {
    try {
      // With no delay the scheduler would run it here, inside the runner's lock.
      Duration delay = Duration.ofNanos(Math.max(1, (long) (seconds * 1e9)));
      return system.scheduler().scheduleOnce(delay, action, system.executionContext())::cancel;
    } catch (IllegalStateException terminating) {
      return () -> {};
    }
  }

  /** Gives a stream the next entity that has work, or has it wait for one. */
  private final class ReadyEntities extends GraphStage<SourceShape<EntityRunner>> {
    private final Outlet<EntityRunner> out = Outlet.create("ready");
    private final SourceShape<EntityRunner> shape = SourceShape.of(out);

    @Override
    public SourceShape<EntityRunner> shape() {
      return shape;
    }

    @Override
    public GraphStageLogic createLogic(Attributes attributes) {
      return new GraphStageLogic(shape) {
        private final AsyncCallback<EntityRunner> wake =
            createAsyncCallback(runner -> push(out, runner));

        {
          setHandler(
              out,
              new AbstractOutHandler() {
                @Override
                public void onPull() {
                  next(wake).ifPresent(runner -> push(out, runner));
                }
              });
        }
      };
    }

    private Optional<EntityRunner> next(AsyncCallback<EntityRunner> wake) {
      synchronized (ready) {
        EntityRunner runner = ready.poll();
        if (runner == null) {
          idle.add(wake);
        }
        return Optional.ofNullable(runner);
      }
    }
  }
}
