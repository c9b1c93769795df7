package org.swarmloc.chaos;

import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import org.swarmloc.chaos.checks.Finding;
import org.swarmloc.protocol.BadInputException;

/** Simulates many seeds on all cores, and keeps only their verdicts. */
public final class Sweep {
  /** One seed's verdicts. */
  public record Outcome(long seed, List<Finding> findings) {
    public List<Finding> violations() {
      return findings.stream().filter(Finding::isViolation).toList();
    }
  }

  /** Seeds queued for each thread, so that one slow seed leaves no core idle. */
  private static final int AHEAD = 4;

  private Sweep() {}

  /** Gives the outcomes in the order of their seeds, on the caller's thread. */
  public static void run(Chaos chaos, long firstSeed, int seeds, Consumer<Outcome> outcomes) {
    int cores = Runtime.getRuntime().availableProcessors();
    ExecutorService threads = Executors.newFixedThreadPool(cores);
    try {
      Queue<CompletableFuture<Outcome>> queued = new ArrayDeque<>();
      int started = 0;
      while (started < seeds || !queued.isEmpty()) {
        while (started < seeds && queued.size() < AHEAD * cores) {
          long seed = firstSeed + started++;
          queued.add(CompletableFuture.supplyAsync(() -> outcome(chaos, seed), threads));
        }
        outcomes.accept(queued.remove().join());
      }
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    } finally {
      threads.shutdownNow();
    }
  }

  private static Outcome outcome(Chaos chaos, long seed) {
    try {
      return new Outcome(seed, chaos.simulate(seed).findings());
    } catch (BadInputException e) {
      throw e;
    } catch (RuntimeException e) {
      throw new IllegalStateException("seed " + seed + ": " + e, e);
    }
  }
}
