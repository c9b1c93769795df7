package org.swarmloc.devices.transport;

import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.swarmloc.devices.mqtt.Backoff;

/** A thread that runs one attempt at a link after another, with back-off, until it is stopped. */
final class Redial {
  /** A link that lasted this long was sound, so the back-off starts afresh. */
  private static final Duration SOUND = Duration.ofSeconds(10);

  private static final long STOP_MILLIS = 2000;

  /** Opens the link and reads it until it fails. */
  interface Attempt {
    void run(Redial redial) throws IOException;
  }

  private final CountDownLatch stopped = new CountDownLatch(1);
  private final Thread thread;
  private volatile Closeable open = () -> {};

  private Redial(Device device, Attempt attempt) {
    thread = daemon(() -> repeat(device, attempt));
  }

  /** Gives what stops it. */
  static Runnable start(Device device, Attempt attempt) {
    var redial = new Redial(device, attempt);
    redial.thread.start();
    return redial::stop;
  }

  static Thread daemon(Runnable work) {
    var thread = new Thread(work, "swarmloc-device");
    thread.setDaemon(true);
    return thread;
  }

  static void closeQuietly(Closeable resource) {
    try {
      resource.close();
    } catch (IOException ignored) {
      // Nothing was being written, so nothing is lost.
    }
  }

  private void repeat(Device device, Attempt attempt) {
    int failures = 0;
    try {
      do {
        long began = System.nanoTime();
        try {
          attempt.run(this);
        } catch (IOException | RuntimeException e) {
          device.failed(Objects.requireNonNullElse(e.getMessage(), e.toString()));
        }
        failures = System.nanoTime() - began > SOUND.toNanos() ? 0 : failures + 1;
      } while (!stopped.await(Backoff.millisAfter(failures), TimeUnit.MILLISECONDS));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Has stopping close a resource on which the attempt may block. */
  void closeOnStop(Closeable resource) {
    open = resource;
    if (isStopped()) {
      closeQuietly(resource);
    }
  }

  boolean isStopped() {
    return stopped.getCount() == 0;
  }

  private void stop() {
    stopped.countDown();
    closeQuietly(open);
    try {
      thread.join(STOP_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
