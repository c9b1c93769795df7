package org.swarmloc.estimators.motion.deadreckoning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.swarmloc.estimators.world.Rows;
import org.swarmloc.protocol.Measurement;

class PedometerTest {
  private enum Compass {
    QUATERNION,
    MAGNETOMETER,
    NONE
  }

  /**
   * Ten seconds at two steps a second on a heading of 1 rad, a turn of 1 rad in the next second,
   * nine more seconds of walking, and five of standing. The phone's top is raised by the pitch.
   */
  private static List<Measurement> walk(Compass compass, double pitch, int rate, String tag) {
    var random = new SplittableRandom(1);
    var rows = new ArrayList<Measurement>();
    double cos = Math.cos(pitch);
    double sin = Math.sin(pitch);
    for (int i = 0; i < 25 * rate; i++) {
      double time = i / (double) rate;
      double heading = 1 + Math.min(1, Math.max(0, time - 10));
      double turning = time > 10 && time <= 11 ? 1 : 0;
      double up = 9.81 + 0.1 * random.nextGaussian();
      up -= time < 20 ? 3 * Math.sin(4 * Math.PI * time) : 0;
      var imu = Measurement.Imu.newBuilder().setTag(tag);
      imu.setAy(up * sin).setAz(up * cos).setGy(turning * sin).setGz(turning * cos);
      if (compass == Compass.QUATERNION) {
        double half = (heading - Math.PI / 2) / 2;
        imu.setQw(Math.cos(half) * Math.cos(pitch / 2)).setQx(Math.cos(half) * Math.sin(pitch / 2));
        imu.setQy(Math.sin(half) * Math.sin(pitch / 2)).setQz(Math.sin(half) * Math.cos(pitch / 2));
      } else if (compass == Compass.MAGNETOMETER) {
        double ahead = 20 * Math.sin(heading);
        imu.setMx(-20 * Math.cos(heading));
        imu.setMy(ahead * cos - 40 * sin).setMz(-ahead * sin - 40 * cos);
      }
      rows.add(Rows.at(time, "a").setImu(imu).build());
    }
    return rows;
  }

  private static List<Step> steps(List<Measurement> rows) {
    var pedometer = new Pedometer();
    return rows.stream().flatMap(row -> pedometer.take(row).stream()).toList();
  }

  @ParameterizedTest
  @CsvSource({"QUATERNION,0,50", "QUATERNION,1.5,20", "MAGNETOMETER,0,100", "MAGNETOMETER,0.8,10"})
  void countsStepsAndFindsTheirHeading(Compass compass, double pitch, int rate) {
    List<Step> steps = steps(walk(compass, pitch, rate, ""));
    assertThat(steps).hasSize(40).allMatch(Step::oriented);
    assertThat(steps.get(10).heading()).isCloseTo(1, within(0.03));
    assertThat(steps.get(25).heading()).isCloseTo(2, within(0.03));
    assertThat(steps.get(10).length()).isBetween(0.55, 0.7);
  }

  @Test
  void withNoCompassItKnowsTurnsAndSaysSo() {
    List<Step> steps = steps(walk(Compass.NONE, 0.5, 50, ""));
    assertThat(steps).noneMatch(Step::oriented);
    assertThat(steps.get(25).heading() - steps.get(10).heading()).isCloseTo(1, within(0.03));
  }

  @Test
  void knowsStandingStillFromWalkingAndFromSilence() {
    var pedometer = new Pedometer();
    for (Measurement row : walk(Compass.QUATERNION, 0, 50, "")) {
      pedometer.take(row);
      double time = row.getTime();
      if ((time > 1 && time < 20) || time > 22) {
        assertThat(pedometer.still(time)).isEqualTo(time > 22);
      }
    }
    assertThat(pedometer.still(30)).isFalse();
  }

  @Test
  void followsOneOfSeveralTagsAndGoesOnAfterBeingSaved() {
    List<Measurement> chest = walk(Compass.MAGNETOMETER, 1, 50, "chest");
    List<Measurement> wrist = walk(Compass.NONE, 0, 50, "wrist");
    var pedometer = new Pedometer();
    var steps = new ArrayList<Step>();
    for (int i = 0; i < chest.size(); i++) {
      pedometer.take(chest.get(i)).ifPresent(steps::add);
      pedometer = new Pedometer(pedometer.save());
      pedometer
          .take(wrist.get(i).toBuilder().setTime(i / 50.0 + 0.01).build())
          .ifPresent(steps::add);
    }
    assertThat(steps).isEqualTo(steps(chest));
  }
}
