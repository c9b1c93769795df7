package org.swarmloc.chaos.simulation.scenarios;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.BiFunction;
import org.swarmloc.chaos.simulation.Simulation;
import org.swarmloc.estimators.particles.SplitMix;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.text.Ids;

/** The scenarios. A new one needs a line here. */
public enum Scenario {
  RESPONDERS(12, Responders::stage),
  WAREHOUSE(300, Warehouse::stage),
  FIREGROUND(10, Fireground::stage),
  CALLOUT(Callout.UNIT, Callout::stage),
  PHONES(12, Phones::stage),
  BREADCRUMBS(4, (nodes, random) -> Breadcrumbs.stage(nodes, random, true)),
  NO_BREADCRUMBS(4, (nodes, random) -> Breadcrumbs.stage(nodes, random, false));

  /** The largest swarm for which the scenarios' sites have been tried. */
  public static final int MAX_NODES = 10_000;

  private final int defaultNodes;

  @SuppressWarnings("ImmutableEnumChecker") // references to static methods hold no state
  private final BiFunction<Integer, Random, Simulation> stage;

  Scenario(int defaultNodes, BiFunction<Integer, Random, Simulation> stage) {
    this.defaultNodes = defaultNodes;
    this.stage = stage;
  }

  /**
   * The scenario that a user calls by this name.
   *
   * @throws BadInputException if there is none
   */
  public static Scenario named(String name) {
    int index = names().indexOf(name);
    if (index < 0) {
      throw new BadInputException(
          "scenario " + Ids.quote(name),
          "unknown; the scenarios are " + String.join(", ", names()));
    }
    return values()[index];
  }

  public static List<String> names() {
    return Arrays.stream(values())
        .map(each -> each.name().toLowerCase(Locale.ROOT).replace('_', '-'))
        .toList();
  }

  public int defaultNodes() {
    return defaultNodes;
  }

  /**
   * The same nodes and seed give the same ticks, on any machine.
   *
   * @throws BadInputException if there are no nodes, or too many
   */
  public Simulation start(int nodes, long seed) {
    if (nodes < 1 || nodes > MAX_NODES) {
      throw new BadInputException("nodes", "must be 1 to " + MAX_NODES + ", not " + nodes);
    }
    // java.util.Random's algorithms are fixed by its specification, but near seeds start alike.
    return stage.apply(nodes, new Random(new SplitMix(seed).nextLong()));
  }
}
