package org.swarmloc.gateway.access;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class HostsTest {
  @Test
  void offLoopbackAnyNameIsTakenUntilSomeAreListed() {
    assertThat(new Hosts(List.of(), false).answersTo("truck.example")).isTrue();
    assertThat(new Hosts(List.of(), true).answersTo("truck.example")).isFalse();
    var listed = new Hosts(List.of("Truck.example"), false);
    assertThat(listed.answersTo("truck.EXAMPLE")).isTrue();
    assertThat(listed.answersTo("192.0.2.7")).isTrue();
    assertThat(listed.answersTo("127.0.0.1.elsewhere.example")).isFalse();
    assertThat(listed.answersTo("localhost.elsewhere.example")).isFalse();
  }

  @Test
  void aProxyMayChangeTheSchemeAndAListedHostButNotThePort() {
    var hosts = new Hosts(List.of("truck.example"), true);
    assertThat(hosts.isOwnOrigin("https://truck.example", "truck.example", 0)).isTrue();
    assertThat(hosts.isOwnOrigin("https://truck.example", "127.0.0.1", 8080)).isTrue();
    assertThat(hosts.isOwnOrigin("https://truck.example:444", "truck.example", 0)).isFalse();
    assertThat(hosts.isOwnOrigin("http://localhost:3000", "localhost", 8080)).isFalse();
    assertThat(hosts.isOwnOrigin("http://[::1]:8080", "[::1]", 8080)).isTrue();
  }
}
