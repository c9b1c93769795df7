package org.swarmloc.chaos.plan;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.swarmloc.chaos.simulation.scenarios.Scenario;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.text.Hocon;
import org.swarmloc.protocol.text.Ids;

/** Reads scenarios: users' files, and the built-in ones, which are files like theirs. */
public final class PlanReader {
  public static final List<String> BUILT_IN =
      List.of("churn", "partition", "crash", "rolling-restart", "lossy", "liar");

  /** A day, in seconds. */
  static final double MAX_DURATION = 86_400;

  /** The history is held in memory, at about 1 kB for each node and second. */
  public static final long MAX_NODE_SECONDS = 1_000_000;

  /** The format that this release reads. */
  private static final int VERSION = 1;

  /** Seconds; any less and no node has settled by the end. */
  private static final double MIN_DURATION = 20;

  /** As many JVMs as one machine can be asked to run. */
  private static final int MAX_MEMBERS = 9;

  private static final int DEFAULT_MEMBERS = 3;
  private static final double DEFAULT_SOS_EVERY = 10;

  private PlanReader() {}

  /**
   * The built-in scenario of that name, or else the file.
   *
   * @throws BadInputException if it is neither, or is not a valid scenario
   */
  public static Plan read(String name) {
    Path folder = BUILT_IN.contains(name) ? null : Path.of(name).getParent();
    return parse(name, text(name), folder == null ? Path.of("") : folder);
  }

  /** What {@link #read} would read. */
  public static String text(String name) {
    if (BUILT_IN.contains(name)) {
      try (var in = requireNonNull(PlanReader.class.getResourceAsStream(name + ".conf"))) {
        return new String(in.readAllBytes(), UTF_8);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    if (Files.notExists(Path.of(name))) {
      throw new BadInputException(
          name, "no such file; the built-in scenarios are " + String.join(", ", BUILT_IN));
    }
    return Hocon.read(Path.of(name));
  }

  /** The files that the text names are looked for in the folder. */
  public static Plan parse(String name, String text, Path folder) {
    Section top = Section.parse(name, text);
    if (top.has("version") && top.whole("version", 1, Integer.MAX_VALUE) > VERSION) {
      throw top.problem("version", top.text("version") + " needs a newer swarmloc");
    }
    top.allowOnly(List.of("version", "swarm", "members", "duration", "sos-every", "faults"));
    InputSource cast = cast(top.section("swarm"), folder);
    int members = top.has("members") ? top.whole("members", 1, MAX_MEMBERS) : DEFAULT_MEMBERS;
    double duration = top.seconds("duration", MIN_DURATION, MAX_DURATION);
    if (cast instanceof InputSource.Simulated it && it.nodes() * duration > MAX_NODE_SECONDS) {
      throw top.problem("duration", "times the number of nodes is over " + MAX_NODE_SECONDS);
    }
    return new Plan(
        name,
        cast,
        members,
        duration,
        top.has("sos-every") ? top.seconds("sos-every", 1, MAX_DURATION) : DEFAULT_SOS_EVERY,
        top.has("faults")
            ? new FaultReader(members, duration).read(top.sections("faults"))
            : List.of());
  }

  private static InputSource cast(Section swarm, Path folder) {
    swarm.allowOnly(List.of("simulate", "nodes", "site", "log", "truth"));
    if (swarm.has("simulate") == swarm.has("log")) {
      throw new BadInputException(swarm.place(), "swarm needs either simulate, or log and truth");
    }
    if (swarm.has("log")) {
      swarm.allowOnly(List.of("site", "log", "truth"));
      return new InputSource.Recorded(
          swarm.has("site") ? Optional.of(file(swarm, "site", folder)) : Optional.empty(),
          file(swarm, "log", folder),
          file(swarm, "truth", folder));
    }
    swarm.allowOnly(List.of("simulate", "nodes"));
    if (!Scenario.names().contains(swarm.text("simulate"))) {
      throw swarm.expected("simulate", "one of " + String.join(", ", Scenario.names()));
    }
    Scenario scenario = Scenario.named(swarm.text("simulate"));
    return new InputSource.Simulated(
        scenario,
        swarm.has("nodes") ? swarm.whole("nodes", 1, Scenario.MAX_NODES) : scenario.defaultNodes());
  }

  private static Path file(Section swarm, String key, Path folder) {
    try {
      Path file = folder.resolve(swarm.text(key));
      if (Files.notExists(file)) {
        throw swarm.problem(key, "names " + Ids.printable(file.toString()) + ": no such file");
      }
      return file;
    } catch (InvalidPathException e) {
      throw swarm.expected(key, "the name of a file");
    }
  }
}
