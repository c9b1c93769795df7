package org.swarmloc.chaos.real;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.swarmloc.protocol.text.Ids;

/** The process of one member, over all its restarts. Thread-safe. */
final class ServerProcess {
  /** Many JVMs share few cores here, and each is restarted often: start-up counts most. */
  private static final List<String> JVM_FLAGS =
      List.of("-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-XX:-UsePerfData", "-Xms128m");

  /** A line of a class histogram, for the classes of nodes, anchors and their filters. */
  private static final Pattern HELD =
      Pattern.compile(
          "(?m)^\\s*\\d+:\\s+\\d+\\s+(\\d+)\\s+org\\.swarmloc\\.(runtime|estimators)\\.");

  private static final int LOG_LINES_SHOWN = 3;

  private final ProcessBuilder command;
  private final Path data;
  private final Path log;
  private @Nullable Process process;
  private boolean wanted;
  private boolean ending;
  private boolean retired;

  /** Its data folder and its log are named after it, in the folder. */
  ServerProcess(
      int member, Path folder, Wiring wiring, List<String> javaOptions, List<String> program) {
    data = folder.resolve("member-" + member);
    log = folder.resolve("member-" + member + ".log");
    List<String> words = new ArrayList<>(wiring.prefix(member));
    words.add(tool("java"));
    words.addAll(JVM_FLAGS);
    words.addAll(javaOptions);
    Collections.addAll(
        words, "-cp", System.getProperty("java.class.path"), ExitWithParent.class.getName());
    words.addAll(program);
    words.addAll(wiring.flags(member));
    Collections.addAll(words, "--data", data.toString());
    command = new ProcessBuilder(words).redirectErrorStream(true);
    command.redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()));
    // The user's own settings could point a member at their database, or at their cluster.
    command.environment().keySet().removeIf(name -> name.startsWith("SWARMLOC_"));
    wiring.token().ifPresent(token -> command.environment().put("SWARMLOC_TOKEN", token));
  }

  /** It starts once its last process has ended, at a later {@link #tend} if need be. */
  synchronized void start() {
    wanted = true;
    if (!retired && (process == null || (ending && !process.isAlive()))) {
      try {
        process = command.start();
        ending = false;
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  /** Starts it if that is due. Says what happened if it has ended unasked. */
  synchronized Optional<String> tend() {
    if (wanted) {
      start();
    }
    return process == null || ending || retired || process.isAlive()
        ? Optional.empty()
        : Optional.of("ended by itself with status " + process.exitValue() + ": " + lastWords());
  }

  synchronized boolean isAlive() {
    return process != null && process.isAlive();
  }

  synchronized void stop() {
    wanted = false;
    if (process != null) {
      ending = true;
      // The handle only signals; the process object would close standard input too.
      process.toHandle().destroy();
    }
  }

  synchronized void kill() {
    wanted = false;
    if (process != null) {
      ending = true;
      process.destroyForcibly().onExit().join();
    }
  }

  /** Kills it, for good. */
  synchronized void retire() {
    retired = true;
    kill();
  }

  void loseDisk() {
    Scratch.delete(data);
  }

  /** Java has no call for SIGSTOP and SIGCONT, and every shell has. */
  synchronized void signal(String name) {
    if (process != null && process.isAlive()) {
      run("sh", "-c", "kill -s " + name + " " + process.pid());
    }
  }

  /** The bytes of the runtime's and the filters' own objects; empty if Java has no jcmd. */
  OptionalLong weigh() {
    long pid;
    synchronized (this) {
      if (process == null || !Files.isExecutable(Path.of(tool("jcmd")))) {
        return OptionalLong.empty();
      }
      pid = process.pid();
    }
    return HELD.matcher(run(tool("jcmd"), "" + pid, "GC.class_histogram"))
        .results()
        .mapToLong(line -> Long.parseLong(line.group(1)))
        .reduce(Long::sum);
  }

  String lastWords() {
    try {
      List<String> lines = new String(Files.readAllBytes(log), UTF_8).lines().toList();
      return Ids.printable(
          String.join(
              " / ", lines.subList(Math.max(0, lines.size() - LOG_LINES_SHOWN), lines.size())));
    } catch (IOException e) {
      return "its log cannot be read";
    }
  }

  private static String tool(String name) {
    return Path.of(System.getProperty("java.home"), "bin", name).toString();
  }

  private static String run(String... words) {
    try (InputStream out =
        new ProcessBuilder(words).redirectErrorStream(true).start().getInputStream()) {
      return new String(out.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
