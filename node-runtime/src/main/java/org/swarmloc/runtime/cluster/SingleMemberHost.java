package org.swarmloc.runtime.cluster;

import com.google.protobuf.ByteString;
import com.typesafe.config.Config;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import org.swarmloc.runtime.entity.Swarm;
import org.swarmloc.runtime.wire.Envelope;

/** Hosts the actors of a server that is in no cluster, and so is the only member. */
public final class SingleMemberHost implements ActorHost, Members {
  private final HostedSwarm hosted;
  private final Swarm swarm;

  public SingleMemberHost(HostedSwarm hosted, Config pekko) {
    this.hosted = hosted;
    this.swarm = new Swarm(hosted, pekko);
  }

  @Override
  public void send(Envelope mail) {
    swarm.send(mail);
  }

  @Override
  public Members members() {
    return this;
  }

  @Override
  public CompletionStage<?> whenUp() {
    return swarm.whenUp();
  }

  @Override
  public boolean isRunning() {
    return swarm.isRunning();
  }

  @Override
  public void close() {
    swarm.close();
    hosted.evicted(!swarm.isRunning());
  }

  @Override
  public ClusterView view() {
    String self = MemberSystem.nameOf(swarm.system().address());
    return new ClusterView(self, List.of(new Member(self, Member.Status.UP, hosted.load())), false);
  }

  @Override
  public void serve(String topic, Handler handler) {}

  @Override
  public void tellAll(String topic, ByteString message) {}

  @Override
  public CompletionStage<MemberReplies> ask(
      String member, String topic, ByteString message, Duration timeout) {
    return CompletableFuture.completedFuture(new MemberReplies(Map.of(), List.of(member)));
  }

  @Override
  public CompletionStage<MemberReplies> askAll(String topic, ByteString message, Duration timeout) {
    return CompletableFuture.completedFuture(new MemberReplies(Map.of(), List.of()));
  }

  @Override
  public void onMeeting(Consumer<String> listener) {}
}
