package org.swarmloc.chaos.real;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;

/** Runs another main class until standard input ends, so that no member outlives a killed run. */
public final class ExitWithParent {
  private ExitWithParent() {}

  /** The first argument names the class, and the rest are its own. */
  public static void main(String[] args) throws ReflectiveOperationException {
    var watch = new Thread(ExitWithParent::haltAtEndOfInput, "chaos-tether");
    watch.setDaemon(true);
    watch.start();
    Class.forName(args[0])
        .getMethod("main", String[].class)
        .invoke(null, (Object) Arrays.copyOfRange(args, 1, args.length));
  }

  private static void haltAtEndOfInput() {
    try {
      System.in.transferTo(OutputStream.nullOutputStream());
    } catch (IOException e) {
      // A broken pipe means the same as its end.
    }
    Runtime.getRuntime().halt(1);
  }
}
