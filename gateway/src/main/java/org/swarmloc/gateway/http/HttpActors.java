package org.swarmloc.gateway.http;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.javadsl.Behaviors;

/**
 * The actor system that moves bytes on sockets. It is not the swarm's: on those threads, each step
 * of an SOS or a heartbeat would wait behind every filter that has work.
 */
public record HttpActors(ActorSystem<Void> system) implements AutoCloseable {
  public static HttpActors start() {
    Config own = ConfigFactory.parseResources(HttpActors.class, "http.conf");
    Config config = ConfigFactory.load(HttpActors.class.getClassLoader(), own);
    return new HttpActors(ActorSystem.create(Behaviors.empty(), "swarmloc-http", config));
  }

  @Override
  public void close() {
    system.terminate();
    system.getWhenTerminated().toCompletableFuture().join();
  }
}
