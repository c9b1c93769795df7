package org.swarmloc.runtime.live;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.MessageLite;
import com.google.protobuf.Parser;
import com.google.protobuf.UnsafeByteOperations;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.zip.CRC32C;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.text.Ids;
import org.swarmloc.runtime.wire.Stored;

/** A checkpoint store's values, each with the version of its format and a checksum. */
final class VersionedStore {
  private static final Logger LOG = LoggerFactory.getLogger(VersionedStore.class);
  private static final int VERSION = 1;

  private final CheckpointStore store;
  private final Map<String, ByteString> unread;
  private final AtomicBoolean warned = new AtomicBoolean();

  VersionedStore(CheckpointStore store) {
    this.store = store;
    this.unread = new ConcurrentHashMap<>(store.loadAll());
  }

  /** The names that were in the store at the start, and have not been taken. */
  List<String> names() {
    return List.copyOf(unread.keySet());
  }

  /**
   * A value as it was at the start, once.
   *
   * @param unusable is told why, if it is damaged
   * @throws BadInputException if a later release wrote it
   */
  <T> Optional<T> take(String name, Parser<T> parser, Consumer<String> unusable) {
    ByteString bytes = unread.remove(name);
    if (bytes == null) {
      return Optional.empty();
    }
    try {
      Stored stored = Stored.parseFrom(bytes);
      if (stored.getCrc32C()
          == checksum(stored.getVersion(), stored.getBody().asReadOnlyByteBuffer())) {
        if (stored.getVersion() != VERSION) {
          throw new BadInputException(
              "checkpoint " + Ids.quote(name),
              "it is in format "
                  + stored.getVersion()
                  + ", and this release reads format "
                  + VERSION);
        }
        return Optional.of(parser.parseFrom(stored.getBody()));
      }
    } catch (InvalidProtocolBufferException e) {
      LOG.debug("{} is not protobuf", name, e);
    }
    store.delete(name);
    unusable.accept("its checkpoint is damaged");
    return Optional.empty();
  }

  /** Likewise, for a value that the server can do without. */
  <T> Optional<T> take(String name, Parser<T> parser) {
    return take(name, parser, cause -> LOG.warn("Ignoring the stored {}: {}", name, cause));
  }

  void put(String name, MessageLite value) {
    ByteString bytes = wrap(VERSION, value);
    if (bytes.size() <= CheckpointStore.MAX_BYTES) {
      store.put(name, bytes);
    } else if (!warned.getAndSet(true)) {
      LOG.warn("Checkpoints over 1 MiB, such as {}, are not stored", Ids.quote(name));
    }
  }

  void delete(String name) {
    store.delete(name);
  }

  /** A {@link Stored} message, written straight into one array. */
  static ByteString wrap(int version, MessageLite body) {
    int size = body.getSerializedSize();
    int start =
        CodedOutputStream.computeUInt32Size(Stored.VERSION_FIELD_NUMBER, version)
            + CodedOutputStream.computeUInt32Size(Stored.BODY_FIELD_NUMBER, size);
    var bytes =
        new byte
            [start + size + CodedOutputStream.computeFixed32Size(Stored.CRC32C_FIELD_NUMBER, 0)];
    CodedOutputStream out = CodedOutputStream.newInstance(bytes);
    try {
      out.writeUInt32(Stored.VERSION_FIELD_NUMBER, version);
      out.writeMessage(Stored.BODY_FIELD_NUMBER, body);
      out.writeFixed32(
          Stored.CRC32C_FIELD_NUMBER, checksum(version, ByteBuffer.wrap(bytes, start, size)));
    } catch (IOException e) {
      throw new IllegalStateException("a message is longer than it said", e);
    }
    return UnsafeByteOperations.unsafeWrap(bytes);
  }

  private static int checksum(int version, ByteBuffer body) {
    var crc = new CRC32C();
    crc.update(version);
    crc.update(body);
    return (int) crc.getValue();
  }
}
