package org.swarmloc.devices.mqtt;

import static org.assertj.core.api.Assertions.assertThat;

import io.moquette.broker.config.IConfig;
import io.moquette.broker.config.MemoryConfig;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class EmbeddedBrokerTest {
  @Test
  void moquetteReportsToNoOne() {
    var address = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
    var settings = new EmbeddedBroker.Settings(address, Optional.empty(), Optional.empty());
    var config = new MemoryConfig(EmbeddedBroker.properties(settings, 0));
    assertThat(config.boolProp(IConfig.ENABLE_TELEMETRY_NAME, true)).isFalse();
  }
}
