package org.swarmloc.runtime.cluster;

import com.google.protobuf.ByteString;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** The members of a server that is in no cluster: itself. */
public record Solitude(String self, Supplier<Member.Load> load) implements Members {
  @Override
  public ClusterView view() {
    return new ClusterView(self, List.of(new Member(self, Member.Status.UP, load.get())), false);
  }

  @Override
  public void serve(String topic, Handler handler) {}

  @Override
  public void tellAll(String topic, ByteString message) {}

  @Override
  public CompletionStage<Replies> ask(
      String member, String topic, ByteString message, Duration timeout) {
    return CompletableFuture.completedFuture(new Replies(Map.of(), List.of(member)));
  }

  @Override
  public CompletionStage<Replies> askAll(String topic, ByteString message, Duration timeout) {
    return CompletableFuture.completedFuture(new Replies(Map.of(), List.of()));
  }

  @Override
  public void onMeeting(Consumer<String> listener) {}
}
