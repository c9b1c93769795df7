package org.swarmloc.gateway.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.gateway.SiteSketch;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Event;

class RuleEngineTest {
  private static final Site SITE =
      SiteSketch.site(
          """
      'rules':[{'type':'proximity','between':['vehicle','person'],'within':3},{'type':'separation','team':'*','beyond':15}],
      'nodes':{'*':{'kind':'person'},'v':{'kind':'vehicle'},'a':{'team':'Red'},'b':{'team':'Red'},'c':{'team':'Red'}},
      """);

  private final List<Event> events = new ArrayList<>();
  private final RuleEngine engine = new RuleEngine(SITE, new ListedBreaches());
  private double now;

  private void second(Estimate.Builder... nodes) {
    engine.update(
        Stream.of(nodes)
            .map(it -> new TrackedNode(it.getNode(), it.build(), SITE.profile(it.getNode()), true))
            .toList(),
        List.of(),
        ++now);
  }

  private static Estimate.Builder at(String node, double x, double y) {
    return SiteSketch.at(node, 0, x, y, 0.15);
  }

  @Test
  void jitterAtTheLimitRaisesOneAlertAndAReturnRaisesAnother() {
    var random = new Random(1);
    for (int i = 0; i < 1000; i++) {
      second(
          at("v", 0.15 * random.nextGaussian(), 0), at("p", 3 + 0.15 * random.nextGaussian(), 0));
    }
    assertThat(events).hasSize(1);

    IntStream.range(0, 3).forEach(i -> second(at("v", 0, 0), at("p", 9, 0)));
    second(at("p", 2, 0));

    assertThat(events)
        .extracting(Event::getNode, Event::getOther)
        .containsExactly(tuple("v", "p"), tuple("v", "p"));
  }

  @Test
  void nobodyAboveOrVagueOrInAnotherFrameIsNear() {
    second(
        at("v", 0, 0).setZ(2).setCovZz(0.04),
        at("upstairs", 0, 0).setFloor(1),
        at("on a gantry", 0, 0).setZ(8).setCovZz(0.04),
        at("elsewhere", 0, 0).setFrame("f"),
        SiteSketch.at("vague", 0, 1, 0, 20));

    assertThat(events).isEmpty();
  }

  @Test
  void theIndexFindsExactlyThoseThatASearchOfAllWould() {
    var random = new Random(2);
    List<Estimate.Builder> people =
        IntStream.range(0, 2000)
            .mapToObj(
                i ->
                    SiteSketch.at(
                        "p" + i,
                        0,
                        24 * random.nextDouble() - 12,
                        24 * random.nextDouble() - 12,
                        0))
            .toList();
    second(people.toArray(Estimate.Builder[]::new));

    second(SiteSketch.at("v", 0, -0.5, 5.9, 0));

    assertThat(events)
        .extracting(Event::getOther)
        .isNotEmpty()
        .containsExactlyInAnyOrderElementsOf(
            people.stream()
                .filter(it -> Math.hypot(it.getX() + 0.5, it.getY() - 5.9) < 3)
                .map(Estimate.Builder::getNode)
                .toList());
  }

  @Test
  void oneWhoStraysFromTheTeamRaisesOneAlertAndHeightCounts() {
    IntStream.range(0, 20).forEach(i -> second(at("a", 0, 0), at("b", 1, 0), at("c", 14, 0)));
    assertThat(events).isEmpty();

    IntStream.range(0, 20)
        .forEach(i -> second(at("a", 0, 0), at("b", 1, 0), at("c", 14, 0).setFloor(4)));

    assertThat(events)
        .extracting(Event::getType, Event::getNode, Event::getOther)
        .containsExactly(tuple(Event.Type.SEPARATION, "c", "b"));
  }

  private final class ListedBreaches implements Breaches {
    private final Map<String, Set<String>> others = new HashMap<>();

    @Override
    public Set<String> of(String rule, String node) {
      return Set.copyOf(others.getOrDefault(rule + node, Set.of()));
    }

    @Override
    public void begin(String rule, Event.Builder event) {
      events.add(event.build());
      beginQuietly(rule, event.getNode(), event.getOther());
    }

    @Override
    public void beginQuietly(String rule, String node, String other) {
      others.computeIfAbsent(rule + node, it -> new HashSet<>()).add(other);
    }

    @Override
    public void end(String rule, String node, String other) {
      others.get(rule + node).remove(other);
    }
  }
}
