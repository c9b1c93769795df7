package org.swarmloc.runtime.cluster;

import java.util.concurrent.CompletionStage;
import org.swarmloc.runtime.wire.Envelope;

/** Hosts a server's actors: alone, or as a member of a cluster. Thread-safe. */
public interface ActorHost extends AutoCloseable {
  /** Delivers at most once, to whichever member has the entity. */
  void send(Envelope mail);

  /** Counts rows that this member has taken in, which draw their entity to it. */
  default void countHeard(Envelope rows) {}

  Members members();

  /** Completes when this member is first up. */
  CompletionStage<?> whenUp();

  /** False once it has stopped for good. */
  boolean isRunning();

  /** Hands the entities to the other members, if there are any, and stops the actors. */
  @Override
  void close();
}
