package org.swarmloc.cli;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.swarmloc.estimators.FilterFactory;
import org.swarmloc.estimators.Filters;
import org.swarmloc.protocol.BadInputException;
import picocli.CommandLine.Option;

/** The flags that choose a filter, for every command that runs one. */
final class FilterOptions {
  @Option(
      names = "--filter",
      paramLabel = "NAME",
      completionCandidates = Names.class,
      description = "One of: ${COMPLETION-CANDIDATES}.")
  private String name = "default";

  @Option(
      names = "--particles",
      paramLabel = "N",
      description = "The number of particles of --filter locspeck (default: 150).")
  private @Nullable Integer particles;

  @Option(
      names = "--beam",
      paramLabel = "N",
      description =
          "The most paths that --filter viterbi keeps (default: one for each grid point).")
  private @Nullable Integer beam;

  FilterFactory factory() {
    FilterFactory named = Filters.named(name);
    if (beam != null && !name.equals("viterbi")) {
      throw new BadInputException("--beam", "goes with --filter viterbi only");
    }
    if (particles == null) {
      return beam == null ? named : Filters.viterbi(beam);
    }
    if (!name.equals("locspeck")) {
      throw new BadInputException("--particles", "goes with --filter locspeck only");
    }
    return Filters.locspeck(particles);
  }

  /** The flags that make the same choice in another command. */
  List<String> words() {
    List<String> words = new ArrayList<>();
    if (!name.equals("default")) {
      words.addAll(List.of("--filter", name));
    }
    if (particles != null) {
      words.addAll(List.of("--particles", particles.toString()));
    }
    if (beam != null) {
      words.addAll(List.of("--beam", beam.toString()));
    }
    return words;
  }

  static final class Names implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Filters.names().iterator();
    }
  }
}
