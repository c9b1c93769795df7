package org.swarmloc.chaos;

import static org.assertj.core.api.Assertions.assertThat;
import static org.swarmloc.chaos.ChaosTest.chaos;
import static org.swarmloc.chaos.ChaosTest.mail;

import java.util.List;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.swarmloc.chaos.checks.Finding;
import org.swarmloc.chaos.checks.Finding.Result;
import org.swarmloc.chaos.history.ClusterSample;
import org.swarmloc.chaos.virtual.ModelMessage;
import org.swarmloc.estimators.fusion.CollaborativeFactory;
import org.swarmloc.runtime.live.Deflated;
import org.swarmloc.runtime.wire.Checkpoint;
import org.swarmloc.runtime.wire.CopyRequest;
import org.swarmloc.runtime.wire.Envelope;
import org.swarmloc.runtime.wire.MemberMessage;

/** Each checker passes the real cluster, and fails one that is broken in its way. */
class BrokenSystemsIT {
  private static final String CRASH =
      "{ type = crash, member = 1, lose-disk = true, at = 22s, for = 5s }";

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

  private static boolean isHandOver(Object message) {
    return message instanceof MemberMessage sent
        && sent.getPiece().getTopic().equals("swarm.copies")
        && Deflated.read(CopyRequest.parser(), sent.getPiece().getContent())
            .getCopiesList()
            .stream()
            .anyMatch(Checkpoint::getWhole);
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
    Trial trial = chaos(12, 400, "").simulate(1, mail(Envelope::hasOffer));
    assertThat(finding(trial, "bounded error").result()).isEqualTo(Result.VIOLATED);
  }

  @Test
  void aClusterThatNeverWritesOffACrashedMemberLeavesItsNodesUnanswered() {
    Chaos chaos = chaos(4, 45, "{ type = crash, member = 1, at = 22s }");
    assertThat(failsOnlyIfBroken("every node answered", chaos, ModelMessage.DOWNING::equals))
        .contains("was out of date");
  }

  @Test
  void sidesThatNeverRejoinAreNotOneCluster() {
    Chaos chaos = chaos(4, 55, "{ type = partition, members = [3], at = 5s, for = 15s }");
    assertThat(
            failsOnlyIfBroken(
                "one owner",
                chaos,
                it ->
                    it instanceof MemberMessage sent
                        && sent.hasProbe()
                        && sent.getProbe().getSideCount() == 2))
        .contains("not one cluster from 50 s");
    List<ClusterSample> censuses = chaos.simulate(1).history().censuses();
    assertThat(censuses)
        .anyMatch(it -> !it.contested().isEmpty() && it.islands().equals(List.of(3)));
  }

  @Test
  void anSosThatIsNotCopiedGoesWithItsMembersDisk() {
    assertThat(failsOnlyIfBroken("no SOS lost", chaos(2, 60, CRASH), ModelMessage.SOS_COPY::equals))
        .contains("is missing");
  }

  @Test
  void aHandOverThatDoesNotArriveLosesRows() {
    Chaos chaos = chaos(6, 30, "{ type = stop, member = 1, at = 20s, for = 2s }");
    failsOnlyIfBroken("no row lost", chaos, BrokenSystemsIT::isHandOver);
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
}
