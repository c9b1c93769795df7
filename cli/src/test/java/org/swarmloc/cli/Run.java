package org.swarmloc.cli;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;

/** One run of the program, inside the test's JVM. */
record Run(int status, String out, String err) {
  static Run of(Object... args) {
    var out = new StringWriter();
    var err = new StringWriter();
    var words = Arrays.stream(args).map(Object::toString).toArray(String[]::new);
    int status = Swarmloc.run(new PrintWriter(out), new PrintWriter(err), words);
    return new Run(status, out.toString(), err.toString());
  }
}
