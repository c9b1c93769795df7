package org.swarmloc.runtime.cluster;

import com.google.protobuf.InvalidProtocolBufferException;
import java.io.NotSerializableException;
import org.apache.pekko.actor.ExtendedActorSystem;
import org.apache.pekko.actor.NoSerializationVerificationNeeded;
import org.apache.pekko.serialization.SerializerWithStringManifest;
import org.swarmloc.runtime.wire.MemberMessage;

/**
 * Puts members' messages on the wire as protobuf. Pekko makes it, from {@code member.conf}.
 *
 * <p>Two sides that have downed each other are in quarantine: Pekko decodes what the other sends,
 * and then drops it. That keeps their shards apart, but their probes must get through for them to
 * meet again. So a probe is passed on from here, as it is decoded.
 */
public final class MemberMessageSerializer extends SerializerWithStringManifest {
  /** Next to that of the entities' mail. */
  private static final int IDENTIFIER = 0x53774c64;

  /** The version of the format. */
  private static final String MANIFEST = "1";

  /** Published on the system's event stream. */
  record Overheard(MemberMessage probe) implements NoSerializationVerificationNeeded {}

  private final ExtendedActorSystem system;

  public MemberMessageSerializer(ExtendedActorSystem system) {
    this.system = system;
  }

  @Override
  public int identifier() {
    return IDENTIFIER;
  }

  @Override
  public String manifest(Object message) {
    return MANIFEST;
  }

  @Override
  public byte[] toBinary(Object message) {
    return ((MemberMessage) message).toByteArray();
  }

  @Override
  public Object fromBinary(byte[] bytes, String manifest) throws NotSerializableException {
    if (!manifest.equals(MANIFEST)) {
      throw new NotSerializableException(
          "a message of format " + manifest + "; this release reads format " + MANIFEST);
    }
    try {
      MemberMessage message = MemberMessage.parseFrom(bytes);
      if (message.hasProbe()) {
        system.eventStream().publish(new Overheard(message));
      }
      return message;
    } catch (InvalidProtocolBufferException e) {
      throw new NotSerializableException("a damaged message: " + e.getMessage());
    }
  }
}
