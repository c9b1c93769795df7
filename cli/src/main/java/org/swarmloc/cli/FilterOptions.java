package org.swarmloc.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.swarmloc.estimators.FilterFactory;
import org.swarmloc.estimators.Filters;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.runtime.plugins.Plugins;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The flags that choose a filter, for every command that runs one. */
final class FilterOptions {
  @Option(
      names = "--filter",
      paramLabel = "NAME",
      completionCandidates = Names.class,
      description = "One of: ${COMPLETION-CANDIDATES}; or a plug-in's.")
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

  @Option(
      names = "--plugins",
      paramLabel = "JAR",
      description = "A jar with your own filters, sensor models or decoders. May be repeated.")
  private List<Path> jars = new ArrayList<>();

  @SuppressWarnings("NullAway.Init") // picocli sets it
  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  private @Nullable Plugins plugins;

  List<Path> jars() {
    return jars;
  }

  Plugins plugins() {
    if (plugins == null) {
      plugins =
          Plugins.load(
              jars, fault -> Failures.warn(List.of(fault), command.commandLine().getErr()));
    }
    return plugins;
  }

  FilterFactory factory() {
    FilterFactory named = plugins().filter(name);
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
    jars.forEach(jar -> words.addAll(List.of("--plugins", jar.toString())));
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
