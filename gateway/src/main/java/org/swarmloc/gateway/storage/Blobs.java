package org.swarmloc.gateway.storage;

import com.google.protobuf.ByteString;
import java.util.Map;
import java.util.Optional;

/** A shelf of small values by name, such as each node's checkpoint. They never expire. */
public interface Blobs {
  /** Room for a filter with several thousand particles. */
  int MAX_BYTES = 1 << 20;

  /**
   * Queues a value. It replaces one of the same name, even if that is still queued.
   *
   * @throws IllegalArgumentException if it is longer than {@link #MAX_BYTES}
   */
  void put(String name, ByteString value);

  /** Queues the removal of a value. */
  void delete(String name);

  /** The whole shelf, as it will be once the queue is written. */
  Map<String, ByteString> loadAll();

  /** One value, likewise. */
  Optional<ByteString> load(String name);
}
