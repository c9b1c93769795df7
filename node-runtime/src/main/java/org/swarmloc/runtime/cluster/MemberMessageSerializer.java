package org.swarmloc.runtime.cluster;

import com.google.protobuf.InvalidProtocolBufferException;
import java.io.NotSerializableException;
import org.apache.pekko.serialization.SerializerWithStringManifest;
import org.swarmloc.runtime.wire.MemberMessage;

/** Puts members' messages on the wire as protobuf. Pekko makes it, from {@code member.conf}. */
public final class MemberMessageSerializer extends SerializerWithStringManifest {
  /** Next to that of the entities' mail. */
  private static final int IDENTIFIER = 0x53774c64;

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
    return ((MemberMessage) message).toByteArray();
  }

  @Override
  public Object fromBinary(byte[] bytes, String manifest) throws NotSerializableException {
    if (!manifest.equals(MANIFEST)) {
      throw new NotSerializableException(
          "a message of format " + manifest + "; this release reads format " + MANIFEST);
    }
    try {
      return MemberMessage.parseFrom(bytes);
    } catch (InvalidProtocolBufferException e) {
      throw new NotSerializableException("a damaged message: " + e.getMessage());
    }
  }
}
