package org.swarmloc.runtime.cluster;

import java.nio.ByteBuffer;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.ActorSelectionMessage;
import org.apache.pekko.actor.ExtendedActorSystem;
import org.apache.pekko.actor.NoSerializationVerificationNeeded;
import org.apache.pekko.remote.artery.RemoteInstrument;
import org.swarmloc.runtime.wire.MemberMessage;

/**
 * Passes on the probes that come in. Two sides that have downed each other are in quarantine, where
 * Pekko delivers nothing. That keeps their shards apart, but their probes must get through for them
 * to meet again, and an instrument is shown every message. Pekko makes it, from {@code
 * member.conf}.
 */
public final class ProbeInstrument extends RemoteInstrument {
  /** Pekko keeps 0 to 7 for itself. */
  private static final byte IDENTIFIER = 8;

  /** Published on the system's event stream. */
  record Received(MemberMessage probe) implements NoSerializationVerificationNeeded {}

  private final ExtendedActorSystem system;

  public ProbeInstrument(ExtendedActorSystem system) {
    this.system = system;
  }

  @Override
  public byte identifier() {
    return IDENTIFIER;
  }

  @Override
  public void remoteMessageReceived(
      ActorRef to, Object message, ActorRef from, int size, long time) {
    if (message instanceof MemberMessage sent && sent.hasProbe()) {
      system.eventStream().publish(new Received(sent));
    } else if (message instanceof ActorSelectionMessage selection) {
      remoteMessageReceived(to, selection.msg(), from, size, time);
    }
  }

  @Override
  public void remoteMessageSent(ActorRef to, Object message, ActorRef from, int size, long time) {}

  @Override
  public void remoteWriteMetadata(ActorRef to, Object message, ActorRef from, ByteBuffer buffer) {}

  @Override
  public void remoteReadMetadata(ActorRef to, Object message, ActorRef from, ByteBuffer buffer) {}
}
