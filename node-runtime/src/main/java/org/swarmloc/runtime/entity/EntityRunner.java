package org.swarmloc.runtime.entity;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.swarmloc.runtime.node.Address;
import org.swarmloc.runtime.wire.Envelope;
import org.swarmloc.runtime.wire.Notice;

/**
 * One entity's stage, with the mail that waits for it and its alarm. Whenever there is work, it
 * queues itself for a worker, which calls {@link #work}; so calls of the stage never overlap. It
 * knows nothing of actors, and a simulation runs it too. Thread-safe.
 */
public final class EntityRunner {
  private static final Logger LOG = LoggerFactory.getLogger(EntityRunner.class);

  /** What all the runners of one member share. */
  public interface Workers {
    /** Has {@link EntityRunner#work} called soon. */
    void queue(EntityRunner runner);

    void send(Envelope mail);

    /** In seconds, by a clock that is never set. */
    double now();

    /** Runs the action later, and gives what cancels it. */
    Runnable after(double seconds, Runnable action);
  }

  private enum Phase {
    /** The host is fetching the checkpoint, and mail waits. */
    PREPARING,
    RUNNING,
    /** It holds nothing, and has asked to be stopped. */
    VACANT,
    HANDING_OVER,
    STOPPED
  }

  private final Address address;
  private final EntityHost host;
  private final Workers workers;
  private final Runnable onVacant;
  private Phase phase = Phase.PREPARING;
  private List<Envelope> waiting = new ArrayList<>(1);
  private boolean queued;
  private Runnable onReleased = () -> {};
  private @Nullable Runnable cancelAlarm;
  private double alarmAt;

  /** When the stage last asked to be woken; the alarm may be an earlier one. */
  private double wantedAt;

  /** It belongs to the worker. */
  private @Nullable Stage stage;

  private EntityRunner(Address address, EntityHost host, Workers workers, Runnable onVacant) {
    this.address = address;
    this.host = host;
    this.workers = workers;
    this.onVacant = onVacant;
  }

  /**
   * Starts an entity.
   *
   * @param onVacant is told that the entity holds nothing, and is to have it handed over
   */
  public static EntityRunner start(
      Address address, EntityHost host, Workers workers, Runnable onVacant) {
    var runner = new EntityRunner(address, host, workers, onVacant);
    var unused = host.prepare(address).thenRun(runner::prepared);
    return runner;
  }

  private synchronized void prepared() {
    if (phase == Phase.PREPARING) {
      phase = Phase.RUNNING;
      if (!waiting.isEmpty()) {
        queue();
      }
    }
  }

  /** An entity that is stopping sends the mail on, to whichever starts in its place. */
  public synchronized void deliver(Envelope mail) {
    if (phase != Phase.PREPARING && phase != Phase.RUNNING) {
      workers.send(mail);
    } else if (waiting.size() < host.mailLimit()
        || mail.hasRows()
        || mail.hasForget()
        || mail.hasParcel()) {
      waiting.add(mail);
      if (phase == Phase.RUNNING) {
        queue();
      }
    }
  }

  /** Finishes the mail that waits, saves the entity, and says when it may start elsewhere. */
  public synchronized void handOver(Runnable released) {
    if (phase == Phase.PREPARING) {
      phase = Phase.STOPPED;
      waiting.forEach(workers::send);
      released.run();
    } else if (phase == Phase.RUNNING || phase == Phase.VACANT) {
      phase = Phase.HANDING_OVER;
      onReleased = released;
      queue();
    }
  }

  /** Stops at once, and saves nothing. */
  public synchronized void abandon() {
    phase = Phase.STOPPED;
    clearAlarm();
  }

  private void queue() {
    if (!queued) {
      queued = true;
      workers.queue(this);
    }
  }

  /** Runs the stage over the mail that has gathered, and carries out what it asks for. */
  public void work() {
    List<Envelope> batch;
    boolean last;
    synchronized (this) {
      if (phase == Phase.STOPPED) {
        return;
      }
      last = phase == Phase.HANDING_OVER;
      batch = waiting;
      waiting = new ArrayList<>(1);
    }
    Stage current = stage == null ? host.stageFor(address) : stage;
    stage = current;
    if (!last) {
      rest(carryOut(current, effects -> current.run(batch, effects)));
      return;
    }
    if (!batch.isEmpty()) {
      carryOut(current, effects -> current.run(batch, effects));
    }
    carryOut(current, current::handOver);
    abandon();
    var unused = host.release(address).whenComplete((done, fault) -> onReleased.run());
  }

  private Effects carryOut(Stage current, Consumer<Effects> work) {
    var effects = new Effects(address.id());
    try {
      work.accept(effects);
    } catch (RuntimeException | StackOverflowError | AssertionError | LinkageError e) {
      LOG.debug("{} failed", address, e);
      StackTraceElement[] trace = e.getStackTrace();
      effects.announce(
          Notice.newBuilder().setFailure(e + (trace.length == 0 ? "" : ", at " + trace[0])));
      current.recover(effects);
    }
    effects.mail().forEach(workers::send);
    for (Notice notice : effects.notices()) {
      try {
        host.accept(notice);
      } catch (RuntimeException e) {
        // The worker serves other entities too.
        LOG.error("A notice from {} was not taken", address, e);
      }
    }
    return effects;
  }

  private synchronized void rest(Effects effects) {
    queued = false;
    if (phase == Phase.STOPPED) {
      return;
    }
    if (!waiting.isEmpty() || phase == Phase.HANDING_OVER) {
      queue();
    } else if (effects.activity() == Effects.Activity.ACTIVE) {
      wakeAt(workers.now() + effects.wakeAfter());
    } else {
      clearAlarm();
      if (effects.activity() == Effects.Activity.VACANT) {
        phase = Phase.VACANT;
        onVacant.run();
      }
    }
  }

  /** Keeps an alarm that is due sooner: an early wake-up costs less than a timer for each batch. */
  private void wakeAt(double time) {
    wantedAt = time;
    if (time < Double.POSITIVE_INFINITY && (cancelAlarm == null || time < alarmAt)) {
      clearAlarm();
      alarmAt = time;
      cancelAlarm = workers.after(Math.max(0, time - workers.now()), this::ring);
    }
  }

  private synchronized void ring() {
    clearAlarm();
    if (phase != Phase.RUNNING || queued) {
      return;
    }
    if (workers.now() < wantedAt) {
      wakeAt(wantedAt);
    } else {
      queue();
    }
  }

  private void clearAlarm() {
    if (cancelAlarm != null) {
      cancelAlarm.run();
      cancelAlarm = null;
    }
  }
}
