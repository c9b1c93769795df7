package org.swarmloc.runtime.plugins;

import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.swarmloc.protocol.text.Ids;

/** Catches what plug-ins throw, and reports it. Thread-safe. */
final class PluginFaults {
  /** A plug-in that fails on every row would otherwise fill the disk with messages. */
  private static final int MAX_REPORTS = 20;

  private final Consumer<String> warnings;
  private final Set<String> reported = new HashSet<>();
  private long count;

  PluginFaults(Consumer<String> warnings) {
    this.warnings = warnings;
  }

  /** What the plug-in's code returns; or, if it throws or returns null, what the fallback does. */
  static <T> T attempt(Supplier<T> code, Function<Throwable, T> fallback) {
    try {
      T result = code.get();
      if (result == null) {
        throw new IllegalStateException("it returned null");
      }
      return result;
    } catch (Exception | StackOverflowError | AssertionError | LinkageError fault) {
      return fallback.apply(fault);
    }
  }

  /** The fault and where it arose, on one line. */
  static String describe(Throwable fault) {
    StackTraceElement[] trace = fault.getStackTrace();
    return Ids.printable(fault.toString()) + (trace.length == 0 ? "" : ", at " + trace[0]);
  }

  /** Only the first fault of each plug-in on each node is told. */
  synchronized void report(String plugin, String node, String consequence, Throwable fault) {
    count++;
    String where = plugin + " failed on node " + Ids.quote(node);
    if (reported.size() < MAX_REPORTS && reported.add(where)) {
      warnings.accept(where + ", " + consequence + ": " + describe(fault));
      if (reported.size() == MAX_REPORTS) {
        warnings.accept("further failures of plug-ins are not shown");
      }
    }
  }

  synchronized long count() {
    return count;
  }
}
