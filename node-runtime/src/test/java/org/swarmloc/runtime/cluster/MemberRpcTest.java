package org.swarmloc.runtime.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.swarmloc.runtime.wire.Piece;

class MemberRpcTest {
  private static final ByteString KILOBYTE = ByteString.copyFrom(new byte[1000]);

  private final ManualTiming ofAsker = new ManualTiming();
  private final ManualTiming ofServer = new ManualTiming();
  private final MemberRpc asker =
      new MemberRpc(() -> new ClusterView("a", List.of(), false), this::toServer, ofAsker, 1, 2000);
  private final MemberRpc server =
      new MemberRpc(
          () -> new ClusterView("b", List.of(), false),
          (to, piece) -> asker.receive("b", piece),
          ofServer,
          1,
          2000);
  private boolean cut;

  private void toServer(String unused, Piece piece) {
    if (!cut) {
      server.receive("a", piece);
    }
  }

  private CompletableFuture<MemberReplies> ask() {
    return asker.ask("b", "echo", KILOBYTE, Duration.ofDays(1)).toCompletableFuture();
  }

  @Test
  void aMemberThatIsFullRefusesAtOnceAndLaterCatchesUp() {
    server.serve("echo", (from, message) -> CompletableFuture.completedFuture(message));
    List<CompletableFuture<MemberReplies>> asked = List.of(ask(), ask(), ask());
    ofAsker.runHandlers();

    assertThat(asked.get(2)).isCompletedWithValueMatching(it -> it.missing().equals(List.of("b")));
    assertThat(server.takeMissed()).containsExactly("a");
    ofServer.runHandlers();
    ofAsker.runHandlers();
    assertThat(asked.get(1)).isCompletedWithValueMatching(it -> it.missing().isEmpty());
  }

  @Test
  void aMessageThatIsLostShowsWhenTheNextComes() {
    asker.tell("b", "news", ByteString.EMPTY);
    asker.tell("b", "news", ByteString.EMPTY);
    assertThat(server.takeMissed()).isEmpty();

    cut = true;
    asker.tell("b", "news", ByteString.EMPTY);
    cut = false;
    asker.tell("b", "news", ByteString.EMPTY);

    assertThat(server.takeMissed()).containsExactly("a");
  }
}
