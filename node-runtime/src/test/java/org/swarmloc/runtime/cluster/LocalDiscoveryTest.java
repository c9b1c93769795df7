package org.swarmloc.runtime.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.swarmloc.protocol.BadInputException;

/** What is decided before anything is sent. */
class LocalDiscoveryTest {
  @ParameterizedTest
  @CsvSource({
    "198.18.0.255, 24, true",
    "198.18.1.1, 24, false",
    "198.18.1.1, 23, true",
    "70.18.0.1, 1, false"
  })
  void onlyAnAddressOfTheOwnSubnetIsLookedFor(String address, int bits, boolean shared)
      throws UnknownHostException {
    assertThat(
            LocalDiscovery.shareSubnet(
                InetAddress.getByName(address), InetAddress.getByName("198.18.0.1"), bits))
        .isEqualTo(shared);
  }

  @ParameterizedTest
  @CsvSource({
    "198.18.0.1, crew, --cluster-ca",
    "127.0.0.1, crew, on the local network",
    "198.18.0.1, 'a b', 63 letters"
  })
  void discoveryNeedsTlsANetworkAndAPlainName(String host, String name, String cause) {
    assertThatThrownBy(
            () ->
                new ClusterSettings(
                    new HostPort(host, 7355),
                    Optional.empty(),
                    List.of(),
                    Optional.empty(),
                    Optional.of(name)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }
}
