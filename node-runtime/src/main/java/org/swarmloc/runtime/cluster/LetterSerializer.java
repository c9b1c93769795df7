package org.swarmloc.runtime.cluster;

import com.google.protobuf.InvalidProtocolBufferException;
import java.io.NotSerializableException;
import org.apache.pekko.actor.ExtendedActorSystem;
import org.apache.pekko.actor.NoSerializationVerificationNeeded;
import org.apache.pekko.serialization.SerializerWithStringManifest;
import org.swarmloc.runtime.wire.Letter;

/**
 * Puts members' letters on the wire as protobuf. Pekko makes it, from {@code member.conf}.
 *
 * <p>Two sides that have downed each other are in quarantine: Pekko decodes what the other sends,
 * and then drops it. That keeps their shards apart, but their hails must get through for them to
 * meet again. So a hail is passed on from here, as it is decoded.
 */
public final class LetterSerializer extends SerializerWithStringManifest {
  /** Next to that of the entities' mail. */
  private static final int IDENTIFIER = 0x53774c64;

  /** The version of the format. */
  private static final String MANIFEST = "1";

  /** Published on the system's event stream. */
  record Overheard(Letter hail) implements NoSerializationVerificationNeeded {}

  private final ExtendedActorSystem system;

  public LetterSerializer(ExtendedActorSystem system) {
    this.system = system;
  }

  @Override
  public int identifier() {
    return IDENTIFIER;
  }

  @Override
  public String manifest(Object letter) {
    return MANIFEST;
  }

  @Override
  public byte[] toBinary(Object letter) {
    return ((Letter) letter).toByteArray();
  }

  @Override
  public Object fromBinary(byte[] bytes, String manifest) throws NotSerializableException {
    if (!manifest.equals(MANIFEST)) {
      throw new NotSerializableException(
          "a letter of format " + manifest + "; this release reads format " + MANIFEST);
    }
    try {
      Letter letter = Letter.parseFrom(bytes);
      if (letter.hasHail()) {
        system.eventStream().publish(new Overheard(letter));
      }
      return letter;
    } catch (InvalidProtocolBufferException e) {
      throw new NotSerializableException("a damaged letter: " + e.getMessage());
    }
  }
}
