package org.swarmloc.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.List;
import org.swarmloc.gateway.storage.StorageException;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.runtime.FilterFailedException;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns what went wrong into a message and an exit status. */
final class Failures {
  private Failures() {}

  static int ofUsage(ParameterException problem) {
    var command = problem.getCommandLine();
    var err = command.getErr();
    if (command.getParent() == null && command.getParseResult().originalArgs().isEmpty()) {
      command.usage(err);
      return ExitStatus.BAD_INPUT;
    }
    err.println("swarmloc: " + problem.getMessage());
    UnmatchedArgumentException.printSuggestions(problem, err);
    err.println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
    return ExitStatus.BAD_INPUT;
  }

  static int ofExecution(Exception problem, PrintWriter err) {
    Exception cause = problem instanceof UncheckedIOException io ? io.getCause() : problem;
    if (cause instanceof BadInputException || cause instanceof IOException) {
      if (describe(cause).endsWith("Broken pipe")) {
        return ExitStatus.BROKEN_PIPE;
      }
      err.println("swarmloc: " + describe(cause));
      return cause.getCause() instanceof StorageException storage && storage.isUnreachable()
          ? ExitStatus.TRY_AGAIN
          : ExitStatus.BAD_INPUT;
    }
    if (cause instanceof FilterFailedException) {
      err.println("swarmloc: " + cause.getMessage());
      return ExitStatus.FAULT;
    }
    err.println("swarmloc: internal error: " + problem.getMessage());
    problem.printStackTrace(err);
    return ExitStatus.FAULT;
  }

  static int ofMemory(PrintWriter err) {
    long heap = Runtime.getRuntime().maxMemory() >> 20;
    err.println(
        "swarmloc: this needs more than its "
            + heap
            + " MiB of memory; allow more, as with JAVA_OPTS=-Xmx"
            + 4 * heap
            + "m");
    return ExitStatus.FAULT;
  }

  /** Of what is probably wrong, and does not stop the run. */
  static void warn(List<String> doubts, PrintWriter err) {
    doubts.forEach(doubt -> err.println("swarmloc: warning: " + doubt));
  }

  private static String describe(Exception problem) {
    if (problem instanceof NoSuchFileException missing) {
      return missing.getFile() + ": no such file or folder";
    }
    if (problem instanceof AccessDeniedException denied) {
      return denied.getFile() + ": permission denied";
    }
    return problem.getMessage() == null ? problem.toString() : problem.getMessage();
  }
}
