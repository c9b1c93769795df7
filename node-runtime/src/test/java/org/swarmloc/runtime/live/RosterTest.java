package org.swarmloc.runtime.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.swarmloc.runtime.wire.NodeStatus.Presence;

class RosterTest {
  /** The first is where its rows came in, and the second a member that only hears of it. */
  @ParameterizedTest
  @ValueSource(doubles = {10.1, 7})
  void aNodeThatIsReportedSilentStillGivesWayBeforeThoseThatAreHeard(double named) {
    List<String> evicted = new ArrayList<>();
    var full = new Roster(2, 2, node -> false, evicted::add);
    full.admit(List.of("silent"), Roster.Rank.ORDINARY, named);
    full.admit(List.of("heard"), Roster.Rank.ORDINARY, 125);

    full.enrol("silent", 10, Presence.SILENT);

    assertThat(full.admit(List.of("new"), Roster.Rank.ORDINARY, 131)).isTrue();
    assertThat(evicted).containsExactly("silent");
  }
}
