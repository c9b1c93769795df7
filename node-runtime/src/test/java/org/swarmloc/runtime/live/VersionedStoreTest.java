package org.swarmloc.runtime.live;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import java.util.ArrayList;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.swarmloc.protocol.Fuzzer;
import org.swarmloc.protocol.Measurement;

class VersionedStoreTest {
  private record Holding(ByteString value) implements CheckpointStore {
    @Override
    public Map<String, ByteString> loadAll() {
      return Map.of("a", value);
    }

    @Override
    public void put(String name, ByteString value) {}

    @Override
    public void delete(String name) {}
  }

  @Test
  void aSpoiltValueComesBackRightOrIsReported() {
    Measurement value = Measurement.newBuilder().setTime(12.5).setNode("a node").build();
    Fuzzer.standard()
        .bytes(
            VersionedStore.wrap(1, value).toByteArray(),
            bytes -> {
              var outcomes = new ArrayList<Object>();
              new VersionedStore(new Holding(ByteString.copyFrom(bytes)))
                  .take("a", Measurement.parser(), outcomes::add)
                  .ifPresent(outcomes::add);
              assertThat(outcomes).singleElement().isIn(value, "its checkpoint is damaged");
            });
  }
}
