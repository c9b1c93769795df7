package org.swarmloc.estimators.sensors.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.swarmloc.estimators.sensors.signal.AccessPoint.Condition;
import org.swarmloc.protocol.AnchorReport;

class AccessPointTest {
  private final AccessPoint point = new AccessPoint();
  private final Random random = new Random(1);
  private double now;

  /** Reports from a walk along so many metres, with 4 dB of noise on the excess at each. */
  private Condition walk(int metres, IntToDoubleFunction excess) {
    for (int i = 0; i < 200; i++) {
      int x = i % metres;
      var report = AnchorReport.newBuilder().setLastHeard(++now);
      report
          .getHearingBuilder()
          .setX(x)
          .setDeviation(3)
          .setExcess(excess.applyAsDouble(x) + 4 * random.nextGaussian());
      point.take(report.build());
    }
    return point.judge(now);
  }

  @Test
  void anExcessThatAllPlacesShareIsAGainAndOneThatDiffersIsAMove() {
    assertThat(walk(100, x -> 4)).isEqualTo(Condition.SOUND);
    assertThat(point.gain().orElseThrow()).isCloseTo(4, within(1.5));
    assertThat(walk(100, x -> 18)).isEqualTo(Condition.MISREADING);
    assertThat(walk(100, x -> 0.5 * (x - 50))).isEqualTo(Condition.MOVED);
    assertThat(walk(100, x -> 0)).isEqualTo(Condition.SOUND);
  }

  @Test
  void fadingAtOneSpotIsNoFaultHoweverOftenItIsMeasured() {
    assertThat(walk(1, x -> -11)).isEqualTo(Condition.SOUND);
  }

  @Test
  void silenceCountsOnlyIfSomeoneShouldHaveHeardIt() {
    walk(10, x -> 0);
    assertThat(point.judge(now + 3600)).isEqualTo(Condition.SOUND);
    for (int i = 0; i < 10; i++) {
      point.take(AnchorReport.newBuilder().setMissed(true).build());
    }
    assertThat(point.judge(now + 30)).isEqualTo(Condition.SOUND);
    assertThat(point.judge(now + 61)).isEqualTo(Condition.VANISHED);
    assertThat(walk(10, x -> 0)).isEqualTo(Condition.SOUND);
  }
}
