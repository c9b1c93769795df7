package org.swarmloc.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.util.List;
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
    footer = "  swarmloc help replay")
public final class Swarmloc {
  private static final List<Class<?>> COMMANDS =
      List.of(
          DemoCommand.class,
          ServeCommand.class,
          BackupCommand.class,
          RestoreCommand.class,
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
          ClasspathCommand.class,
          CompletionCommand.class,
          HelpCommand.class);

  private Swarmloc() {}

  public static void main(String[] args) {
    Locale.setDefault(Locale.ROOT);
    System.exit(run(writerTo(FileDescriptor.out), writerTo(FileDescriptor.err), args));
  }

  /** Runs one command, with results to {@code out} and all else to {@code err}. */
  static int run(PrintWriter out, PrintWriter err, String... args) {
    try {
      return commandLine(args).setOut(out).setErr(err).execute(args);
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

  /** The commands that the arguments may need. Reading every command's options slows the start. */
  static CommandLine commandLine(String... args) {
    List<Class<?>> named =
        COMMANDS.stream()
            .filter(it -> it != HelpCommand.class && it != CompletionCommand.class)
            .filter(it -> args.length > 0 && it.getAnnotation(Command.class).name().equals(args[0]))
            .toList();
    var program = new CommandLine(new Swarmloc());
    (named.isEmpty() ? COMMANDS : named).forEach(program::addSubcommand);
    return program
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setParameterExceptionHandler((problem, words) -> Failures.ofUsage(problem))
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
