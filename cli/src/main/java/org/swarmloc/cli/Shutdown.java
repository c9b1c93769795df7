package org.swarmloc.cli;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Turns SIGTERM and SIGINT into an interrupt, so that a server cleans up and returns like any other
 * command. A shutdown hook could not end with status 0, which service managers expect.
 */
final class Shutdown {
  private static final Logger LOG = LoggerFactory.getLogger(Shutdown.class);

  /** Seconds; less than the 30 after which Kubernetes kills. */
  private static final long PATIENCE = 25;

  /** Work that runs until its thread is interrupted. */
  interface Service {
    void run() throws InterruptedException;
  }

  private Shutdown() {}

  /** Runs the service on this thread, and gives the exit status. */
  static int after(Service service) {
    Thread worker = Thread.currentThread();
    var told = new AtomicBoolean();
    Consumer<Object> stop =
        signal -> {
          if (!told.getAndSet(true)) {
            worker.interrupt();
            CompletableFuture.delayedExecutor(PATIENCE, TimeUnit.SECONDS).execute(Shutdown::giveUp);
          }
        };
    List<Runnable> undo = List.of(handle("TERM", stop), handle("INT", stop));
    try {
      service.run();
      return ExitStatus.DONE;
    } catch (InterruptedException stopped) {
      // Whatever failed to close is attached to the interrupt.
      for (Throwable failure : stopped.getSuppressed()) {
        LOG.error("The server did not stop cleanly", failure);
      }
      return stopped.getSuppressed().length == 0 ? ExitStatus.DONE : ExitStatus.FAULT;
    } finally {
      undo.forEach(Runnable::run);
    }
  }

  private static void giveUp() {
    LOG.error("The server did not stop within {} s; rows that were not written are lost", PATIENCE);
    System.exit(ExitStatus.FAULT);
  }

  /**
   * Gives what puts the earlier handler back. The JDK exports {@code sun.misc.Signal} for this use,
   * but javac warns wherever it is named, so it is reached by reflection.
   */
  private static Runnable handle(String name, Consumer<Object> action) {
    try {
      MethodHandle accept =
          MethodHandles.publicLookup()
              .findVirtual(
                  Consumer.class, "accept", MethodType.methodType(void.class, Object.class))
              .bindTo(action);
      Object earlier =
          install(name, MethodHandleProxies.asInterfaceInstance(handlerType(), accept));
      return () -> install(name, earlier);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("this Java runtime lacks the module jdk.unsupported", e);
    }
  }

  private static Object install(String name, Object handler) {
    try {
      Class<?> signal = Class.forName("sun.misc.Signal");
      return signal
          .getMethod("handle", signal, handlerType())
          .invoke(null, signal.getConstructor(String.class).newInstance(name), handler);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("SIG" + name + " cannot be handled; is -Xrs set?", e);
    }
  }

  private static Class<?> handlerType() throws ClassNotFoundException {
    return Class.forName("sun.misc.SignalHandler");
  }
}
