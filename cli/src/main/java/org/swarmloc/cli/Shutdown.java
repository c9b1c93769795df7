package org.swarmloc.cli;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Turns SIGTERM and SIGINT into an interrupt, and holds the JVM until the work has cleaned up. */
final class Shutdown {
  /** Seconds; less than the 30 after which Kubernetes kills. */
  private static final long PATIENCE = 25;

  /** Work that runs until its thread is interrupted. */
  interface Service {
    void run() throws InterruptedException;
  }

  private Shutdown() {}

  /** Being told to stop is how a server ends, so that is status 0. */
  static int after(Service service) {
    Thread worker = Thread.currentThread();
    var stopped = new CountDownLatch(1);
    var hook = new Thread(() -> stop(worker, stopped), "swarmloc-shutdown");
    Runtime.getRuntime().addShutdownHook(hook);
    try {
      service.run();
    } catch (InterruptedException told) {
      return ExitStatus.DONE;
    } finally {
      stopped.countDown();
      remove(hook);
    }
    return ExitStatus.DONE;
  }

  private static void stop(Thread worker, CountDownLatch stopped) {
    worker.interrupt();
    try {
      boolean clean = stopped.await(PATIENCE, TimeUnit.SECONDS);
      Runtime.getRuntime().halt(clean ? ExitStatus.DONE : ExitStatus.FAULT);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private static void remove(Thread hook) {
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException alreadyRunning) {
      // It ends the JVM.
    }
  }
}
