package org.swarmloc.chaos.checks;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.swarmloc.chaos.checks.Finding.Result;
import org.swarmloc.chaos.history.ClusterSample;
import org.swarmloc.chaos.history.History;
import org.swarmloc.chaos.history.Sample;
import org.swarmloc.chaos.history.SosRecord;
import org.swarmloc.chaos.plan.Fault;
import org.swarmloc.chaos.plan.FaultKind;
import org.swarmloc.chaos.workload.WornDevice;

/** The edges of the limits, on histories that are made by hand. */
class ChecksTest {
  private static final int SECONDS = 120;
  private static final double NEVER = Double.POSITIVE_INFINITY;

  /** Node i runs on member 1 + i % 3, and sends a row at every look. */
  private static List<Sample> samples(int nodes, UnaryOperator<Sample> change) {
    List<Sample> samples = new ArrayList<>();
    for (int look = 0; look <= 2 * SECONDS; look++) {
      for (int node = 0; node < nodes; node++) {
        var device = new WornDevice("n" + node, "n" + node, node, 0, NEVER);
        samples.add(
            change.apply(
                new Sample(look, device, 1, 1 + node % 3, look / 2.0 - 2, true, true, 1, 1)));
      }
    }
    return samples;
  }

  private static History history(
      List<Sample> samples, List<ClusterSample> censuses, List<SosRecord> calls, Fault... faults) {
    return new History(
        3,
        SECONDS,
        List.of(faults),
        List.of(),
        samples,
        censuses,
        calls,
        List.of(),
        Map.of(),
        List.of());
  }

  private static Fault fault(FaultKind kind, double from, double to) {
    return new Fault(kind, from, to, "test");
  }

  private static Finding outage(String node, double from, double to, Fault fault) {
    List<Sample> run =
        samples(
            3,
            it ->
                it.device().id().equals(node) && it.time() >= from && it.time() < to
                    ? new Sample(it.look(), it.device(), 1, it.owner(), it.due(), false, true, 1, 1)
                    : it);
    var calm = new BaselineSamples(history(samples(3, it -> it), List.of(), List.of()));
    return AvailabilityCheck.judge(history(run, List.of(), List.of(), fault), calm);
  }

  @Test
  void aCrashExcusesItsOwnNodesForFifteenSecondsAndNoOthers() {
    Fault crash = fault(new FaultKind.Crash(1, false), 40, NEVER);
    assertThat(outage("n0", 42, 51, crash).detail())
        .contains("back 11 s after the crash of member 1");
    assertThat(outage("n0", 42, 55, crash).result()).isEqualTo(Result.HOLDS);
    assertThat(outage("n0", 42, 56, crash).result()).isEqualTo(Result.VIOLATED);
    assertThat(outage("n1", 42, 44, crash).result()).isEqualTo(Result.VIOLATED);
  }

  private static History counted(long a, long b, Fault... faults) {
    return new History(
        3,
        SECONDS,
        List.of(faults),
        List.of(),
        List.of(),
        List.of(),
        List.of(),
        List.of(),
        Map.of("a", a, "b", b),
        List.of());
  }

  @Test
  void aRowThatCountsTwiceIsAViolationAndMakesUpForNoOther() {
    Fault stop = fault(new FaultKind.Stop(1), 40, 45);
    Fault pause = fault(new FaultKind.Pause(2), 41, 44);

    assertThat(DeliveryCheck.judge(counted(9, 9, stop, pause), counted(9, 9)).result())
        .isEqualTo(Result.HOLDS);
    assertThat(DeliveryCheck.judge(counted(10, 9, stop), counted(9, 9)).result())
        .isEqualTo(Result.VIOLATED);
    assertThat(DeliveryCheck.judge(counted(10, 8, stop), counted(9, 9)).detail())
        .contains("lost 1 of 18", "counted twice 1 of 18");
  }

  @Test
  void aCleanStopExcusesNothing() {
    assertThat(outage("n0", 42, 42.5, fault(new FaultKind.Stop(1), 40, 45)).result())
        .isEqualTo(Result.VIOLATED);
  }

  @Test
  void fewIndependentSamplesMayStrayFurtherThanMany() {
    // Of 40 trials at 5%, more than 10 fail with a chance of 2.9e-6, and more than 9 with 2.1e-5.
    assertThat(CovarianceCheck.allowedOutside(40)).isEqualTo(10 / 40.0);
    assertThat(CovarianceCheck.allowedOutside(100_000)).isEqualTo(0.1);
  }

  @Test
  void oneNodeThatIsSureAndWrongDoesNotHideInALargeSwarm() {
    List<Sample> run =
        samples(
            100,
            it ->
                it.device().id().equals("n7") && it.time() > 80
                    ? new Sample(it.look(), it.device(), 1, 1, it.due(), true, true, 9, 81)
                    : it);
    Finding finding = CovarianceCheck.judge(history(run, List.of(), List.of()));
    assertThat(finding.result()).isEqualTo(Result.VIOLATED);
    assertThat(finding.detail()).startsWith("n7 was over six deviations off from 80.5 s to 120 s");
  }

  @Test
  void aNodeMayShowOnTwoMembersWhileItMovesButNotForLong() {
    Function<Double, Finding> contestedFor =
        seconds ->
            OwnershipCheck.judge(
                history(
                    List.of(),
                    IntStream.range(0, 20)
                        .mapToObj(
                            look ->
                                new ClusterSample(
                                    look / 2.0,
                                    true,
                                    List.of(),
                                    look / 2.0 <= seconds ? List.of("n1") : List.of()))
                        .toList(),
                    List.of()));
    assertThat(contestedFor.apply(1.0).result()).isEqualTo(Result.HOLDS);
    assertThat(contestedFor.apply(3.0).detail()).isEqualTo("n1 ran on two members from 0 s");
  }

  @Test
  void anSosMayGoWithADiskOnlyIfItsMemberWasAlone() {
    List<SosRecord> calls =
        List.of(
            new SosRecord("lost", 30, 1, false, List.of(1, 2, 3)),
            new SosRecord("kept", 5, 2, false, List.of()));
    Fault crash = fault(new FaultKind.Crash(1, true), 35, 50);
    Fault cut = fault(new FaultKind.Partition(List.of(1), false), 10, 40);
    Fault keptDisk = fault(new FaultKind.Crash(1, false), 35, 50);
    assertThat(SosCheck.judge(history(List.of(), List.of(), calls, crash)).result())
        .isEqualTo(Result.VIOLATED);
    assertThat(SosCheck.judge(history(List.of(), List.of(), calls, cut, crash)).result())
        .isEqualTo(Result.HOLDS);
    assertThat(SosCheck.judge(history(List.of(), List.of(), calls, cut, keptDisk)).result())
        .isEqualTo(Result.VIOLATED);
  }
}
