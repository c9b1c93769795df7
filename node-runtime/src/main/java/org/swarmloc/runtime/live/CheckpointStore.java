package org.swarmloc.runtime.live;

import com.google.protobuf.ByteString;
import java.util.Map;

/** Where a member keeps what must outlast its process. Writes must not block. Thread-safe. */
public interface CheckpointStore {
  /** No larger value is put. */
  int MAX_BYTES = 1 << 20;

  /** Keeps nothing. */
  CheckpointStore NONE =
      new CheckpointStore() {
        @Override
        public void put(String name, ByteString value) {}

        @Override
        public void delete(String name) {}

        @Override
        public Map<String, ByteString> loadAll() {
          return Map.of();
        }
      };

  /** Replaces any value of that name. */
  void put(String name, ByteString value);

  void delete(String name);

  /** Called once, at the start. */
  Map<String, ByteString> loadAll();
}
