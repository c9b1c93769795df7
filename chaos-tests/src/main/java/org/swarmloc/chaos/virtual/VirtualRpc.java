package org.swarmloc.chaos.virtual;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.ByteString;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.swarmloc.runtime.cluster.ClusterView;
import org.swarmloc.runtime.cluster.Member;
import org.swarmloc.runtime.cluster.Members;
import org.swarmloc.runtime.cluster.Replies;

/** One member's messages to the others, over the simulated network. */
final class VirtualRpc implements Members {
  private final VirtualProcess self;
  private final VirtualNetwork network;
  private final Map<String, Handler> handlers = new HashMap<>();
  private final List<Consumer<String>> meetings = new ArrayList<>();

  VirtualRpc(VirtualProcess self, VirtualNetwork network) {
    this.self = self;
    this.network = network;
  }

  @Override
  public ClusterView view() {
    List<Member> members =
        Stream.concat(Stream.of(self), self.company().stream())
            .map(it -> new Member(name(it), Member.Status.UP, Member.Load.NONE))
            .toList();
    return new ClusterView(name(self), members, false);
  }

  @Override
  public void serve(String topic, Handler handler) {
    handlers.put(topic, handler);
  }

  @Override
  public void tellAll(String topic, ByteString message) {
    self.company().forEach(other -> send(other, topic, message, answer -> {}));
  }

  @Override
  public CompletionStage<Replies> ask(
      String member, String topic, ByteString message, Duration timeout) {
    return gather(List.of(member), topic, message, timeout);
  }

  @Override
  public CompletionStage<Replies> askAll(String topic, ByteString message, Duration timeout) {
    return gather(self.company().stream().map(VirtualRpc::name).toList(), topic, message, timeout);
  }

  @Override
  public void onMeeting(Consumer<String> listener) {
    meetings.add(listener);
  }

  void meet(VirtualProcess other) {
    meetings.forEach(listener -> listener.accept(name(other)));
  }

  private CompletionStage<Replies> gather(
      List<String> names, String topic, ByteString message, Duration timeout) {
    var replies = new CompletableFuture<Replies>();
    Map<String, ByteString> answers = new HashMap<>();
    Runnable finish =
        () ->
            replies.complete(
                new Replies(
                    answers, names.stream().filter(it -> !answers.containsKey(it)).toList()));
    for (VirtualProcess other : self.company()) {
      if (names.contains(name(other))) {
        Consumer<ByteString> note =
            answer -> {
              answers.put(name(other), answer);
              if (answers.size() == names.size()) {
                finish.run();
              }
            };
        send(
            other,
            topic,
            message,
            answer -> network.stream(other, self, answer, () -> note.accept(answer)));
      }
    }
    self.after(names.isEmpty() ? 0 : timeout.toMillis() / 1e3, finish);
    return replies;
  }

  private void send(
      VirtualProcess to, String topic, ByteString message, Consumer<ByteString> answer) {
    network.stream(
        self,
        to,
        message,
        () -> {
          Handler handler = requireNonNull(to.members().handlers.get(topic));
          answer.accept(handler.handle(name(self), message).toCompletableFuture().join());
        });
  }

  private static String name(VirtualProcess member) {
    return "member-" + member.number();
  }
}
