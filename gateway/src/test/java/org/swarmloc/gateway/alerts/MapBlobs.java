package org.swarmloc.gateway.alerts;

import com.google.protobuf.ByteString;
import java.util.Map;
import java.util.Optional;
import org.swarmloc.gateway.storage.Blobs;

/** A shelf in memory. */
record MapBlobs(Map<String, ByteString> values) implements Blobs {
  @Override
  public void put(String name, ByteString value) {
    values.put(name, value);
  }

  @Override
  public void delete(String name) {
    values.remove(name);
  }

  @Override
  public Map<String, ByteString> loadAll() {
    return Map.copyOf(values);
  }

  @Override
  public Optional<ByteString> load(String name) {
    return Optional.ofNullable(values.get(name));
  }
}
