package org.swarmloc.runtime.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.Deque;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.swarmloc.estimators.maps.radio.PlanMaps;
import org.swarmloc.estimators.maps.radio.SignalModel;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.runtime.TestRows;

class BackgroundMapsTest {
  private static final String WALL =
      """
      {"type": "Feature", "properties": {"kind": "wall"},
       "geometry": {"type": "LineString", "coordinates": [[2, -3], [2, 3]]}}
      """;

  private final Deque<Runnable> builds = new ArrayDeque<>();
  private final Site site = site("", 0);
  private final BackgroundMaps maps = new BackgroundMaps(site, builds::add);

  private static Site site(String members, double anchorX) {
    return TestRows.site(members, TestRows.anchor("A", anchorX, 0), WALL);
  }

  private SignalModel built(Site of) {
    PlanMaps.of(of, 1);
    builds.remove().run();
    return PlanMaps.of(of, 1).orElseThrow();
  }

  @AfterEach
  void close() {
    maps.close();
  }

  @Test
  void nobodyWaitsForAMapAndItIsBuiltOnce() {
    assertThat(PlanMaps.of(site, 1)).isEmpty();
    assertThat(PlanMaps.of(site, 1.1)).isEmpty();
    assertThat(builds).hasSize(1);

    assertThat(built(site).sources()).containsExactly("A");
    assertThat(PlanMaps.isWorthWaitingFor(site, 1)).isFalse();
    assertThat(builds).isEmpty();
  }

  @Test
  void onlyAChangeToThePlanBuildsItAgainAndTheOldOneServesMeanwhile() {
    SignalModel first = built(site);
    Site renamed = site("\"nodes\": {\"ann\": {}},", 0);
    maps.changeSite(renamed);
    assertThat(PlanMaps.of(renamed, 1)).containsSame(first);
    assertThat(builds).isEmpty();

    Site moved = site("", 5);
    maps.changeSite(moved);
    assertThat(PlanMaps.of(moved, 1)).containsSame(first);
    assertThat(built(moved)).isNotSameAs(first);
  }

  @Test
  void afterwardsTheSiteIsFitForAReplayAgain() {
    maps.close();

    assertThat(PlanMaps.of(site, 1)).isPresent();
    assertThat(builds).isEmpty();
  }
}
