package org.swarmloc.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetSocketAddress;
import java.net.URI;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.swarmloc.gateway.access.Role;
import org.swarmloc.gateway.access.Tokens;

class ListenSettingsTest {
  private static final Tokens TOKENS =
      Tokens.NONE.with(Role.SEND, "s", "send").with(Role.VIEW, "v", "view");

  private static ListenSettings on(String address, String... names) {
    return new ListenSettings(
        new InetSocketAddress(address, 0),
        TOKENS,
        List.of(names),
        Optional.empty(),
        Optional.empty());
  }

  @Test
  void aPhoneIsOfferedNamesAndAddressesThatItCanReach() {
    assertThat(on("127.0.0.1").outsideUrls(80)).isEmpty();
    assertThat(on("192.0.2.7", "crew.example").outsideUrls(81))
        .map(URI::toString)
        .containsExactly("http://crew.example:81/", "http://192.0.2.7:81/");
    assertThat(on("0.0.0.0").outsideUrls(80))
        .map(URI::getHost)
        .doesNotContain("0.0.0.0", "127.0.0.1");
  }

  @Test
  void theBrokersPasswordIsATokenThatMaySend() {
    assertThat(on("127.0.0.1").broker(0).passwords().orElseThrow())
        .accepts("send")
        .rejects("view", "");
    assertThat(ListenSettings.loopback(0).broker(0).passwords()).isEmpty();
  }
}
