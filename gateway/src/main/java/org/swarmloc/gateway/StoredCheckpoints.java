package org.swarmloc.gateway;

import com.google.protobuf.ByteString;
import java.util.Map;
import org.swarmloc.gateway.storage.Blobs;
import org.swarmloc.runtime.live.CheckpointStore;

/** Keeps the swarm's checkpoints on a shelf of the server's storage. */
record StoredCheckpoints(Blobs shelf) implements CheckpointStore {
  @Override
  public void put(String name, ByteString value) {
    shelf.put(name, value);
  }

  @Override
  public void delete(String name) {
    shelf.delete(name);
  }

  @Override
  public Map<String, ByteString> loadAll() {
    return shelf.loadAll();
  }
}
