package org.swarmloc.cli;

import java.io.PrintWriter;
import java.util.Iterator;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** A progress bar on stderr, which leaves no trace when it is closed. */
final class Progress implements AutoCloseable {
  /** In characters; fits the narrowest usual terminal. */
  private static final int WIDTH = 78;

  private static final int REDRAW_MILLIS = 200;

  private final PrintWriter err;
  private final @Nullable ProgressBar bar;

  Progress(String task, long total, PrintWriter err, boolean shown) {
    this.err = err;
    this.bar =
        shown
            ? new ProgressBarBuilder()
                .setTaskName(task)
                .setInitialMax(total)
                .setStyle(ProgressBarStyle.ASCII)
                .setUpdateIntervalMillis(REDRAW_MILLIS)
                .setConsumer(new DelegatingProgressBarConsumer(this::draw, WIDTH))
                .build()
            : null;
  }

  /** Java cannot ask this of stderr alone, so the launcher tells it. */
  static boolean stderrIsTerminal() {
    return Boolean.getBoolean("swarmloc.terminal.err");
  }

  static boolean stdoutIsTerminal() {
    return Boolean.getBoolean("swarmloc.terminal.out");
  }

  /** The same items, each of which moves the bar on by one. */
  <T> Iterable<T> counting(Iterable<T> items) {
    ProgressBar counter = bar;
    if (counter == null) {
      return items;
    }
    return () ->
        new Iterator<T>() {
          private final Iterator<T> source = items.iterator();

          @Override
          public boolean hasNext() {
            return source.hasNext();
          }

          @Override
          public T next() {
            counter.step();
            return source.next();
          }
        };
  }

  void step() {
    if (bar != null) {
      bar.step();
    }
  }

  /** Wipes the bar until it is next drawn, so that a line can be printed in its place. */
  void clear() {
    if (bar != null) {
      draw(" ".repeat(WIDTH) + "\r");
    }
  }

  @Override
  public void close() {
    if (bar != null) {
      bar.close();
    }
    clear();
  }

  private void draw(String line) {
    err.print("\r" + line);
    err.flush();
  }
}
