package org.swarmloc.estimators.fusion;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.DoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.swarmloc.estimators.model.Pose;
import org.swarmloc.estimators.world.Hall;
import org.swarmloc.estimators.world.Hall.Sensor;
import org.swarmloc.estimators.world.Score;
import org.swarmloc.estimators.world.Track;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;

/** Heights and floors that come from ranges. */
class HeightsTest {
  private static Hall ceiling(double height, String profile) {
    return new Hall(
        List.of(
            new Pose(0, 0, height, 0),
            new Pose(7, 0, height, 0),
            new Pose(7, 6, height, 0),
            new Pose(0, 6, height, 0)),
        profile);
  }

  private static DoubleFunction<Pose> circle(double z) {
    return time -> new Pose(3.5 + 2.5 * Math.cos(time / 3), 3 + 2.5 * Math.sin(time / 3), z, 0);
  }

  @ParameterizedTest
  @CsvSource({"3, 0.2", "6, 1"})
  void ceilingAnchorsInOnePlaneGiveTheHeightBelowThem(double ceiling, double z) {
    Hall hall = ceiling(ceiling, "");
    Track track = Track.of(hall.site(), hall.record(Sensor.RANGE, circle(z), 60, 1)).from(20);

    for (List<Estimate> estimates : track.both()) {
      Score score = Track.score(estimates, circle(z));
      assertThat(score.rmse()).isLessThan(0.3);
      assertThat(score.coverage95()).isGreaterThan(0.8);
      double error =
          estimates.stream().mapToDouble(it -> Math.abs(it.getZ() - z)).average().orElseThrow();
      assertThat(error).isLessThan(0.6);
      assertThat(estimates).allMatch(it -> it.getZ() < ceiling && it.getCovZz() > 0);
    }
  }

  @Test
  void aTagWithNoBarometerIsOnTheFloorWhoseAnchorsItHears() {
    var features = new StringJoiner(",");
    Hall hall = ceiling(2.5, "");
    for (int a = 0; a < 8; a++) {
      Pose at = hall.anchors().get(a % 4);
      features.add(
          ("{'properties':{'kind':'anchor','id':'%s','floor':%s},"
                  + "'geometry':{'type':'Point','coordinates':[%s,%s,2.5]}}")
              .formatted((a < 4 ? "A" : "upA") + a % 4, a / 4, at.x(), at.y()));
    }
    var rows = new ArrayList<Measurement>();
    for (Measurement row : hall.record(Sensor.RANGE, circle(1), 50, 3)) {
      var heard = row.toBuilder();
      heard.getRangeBuilder().setPeer((row.getTime() < 25 ? "" : "up") + row.getRange().getPeer());
      rows.add(heard.build());
    }
    Track track = Track.of(Hall.site("", features.toString()), rows);

    track
        .between(2, 24)
        .both()
        .forEach(part -> assertThat(part).allMatch(it -> it.getFloor() == 0));
    track.from(32).both().forEach(part -> assertThat(part).allMatch(it -> it.getFloor() == 1));
    assertThat(Track.score(track.from(32).live(), circle(1)).rmse()).isLessThan(0.3);
  }
}
