package org.swarmloc.runtime.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.swarmloc.runtime.TestRows.fix;
import static org.swarmloc.runtime.TestRows.range;
import static org.swarmloc.runtime.live.TestMember.await;

import com.google.protobuf.ByteString;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.runtime.TestRows;
import org.swarmloc.runtime.wire.Checkpoint;

/** What a lone server keeps in its store. */
@Timeout(120)
class RestartTest {
  private final TestMember server = new TestMember(LiveSettings.DEFAULTS);

  @AfterEach
  void stop() {
    server.close();
  }

  @Test
  void nodesAndOffsetsAreRememberedAndADamagedCheckpointIsReported() {
    server.start().submit(fix(0, "a", 1, 0), fix(0, "b", 2, 0), range(0, "A", "B", 10.4));
    await("the anchor learns", () -> server.anchors.containsKey("A"));
    server.submit(TestRows.odometry(0, "a", 2));
    server.close();
    long life = server.status("a").getLife();
    byte[] bytes = server.disk.get("node/b").toByteArray();
    bytes[bytes.length / 2] ^= 1;
    server.disk.put("node/b", ByteString.copyFrom(bytes));

    server.start();
    await("the node is back with no row", () -> server.status("a").getEstimate().getX() == 3);
    assertThat(server.status("a").getLife()).isNotEqualTo(life);
    assertThat(server.failures).containsOnly(Map.entry("b", "its checkpoint is damaged"));
    server.submit(fix(0, "b", 9, 0), range(0, "b", "A", 9));
    await("the other starts afresh", () -> server.status("b").getAnchorsCount() == 1);
    assertThat(server.status("b").getEstimate().getCovXy())
        .as("the offset that it was told")
        .isBetween(0.1, 0.3);
  }

  @Test
  void aLaterFormatIsRefusedByNameAndKept() {
    server.disk.put("node/a", VersionedStore.wrap(2, Checkpoint.getDefaultInstance()));
    assertThatThrownBy(server::start)
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("format 2");
    assertThat(server.disk).containsKey("node/a");
  }

  @Test
  void aSiteRanksByItsLastChangeOverRestarts() {
    Site drawn = TestRows.site("", TestRows.anchor("D", 1, 1));
    var edited = new SiteStamp(new VersionedStore(server), TestRows.SITE, 100);
    edited.change(drawn, 200);
    var joiner = new SiteStamp(new VersionedStore(CheckpointStore.NONE), TestRows.SITE, 300);
    var blank = new SiteStamp(new VersionedStore(CheckpointStore.NONE), Site.empty(), 50);
    blank.tie(Site.empty().tiedTo(50, 8), 400);

    assertThat(joiner.yieldsTo(edited.current())).isTrue();
    assertThat(blank.yieldsTo(joiner.current())).isTrue();
    assertThat(new SiteStamp(new VersionedStore(server), drawn, 500).current())
        .isEqualTo(edited.current());
    Site newFile = TestRows.site("", TestRows.anchor("E", 1, 1));
    assertThat(edited.yieldsTo(new SiteStamp(new VersionedStore(server), newFile, 600).current()))
        .isTrue();
  }
}
