package org.swarmloc.runtime.entity;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.swarmloc.runtime.node.Address;
import org.swarmloc.runtime.wire.Notice;

/** What runs a swarm, as its entities on this member see it. Called from many threads at once. */
public interface EntityHost {
  /** Completes when the host has all that it needs for the entity's stage. */
  default CompletionStage<?> prepare(Address entity) {
    return CompletableFuture.completedFuture(true);
  }

  /** The stage for an entity that starts. */
  Stage stageFor(Address entity);

  /** One entity's notices come in order. While this runs, that entity does nothing else. */
  void accept(Notice notice);

  /** With this much mail waiting at an entity, more from other entities is dropped. */
  int mailLimit();

  /** The entity has given its last notice here. It may start elsewhere once this completes. */
  default CompletionStage<?> release(Address entity) {
    return CompletableFuture.completedFuture(true);
  }
}
