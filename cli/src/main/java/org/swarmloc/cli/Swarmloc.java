package org.swarmloc.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.util.Locale;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.HelpCommand;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ScopeType;

/**
 * The program. A command is a {@code Callable<Integer>} in the list below, with an example in its
 * footer. It prints through its {@code CommandLine}'s writers, and throws {@link
 * org.swarmloc.protocol.BadInputException} for what the user must mend.
 */
@Command(
    name = "swarmloc",
    description = "Locates a swarm of radios that come and go.",
    mixinStandardHelpOptions = true,
    versionProvider = Swarmloc.Version.class,
    scope = ScopeType.INHERIT,
    sortOptions = false,
    usageHelpAutoWidth = true,
    footerHeading = "%nExample:%n",
    footer = "  swarmloc help replay",
    subcommands = {
      DemoCommand.class,
      ServeCommand.class,
      DecodeCommand.class,
      ReplayCommand.class,
      SurveyCommand.class,
      LearnCommand.class,
      MatchCommand.class,
      EvalCommand.class,
      SimulateCommand.class,
      PlanCommand.class,
      BenchCommand.class,
      CertificatesCommand.class,
      ChaosCommand.class,
      CompletionCommand.class,
      HelpCommand.class,
    })
public final class Swarmloc {
  private Swarmloc() {}

  public static void main(String[] args) {
    Locale.setDefault(Locale.ROOT);
    System.exit(run(writerTo(FileDescriptor.out), writerTo(FileDescriptor.err), args));
  }

  /** Runs one command, with results to {@code out} and all else to {@code err}. */
  static int run(PrintWriter out, PrintWriter err, String... args) {
    try {
      return commandLine().setOut(out).setErr(err).execute(args);
    } catch (OutOfMemoryError e) {
      return Failures.ofMemory(err);
    } catch (LinkageError | StackOverflowError e) {
      // Left to end this thread, it would leave the actors' threads running for ever.
      e.printStackTrace(err);
      return ExitStatus.FAULT;
    } finally {
      out.flush();
      err.flush();
    }
  }

  static CommandLine commandLine() {
    return new CommandLine(new Swarmloc())
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setParameterExceptionHandler((problem, args) -> Failures.ofUsage(problem))
        .setExecutionExceptionHandler(
            (problem, command, parsed) -> Failures.ofExecution(problem, command.getErr()));
  }

  private static PrintWriter writerTo(FileDescriptor stream) {
    return new PrintWriter(new OutputStreamWriter(new FileOutputStream(stream), UTF_8), true);
  }

  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() throws IOException {
      try (var in = requireNonNull(Swarmloc.class.getResourceAsStream("version.txt"))) {
        return new String[] {"swarmloc " + new String(in.readAllBytes(), UTF_8).strip()};
      }
    }
  }
}
