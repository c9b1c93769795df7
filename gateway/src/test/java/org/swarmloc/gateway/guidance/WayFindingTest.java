package org.swarmloc.gateway.guidance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.gateway.SiteSketch;

class WayFindingTest {
  @Test
  void aPlannedRouteGoesThroughTheDoorAndUpTheStairs() {
    Site site =
        SiteSketch.site(
            "",
            SiteSketch.box("'kind':'floor'", 0, 0, 20, 10),
            SiteSketch.box("'kind':'floor','floor':1", 0, 0, 20, 10),
            SiteSketch.line("'kind':'wall'", 10, 0, 10, 10),
            SiteSketch.line("'kind':'door'", 10, 8.6, 10, 9.3),
            SiteSketch.box("'kind':'stairs','floors':[0,1]", 17, 0, 20, 3));

    List<Waypoint> route = PlanRoutes.find(site, new Waypoint(2, 1, 0), new Waypoint(2, 1, 1));

    assertThat(route).startsWith(new Waypoint(2, 1, 0)).endsWith(new Waypoint(2, 1, 1));
    assertThat(route).anyMatch(it -> it.floor() == 0 && Math.hypot(it.x() - 10, it.y() - 9) < 1);
    Waypoint landing = route.stream().filter(it -> it.floor() == 1).findFirst().orElseThrow();
    assertThat(landing.x()).isGreaterThanOrEqualTo(17);
    assertThat(landing.y()).isLessThanOrEqualTo(3);
  }

  @Test
  void withNoPlanARouteJoinsTheTracksOfTwoWalkersAndTakesNoShortCut() {
    var ways = new WalkedWays();
    for (int t = 0; t <= 20; t++) {
      ways.add(SiteSketch.at("east", t, t, 0, 0.5).build());
      ways.add(SiteSketch.at("north", t, 20.8, t, 0.5).setFloor(t > 10 ? 1 : 0).build());
    }
    ways.add(SiteSketch.at("east", 21, 20, 40, 0.5).build());

    List<Waypoint> route = ways.find(new Waypoint(0, 0, 0), new Waypoint(21, 20, 1));

    assertThat(PlanRoutes.length(route)).isCloseTo(21 + 20 + 8, within(2.0));
    assertThat(route).anyMatch(it -> it.x() >= 19 && it.y() <= 2);
    assertThat(ways.find(new Waypoint(0, 0, 0), new Waypoint(20, 40, 0)))
        .as("a jump is no way")
        .isEmpty();
  }
}
