package org.swarmloc.gateway.outputs;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.swarmloc.devices.mqtt.Backoff;
import org.swarmloc.gateway.situation.ServerFaults;
import org.swarmloc.gateway.storage.StorageException;

/** A thread that takes turns for one destination, so that a dead one holds up nothing else. */
final class DestinationThread {
  interface Turn {
    /** Gives the pause that is due. */
    Duration take() throws IOException, InterruptedException;
  }

  private final Destination destination;
  private final ServerFaults faults;
  private final Turn turn;
  private final Thread thread;
  private final CountDownLatch stopping = new CountDownLatch(1);
  private int failures;

  DestinationThread(Destination destination, ServerFaults faults, Turn turn) {
    this.destination = destination;
    this.faults = faults;
    this.turn = turn;
    thread = new Thread(this::work, "swarmloc-" + destination.kind());
    thread.setDaemon(true);
  }

  void start() {
    thread.start();
  }

  private void work() {
    try {
      long pause = 0;
      while (!stopping.await(pause, TimeUnit.MILLISECONDS)) {
        pause = attempt();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private long attempt() throws InterruptedException {
    try {
      long pause = turn.take().toMillis();
      failures = 0;
      return pause;
    } catch (IOException e) {
      if (stopping.getCount() > 0) {
        faults.report(
            destination.kind(),
            "sending to " + destination + " will be tried again: " + e.getMessage());
      }
    } catch (StorageException e) {
      // The store shows its own fault.
    } catch (RuntimeException e) {
      faults.report("bug", "an output failed on an internal error; the log has the cause", e);
    }
    return Backoff.millisAfter(failures++);
  }

  /** No further turn begins. */
  void stop() {
    stopping.countDown();
  }

  /** Waits for the turn under way, and interrupts it at a deadline of {@link System#nanoTime}. */
  void finishBy(long deadline) {
    try {
      TimeUnit.NANOSECONDS.timedJoin(thread, deadline - System.nanoTime());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    thread.interrupt();
  }
}
