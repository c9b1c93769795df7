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

/** The seat of a server that is in no cluster, and so is the only member. */
public final class Solitude implements Seat, Members {
  private final Tenant tenant;
  private final Swarm swarm;

  public Solitude(Tenant tenant, Config pekko) {
    this.tenant = tenant;
    this.swarm = new Swarm(tenant, pekko);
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
    tenant.evicted(!swarm.isRunning());
  }

  @Override
  public ClusterView view() {
    String self = Term.nameOf(swarm.system().address());
    return new ClusterView(self, List.of(new Member(self, Member.Status.UP, tenant.load())), false);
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
