package org.swarmloc.estimators.wrapping;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.MessageLite;
import com.google.protobuf.Parser;
import java.util.Optional;
import java.util.function.ToIntFunction;
import org.swarmloc.protocol.BadInputException;

/**
 * The format of a wrapper's saved state: a byte that marks it, and a message.
 *
 * @param mark 0 to 7, with which no protobuf message begins; each wrapper has its own
 */
public record WrappedState<T extends MessageLite>(
    int mark, int version, Parser<T> parser, ToIntFunction<T> versionOf) {
  private static final String PLACE = "saved filter";

  public ByteString bytes(T state) {
    return ByteString.copyFrom(new byte[] {(byte) mark}).concat(state.toByteString());
  }

  /**
   * Empty if it was saved without this wrapper.
   *
   * @throws BadInputException if it is damaged, or of another version
   */
  public Optional<T> parse(ByteString saved) {
    if (saved.isEmpty() || saved.byteAt(0) != mark) {
      return Optional.empty();
    }
    T state;
    try {
      state = parser.parseFrom(saved.substring(1));
    } catch (InvalidProtocolBufferException e) {
      throw new BadInputException(PLACE, "damaged", e);
    }
    int found = versionOf.applyAsInt(state);
    if (found != version) {
      throw new BadInputException(
          PLACE, "format version " + found + ", but this release reads " + version);
    }
    return Optional.of(state);
  }
}
