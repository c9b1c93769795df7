package org.swarmloc.benchmarks;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.gateway.alerts.AlertSettings;
import org.swarmloc.gateway.alerts.Alerts;
import org.swarmloc.gateway.rules.Breaches;
import org.swarmloc.gateway.rules.RuleRunner;
import org.swarmloc.gateway.situation.Situation;
import org.swarmloc.gateway.storage.StorageSettings;
import org.swarmloc.gateway.storage.Store;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Event;
import org.swarmloc.runtime.wire.NodeStatus;

/** What proximity and separation cost while every node moves, beside a search of all pairs. */
final class RulesBenchmark implements Benchmark {
  /** Square metres of floor for each node. */
  private static final double ROOM = 100;

  /** Each node reports in every fifth round of the rules: twice a second. */
  private static final int ROUNDS_A_REPORT = 5;

  private static final double WITHIN = 3;

  @Override
  public void run(Setting setting) {
    int nodes = setting.nodes();
    Site site = siteOf(nodes);
    double[] now = {1e9};
    double round = RuleRunner.PERIOD.toMillis() / 1e3;
    int rounds = (int) Math.ceil(4 * setting.seconds() / round);
    try (Store store = Store.open(StorageSettings.in(setting.scratch()))) {
      var alerts =
          new Alerts(site, AlertSettings.DEFAULTS, event -> {}, store.blobs("alerts"), now[0]);
      var situation = new Situation(site, alerts, () -> now[0]);
      var breaches = new CountedBreaches();
      var rules = new RuleRunner(situation, breaches);
      Estimate[] places = new Estimate[nodes];
      double spent = 0;
      for (int i = -rounds; i < rounds; i++) {
        now[0] += round;
        for (int node = Math.floorMod(i, ROUNDS_A_REPORT); node < nodes; node += ROUNDS_A_REPORT) {
          places[node] = place(node, nodes, now[0]);
          var status = NodeStatus.newBuilder().setId("n" + node).setLastHeard(now[0]);
          situation.nodes().put(status.setMeasured(places[node]).build(), now[0]);
        }
        double start = Race.now();
        rules.tick();
        spent += i < 0 ? 0 : Race.now() - start;
      }
      double allPairs =
          1 / Race.run(setting.seconds(), List.of(() -> allPairs(places))).get(0).passesASecond();
      setting
          .out()
          .printf(
              "  %d nodes at 2 Hz, %d alerts in %.0f s%n",
              nodes, breaches.raised, 2 * rounds * round);
      setting.out().printf("  the rules: %.1f%% of one core%n", 100 * spent / (rounds * round));
      setting
          .out()
          .printf(
              "  each vehicle against each node, distances alone: %.1f%% of one core%n",
              100 * allPairs * 2 / (ROUNDS_A_REPORT * round));
    }
  }

  /** Every fifth node is a vehicle, and the others walk in teams of four. */
  private static Site siteOf(int nodes) {
    String listed =
        IntStream.range(0, nodes)
            .mapToObj(
                i ->
                    "'n"
                        + i
                        + (i % 5 == 4
                            ? "':{'kind':'vehicle'}"
                            : "':{'kind':'person','team':'t" + i / 5 + "'}"))
            .collect(Collectors.joining(","));
    String rules =
        "{'type':'proximity','between':['vehicle','person'],'within':"
            + WITHIN
            + "},{'type':'separation','team':'*','beyond':15}";
    String text =
        "{'type':'FeatureCollection','units':'m','features':[],'rules':["
            + rules
            + "],'nodes':{"
            + listed
            + "}}";
    return Site.parse("benchmark", text.replace('\'', '"'));
  }

  /** A team walks round a circle of 8 m, and its vehicle drives a wider one the other way. */
  private static Estimate place(int node, int nodes, double time) {
    int across = (int) Math.ceil(Math.sqrt(nodes / 5.0));
    double pitch = Math.sqrt(5 * ROOM);
    int group = node / 5;
    int row = group / across;
    boolean vehicle = node % 5 == 4;
    double radius = vehicle ? 14 : 8;
    double angle = group + 0.4 * (node % 5) + (vehicle ? -3 : 1.2) * time / radius;
    var at = Estimate.newBuilder().setNode("n" + node).setTime(time).setCovXx(0.04).setCovYy(0.04);
    return at.setX(pitch * (group % across) + radius * Math.cos(angle))
        .setY(pitch * row + radius * Math.sin(angle))
        .build();
  }

  /** The rules look at a pair whenever either moves, and so twice for each such pass. */
  private static double allPairs(Estimate[] places) {
    int near = 0;
    for (int vehicle = 4; vehicle < places.length; vehicle += 5) {
      for (Estimate other : places) {
        double east = other.getX() - places[vehicle].getX();
        double north = other.getY() - places[vehicle].getY();
        near += east * east + north * north < WITHIN * WITHIN ? 1 : 0;
      }
    }
    return near;
  }

  private static final class CountedBreaches implements Breaches {
    private final Map<List<String>, Set<String>> others = new HashMap<>();
    private int raised;

    @Override
    public Set<String> of(String rule, String node) {
      return Set.copyOf(others.getOrDefault(List.of(rule, node), Set.of()));
    }

    @Override
    public void begin(String rule, Event.Builder event) {
      raised++;
      beginQuietly(rule, event.getNode(), event.getOther());
    }

    @Override
    public void beginQuietly(String rule, String node, String other) {
      others.computeIfAbsent(List.of(rule, node), it -> new HashSet<>()).add(other);
    }

    @Override
    public void end(String rule, String node, String other) {
      others.computeIfPresent(
          List.of(rule, node), (it, set) -> set.remove(other) && set.isEmpty() ? null : set);
    }
  }
}
