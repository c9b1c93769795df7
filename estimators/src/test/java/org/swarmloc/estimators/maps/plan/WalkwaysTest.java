package org.swarmloc.estimators.maps.plan;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.swarmloc.estimators.site.Site;

class WalkwaysTest {
  private static final Walkways PLAN =
      Walkways.of(
          Site.parse(
              "plan",
              """
              {"type": "FeatureCollection", "units": "m", "features": [
               {"type": "Feature", "properties": {"kind": "floor"}, "geometry":
                {"type": "Polygon", "coordinates": [[[0,0],[20,0],[20,10],[0,10],[0,0]]]}},
               {"type": "Feature", "properties": {"kind": "obstacle"}, "geometry":
                {"type": "Polygon", "coordinates": [[[2,5],[5,2],[8,5],[5,8],[2,5]]]}},
               {"type": "Feature", "properties": {"kind": "wall"}, "geometry":
                {"type": "LineString", "coordinates": [[10,0],[10,10]]}},
               {"type": "Feature", "properties": {"kind": "door"}, "geometry":
                {"type": "LineString", "coordinates": [[10.1,4],[10.1,5]]}},
               {"type": "Feature", "properties": {"kind": "stairs", "floors": [0, 2]}, "geometry":
                {"type": "Polygon", "coordinates": [[[18,0],[20,0],[20,3],[18,3],[18,0]]]}}]}
              """));

  @Test
  void theOpenAreaIsTheOutlineLessTheObstacles() {
    var random = new SplittableRandom(1);
    for (int i = 0; i < 20_000; i++) {
      double x = random.nextDouble(-2, 22);
      double y = random.nextDouble(-2, 12);
      boolean open = x > 0 && x < 20 && y > 0 && y < 10 && Math.abs(x - 5) + Math.abs(y - 5) > 3;
      assertThat(PLAN.on(0).walkable(x, y)).isEqualTo(open);
    }
  }

  @Test
  void aWallIsPassedOnlyAtItsDoor() {
    assertThat(PLAN.on(0).allows(9, 4.5, 11, 4.5)).isTrue();
    assertThat(PLAN.on(0).allows(9, 5.1, 11, 5.1)).isFalse();
    assertThat(PLAN.on(2).allows(9, 5.1, 11, 5.1)).isTrue();
  }

  @Test
  void aMoveMayNotJumpAnObstacleOrLeaveTheFloor() {
    assertThat(PLAN.on(0).allows(1, 4, 9, 4)).isFalse();
    assertThat(PLAN.on(0).allows(1, 1, 9, 1)).isTrue();
    assertThat(PLAN.on(0).allows(1, 1, -50, 1)).isFalse();
  }

  @Test
  void stairsJoinTheFloorsThatTheyList() {
    assertThat(PLAN.floors()).containsExactly(0, 2);
    assertThat(PLAN.on(2).leadsTo(0, 19, 1)).isTrue();
    assertThat(PLAN.on(0).leadsTo(1, 19, 1)).isFalse();
    assertThat(PLAN.on(0).leadsTo(2, 17, 1)).isFalse();
  }

  @Test
  void anEmptySiteIsOpenEverywhere() {
    Walkways none = Walkways.of(Site.empty());
    assertThat(none.constrains()).isFalse();
    assertThat(none.on(0).walkable(3, 4) && none.on(0).allows(-1, -1, 3, 4)).isTrue();
  }
}
