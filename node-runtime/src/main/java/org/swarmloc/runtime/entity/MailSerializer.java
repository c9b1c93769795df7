package org.swarmloc.runtime.entity;

import com.google.protobuf.InvalidProtocolBufferException;
import java.io.NotSerializableException;
import org.apache.pekko.serialization.SerializerWithStringManifest;
import org.swarmloc.runtime.wire.Envelope;

/** Puts entities' mail on the wire as protobuf. Pekko makes it, from {@code swarm.conf}. */
public final class MailSerializer extends SerializerWithStringManifest {
  /** Any number that no other serializer has; Pekko keeps 0 to 40 for itself. */
  private static final int IDENTIFIER = 0x53774c63;

  /** The version of the format. */
  private static final String MANIFEST = "1";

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
    return ((Command.Deliver) message).mail().toByteArray();
  }

  @Override
  public Object fromBinary(byte[] bytes, String manifest) throws NotSerializableException {
    if (!manifest.equals(MANIFEST)) {
      throw new NotSerializableException(
          "mail of format " + manifest + "; this release reads format " + MANIFEST);
    }
    try {
      return new Command.Deliver(Envelope.parseFrom(bytes));
    } catch (InvalidProtocolBufferException e) {
      throw new NotSerializableException("damaged mail: " + e.getMessage());
    }
  }
}
