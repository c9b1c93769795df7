package org.swarmloc.chaos;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.swarmloc.chaos.history.History;
import org.swarmloc.chaos.plan.Plan;
import org.swarmloc.chaos.plan.PlanReader;
import org.swarmloc.estimators.FilterFactory;
import org.swarmloc.estimators.Filters;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.runtime.wire.Envelope;

class ChaosTest {
  static Chaos chaos(int nodes, int seconds, String faults, FilterFactory filter) {
    String text = "swarm { simulate = responders, nodes = %d }\nduration = %d\nfaults = [%s]";
    Plan plan = PlanReader.parse("test.conf", text.formatted(nodes, seconds, faults), Path.of(""));
    return new Chaos(plan, filter, row -> {});
  }

  static Chaos chaos(int nodes, int seconds, String faults) {
    return chaos(nodes, seconds, faults, Filters.standard());
  }

  static Predicate<Object> mail(Predicate<Envelope> kind) {
    return message -> message instanceof Envelope mail && kind.test(mail);
  }

  @Test
  void aSeedGivesOneHistoryAndAnotherSeedAnother() {
    Chaos chaos =
        chaos(
            4,
            30,
            """
            { type = loss, share = 20% }, { type = delay, up-to = 50ms }, { type = repeat, share = 5% }
            { type = churn, per-minute = 100% }, { type = partition, members = [2], at = 3s, for = 12s }
            { type = crash, member = 3, at = 5s, for = 2s }, { type = skew, member = 1, by = 200ms }
            """);
    History first = chaos.simulate(7).history();
    assertThat(chaos.simulate(7).history()).isEqualTo(first);
    assertThat(chaos.simulate(8).history().samples()).isNotEqualTo(first.samples());
  }

  @Test
  void aLiarOffersItsPeersAFalsePositionAndMisleadsNone() {
    List<Estimate> claims = new ArrayList<>();
    Predicate<Envelope> eavesdropper =
        mail -> {
          if (mail.getOffer().getRange().getRow().getNode().equals("e1-nozzle")) {
            claims.add(mail.getOffer().getSummary().getEstimate());
          }
          return false;
        };
    Trial trial =
        chaos(6, 45, "{ type = liar, node = e1-nozzle, by = 10m, at = 20s }")
            .simulate(1, mail(eavesdropper));

    assertThat(trial.violations()).isEmpty();
    double start = claims.get(claims.size() - 1).getTime() - 45;
    Estimate honest =
        claims.stream().filter(it -> it.getTime() > start + 18).findFirst().orElseThrow();
    Estimate forged =
        claims.stream().filter(it -> it.getTime() > start + 21).findFirst().orElseThrow();
    // It walks less than 4 m between the two.
    assertThat(Math.hypot(forged.getX() - honest.getX(), forged.getY() - honest.getY()))
        .isBetween(6.0, 14.0);
    assertThat(forged.getCovXx()).isLessThan(0.01);
  }

  @Test
  void aFaultThatNamesNoNodeOfTheSwarmIsRefused() {
    assertThatThrownBy(() -> chaos(2, 20, "{ type = liar, node = bob, by = 1 }").simulate(1))
        .hasMessage("test.conf:3: the swarm has no node \"bob\"; it has l1-lead, l1-search");
  }
}
