package org.swarmloc.runtime.entity;

import org.apache.pekko.actor.NoSerializationVerificationNeeded;
import org.swarmloc.runtime.wire.Envelope;

/** The messages of an entity's actor. */
sealed interface Command {
  /** The only one that can cross between members. */
  record Deliver(Envelope mail) implements Command {}

  enum Control implements Command, NoSerializationVerificationNeeded {
    /** From the shard, which is moving or was asked to stop the entity. */
    HAND_OVER,
    /** The host has put the entity's state where its next owner will find it. */
    RELEASED
  }
}
