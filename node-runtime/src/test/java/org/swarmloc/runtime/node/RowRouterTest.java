package org.swarmloc.runtime.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.swarmloc.runtime.TestRows.anchor;
import static org.swarmloc.runtime.TestRows.range;
import static org.swarmloc.runtime.TestRows.rss;
import static org.swarmloc.runtime.TestRows.site;
import static org.swarmloc.runtime.TestRows.sos;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.swarmloc.protocol.Measurement;

class RowRouterTest {
  private final RowRouter router =
      new RowRouter(
          site(
              """
              "nodes": {"ann": {"tags": {"t1": "chest", "t2": "back", "front": "chest"}},
                        "bob": {"tags": {"t3": "wrist", "front": "chest"}}},
              """,
              anchor("A", 0, 0),
              """
              {"type": "Feature", "properties": {"kind": "anchor", "id": "R"}, "geometry": null}
              """));

  private void assertRouted(Measurement sent, Measurement arrives) {
    assertThat(router.route(sent))
        .isEqualTo(new RowRoute.Direct(arrives, List.of(Address.node(arrives.getNode()))));
  }

  @Test
  void whatAReceiverHearsGoesToTheTagWhetherItHasAPositionOrNot() {
    assertRouted(rss(1, "A", "tag", -60), rss(1, "tag", "A", -60));
    assertRouted(rss(1, "R", "tag", -60), rss(1, "tag", "R", -60));
    assertRouted(rss(1, "phone", "unlisted", -60), rss(1, "phone", "unlisted", -60));
  }

  @Test
  void aTagSpeaksForItsWearer() {
    var tagged = rss(1, "ann", "A", -60).toBuilder();
    tagged.getRssBuilder().setTag("t2");

    assertRouted(rss(1, "A", "t2", -60), tagged.build());
    assertRouted(rss(1, "t2", "A", -60), tagged.build());
    assertRouted(sos(1, "t3"), sos(1, "bob"));
    assertThat(router.route(range(1, "t1", "t3", 4)))
        .isEqualTo(new RowRoute.Exchange(range(1, "ann", "bob", 4), List.of("bob")));
    assertThat(router.route(range(1, "t1", "t2", 0.3))).isInstanceOf(RowRoute.Refused.class);
  }

  @Test
  void aTagIdThatTwoPeopleUseNamesNeither() {
    assertRouted(sos(1, "front"), sos(1, "front"));
  }
}
