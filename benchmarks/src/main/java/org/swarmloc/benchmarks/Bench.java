package org.swarmloc.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.PrintWriter;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.text.Ids;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The program behind {@code swarmloc bench}. */
@Command(name = "swarmloc bench", description = "Runs benchmarks, each beside its baseline.")
public final class Bench implements Callable<Integer> {
  private static final Map<String, Benchmark> BY_NAME = new LinkedHashMap<>();

  static {
    BY_NAME.put("swarm", new SwarmBenchmark(Fleet::new));
    BY_NAME.put("blinks", new SwarmBenchmark(BlinkingTags::new));
    BY_NAME.put("latency", new LatencyBenchmark());
    BY_NAME.put("memory", MemoryBenchmark.ofMovingNodes());
    BY_NAME.put("resting", MemoryBenchmark.ofRestingNodes());
    BY_NAME.put("storage", new StorageBenchmark());
    BY_NAME.put("rules", new RulesBenchmark());
    BY_NAME.put("reports", new ReportsBenchmark());
    BY_NAME.put("viterbi", new ViterbiBenchmark());
    BY_NAME.put("particles", new ParticlesBenchmark());
    BY_NAME.put("scale", new ScaleBenchmark());
    BY_NAME.put("cluster", new ClusterBenchmark());
    BY_NAME.put("match", new MatchBenchmark());
    BY_NAME.put("amt", new AmtBenchmark());
  }

  @Parameters(
      paramLabel = "NAME",
      completionCandidates = Names.class,
      description = "Of: ${COMPLETION-CANDIDATES} (default: all).")
  private List<String> names = new ArrayList<>();

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "Your own files, for a benchmark that takes any (default: simulated ones).")
  private @Nullable Path data;

  @Option(
      names = "--seconds",
      paramLabel = "S",
      description =
          "How long to measure each contender, after as long a warm-up (default: 5; latency 10; memory and resting 600; storage 192).")
  private @Nullable Double seconds;

  @Option(
      names = "--nodes",
      paramLabel = "N",
      description = "The size of the swarm (default: 10000).")
  private int nodes = 10_000;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  @SuppressWarnings("UnusedVariable") // picocli acts on it
  private boolean help;

  private Bench() {}

  public static void main(String[] args) {
    Locale.setDefault(Locale.ROOT);
    System.setProperty("org.slf4j.simpleLogger.defaultLogLevel", "error");
    // Left to Pekko's threads, SLF4J starts on several at once and prints a complaint.
    LoggerFactory.getILoggerFactory();
    System.exit(new CommandLine(new Bench()).setExpandAtFiles(false).execute(args));
  }

  @Override
  public Integer call() throws Exception {
    try {
      if (seconds != null && !(seconds > 0 && Double.isFinite(seconds))) {
        throw new BadInputException("--seconds", "must be more than 0");
      }
      if (nodes < 500 || nodes > 10_000) {
        throw new BadInputException("--nodes", "must be from 500 to 10000");
      }
      var chosen = new LinkedHashMap<String, Benchmark>();
      (names.isEmpty() ? BY_NAME.keySet() : names).forEach(name -> chosen.put(name, named(name)));
      for (var benchmark : chosen.entrySet()) {
        Benchmark it = benchmark.getValue();
        double span = seconds == null ? it.usualSeconds() : seconds;
        long heap = (long) it.heapMib() << 20;
        if (Runtime.getRuntime().maxMemory() <= heap) {
          run(benchmark.getKey(), it, span);
        } else if (runInHeap(heap, benchmark.getKey(), span) != 0) {
          return 1;
        }
      }
      return 0;
    } catch (BadInputException e) {
      System.err.println("swarmloc: " + e.getMessage());
      return 2;
    }
  }

  private static Benchmark named(String name) {
    Benchmark benchmark = BY_NAME.get(name);
    if (benchmark == null) {
      throw new BadInputException(
          "benchmark " + Ids.quote(name),
          "unknown; there are " + String.join(", ", BY_NAME.keySet()));
    }
    return benchmark;
  }

  /** Gives the exit code. */
  private int runInHeap(long bytes, String name, double span)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
    command.addAll(List.of("-Xmx" + bytes, "-XX:+ExitOnOutOfMemoryError"));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Bench.class.getName()));
    command.addAll(List.of(name, "--seconds=" + span, "--nodes=" + nodes));
    Process child = new ProcessBuilder(command).inheritIO().start();
    Runtime.getRuntime().addShutdownHook(new Thread(child::destroy));
    return child.waitFor();
  }

  private void run(String name, Benchmark benchmark, double span) throws Exception {
    var out = new PrintWriter(System.out, true, UTF_8);
    out.printf(
        "%s (Java %s, %d cores)%n",
        name, Runtime.version().feature(), Runtime.getRuntime().availableProcessors());
    Path scratch = Files.createTempDirectory("swarmloc-bench");
    try {
      benchmark.run(new Benchmark.Setting(Optional.ofNullable(data), scratch, span, nodes, out));
    } finally {
      try (Stream<Path> files = Files.walk(scratch)) {
        for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(file);
        }
      }
    }
  }

  static final class Names implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return BY_NAME.keySet().iterator();
    }
  }
}
