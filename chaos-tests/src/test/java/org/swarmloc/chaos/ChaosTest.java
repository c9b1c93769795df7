package org.swarmloc.chaos;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.swarmloc.chaos.checks.Finding;
import org.swarmloc.chaos.checks.Finding.Result;
import org.swarmloc.chaos.history.Census;
import org.swarmloc.chaos.history.History;
import org.swarmloc.chaos.plan.Plan;
import org.swarmloc.chaos.plan.Plans;
import org.swarmloc.chaos.virtual.Word;
import org.swarmloc.estimators.FilterFactory;
import org.swarmloc.estimators.Filters;
import org.swarmloc.estimators.collaborative.CollaborativeFactory;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.runtime.wire.Envelope;

/** Each checker passes the real cluster, and fails one that is broken in its way. */
class ChaosTest {
  private static final String CRASH =
      "{ type = crash, member = 1, lose-disk = true, at = 22s, for = 5s }";

  private static Chaos chaos(int nodes, int seconds, String faults, FilterFactory filter) {
    String text = "swarm { simulate = responders, nodes = %d }\nduration = %d\nfaults = [%s]";
    Plan plan = Plans.parse("test.conf", text.formatted(nodes, seconds, faults), Path.of(""));
    return new Chaos(plan, filter, row -> {});
  }

  private static Chaos chaos(int nodes, int seconds, String faults) {
    return chaos(nodes, seconds, faults, Filters.standard());
  }

  private static Finding finding(Trial trial, String check) {
    return trial.findings().stream()
        .filter(it -> it.check().equals(check))
        .findFirst()
        .orElseThrow();
  }

  /** Gives what the checker says of the broken cluster. */
  private static String failsOnlyIfBroken(
      String check, Chaos chaos, Predicate<Object> neverDelivered) {
    Trial sound = chaos.simulate(1);
    assertThat(sound.violations()).isEmpty();
    assertThat(finding(sound, check).result()).isEqualTo(Result.HOLDS);
    Finding broken = finding(chaos.simulate(1, neverDelivered), check);
    assertThat(broken.result()).as(broken.detail()).isEqualTo(Result.VIOLATED);
    return broken.detail();
  }

  private static Predicate<Object> mail(Predicate<Envelope> kind) {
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
  void aFilterThatIgnoresCorrelationIsNotHonest() {
    String check = "honest covariances";

    assertThat(
            finding(
                    chaos(6, 100, "", CollaborativeFactory.ignoringCorrelation()).simulate(1),
                    check)
                .result())
        .isEqualTo(Result.VIOLATED);
  }

  @Test
  void aClusterThatDropsEveryExchangeHasTooLargeAnError() {
    Trial trial = chaos(5, 150, "").simulate(1, mail(Envelope::hasOffer));
    assertThat(finding(trial, "bounded error").result()).isEqualTo(Result.VIOLATED);
  }

  @Test
  void aClusterThatNeverWritesOffACrashedMemberLeavesItsNodesUnanswered() {
    Chaos chaos = chaos(4, 45, "{ type = crash, member = 1, at = 22s }");
    assertThat(failsOnlyIfBroken("every node answered", chaos, Word.DOWNING::equals))
        .contains("was out of date");
  }

  @Test
  void sidesThatNeverRejoinAreNotOneCluster() {
    Chaos chaos = chaos(4, 55, "{ type = partition, members = [3], at = 5s, for = 15s }");
    assertThat(failsOnlyIfBroken("one owner", chaos, Word.HAIL::equals))
        .contains("not one cluster from 50 s");
    List<Census> censuses = chaos.simulate(1).history().censuses();
    assertThat(censuses)
        .anyMatch(it -> !it.contested().isEmpty() && it.islands().equals(List.of(3)));
  }

  @Test
  void anSosThatIsNotCopiedGoesWithItsMembersDisk() {
    assertThat(failsOnlyIfBroken("no SOS lost", chaos(2, 60, CRASH), Word.SOS_COPY::equals))
        .contains("is missing");
  }

  @Test
  void aHandOverThatDoesNotArriveLosesRows() {
    Chaos chaos = chaos(6, 30, "{ type = stop, member = 1, at = 20s, for = 2s }");
    failsOnlyIfBroken("no row lost", chaos, ByteString.class::isInstance);
  }

  @Test
  void aClusterThatForgetsNoNodeGrows() {
    Chaos chaos = chaos(2, 400, "{ type = churn, per-minute = 100% }");
    failsOnlyIfBroken(
        "no growth in memory",
        chaos,
        message ->
            message instanceof Envelope mail
                && mail.getParcel().getMailList().stream().anyMatch(Envelope::hasForget));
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
