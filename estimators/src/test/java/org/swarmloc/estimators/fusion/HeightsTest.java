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
import org.swarmloc.estimators.site.Site;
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

  @ParameterizedTest
  @CsvSource({"0, 1.8", "1, 2.5"})
  void aDeclaredHeightThatIsFarTooLowIsOverruled(double declared, double z) {
    Hall hall = ceiling(3, "'height':" + declared);
    Estimate last = Track.of(hall.site(), hall.record(Sensor.RANGE, circle(z), 90, 2)).last();

    assertThat(Math.abs(last.getZ() - z)).isLessThan(Math.abs(declared - z) / 2);
  }

  @Test
  void onceStartedTwoAnchorsAtTheEndsOfACorridorGiveThePlaceAlongIt() {
    var hall =
        new Hall(
            List.of(new Pose(0, 0, 2.5, 0), new Pose(30, 0, 2.5, 0)), "'kind':'person','height':1");
    String outline =
        "{\"type\":\"Feature\",\"properties\":{\"kind\":\"floor\"},\"geometry\":{\"type\":\"Polygon\",\"coordinates\":[[[0,-1],[30,-1],[30,1],[0,1],[0,-1]]]}},";
    Site site =
        Site.parse(
            "site", hall.site().geoJson().replaceFirst("\"features\"\\s*:\\s*\\[", "$0" + outline));
    DoubleFunction<Pose> path = time -> new Pose(15 + 12 * Math.sin(time / 12), 0.8, 1, 0);
    Track track = Track.of(site, hall.record(Sensor.RANGE, path, 90, 0.5, 0.05, 4)).from(20);

    for (List<Estimate> estimates : track.both()) {
      assertThat(estimates)
          .allMatch(
              it -> Math.abs(it.getX() - path.apply(it.getTime()).x()) < 0.4 && it.getCovYy() < 3);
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
