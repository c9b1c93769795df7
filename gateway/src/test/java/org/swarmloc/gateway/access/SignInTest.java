package org.swarmloc.gateway.access;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import org.junit.jupiter.api.Test;

class SignInTest {
  private final Tokens tokens =
      Tokens.NONE.with(Role.SEND, "s", "send").with(Role.ADMIN, "a", "admin");
  private double now = 1e9;

  @Test
  void anAddressGetsTenWrongTokensAndThenOneInThreeSeconds() {
    var limit = new GuessLimit(tokens, () -> now);
    assertThat(limit.roleOf("send", "a")).contains(Role.SEND);
    for (int i = 0; i < 100; i++) {
      assertThat(limit.roleOf("wrong" + i % 10, "a")).contains(Role.NONE);
    }
    assertThat(limit.roleOf("another", "a")).isEmpty();
    assertThat(limit.roleOf("admin", "a")).as("a right guess looks the same").isEmpty();
    assertThat(limit.roleOf("send", "a")).as("a device goes on sending").contains(Role.SEND);
    assertThat(limit.roleOf("admin", "b")).contains(Role.ADMIN);
    now += 3;
    assertThat(limit.roleOf("another", "a")).contains(Role.NONE);
    assertThat(limit.roleOf("one more", "a")).isEmpty();
  }

  @Test
  void aCookieHoldsForThirtyDaysAndOnlyAsItWasMade() {
    var sessions = new Sessions(tokens, () -> now, id -> false, id -> {});
    String cookie = sessions.cookieFor(Role.SEND, Optional.empty());
    var session = sessions.find(cookie).orElseThrow();
    assertThat(session.role()).isEqualTo(Role.SEND);
    assertThat(sessions.find(sessions.cookieFor(Role.ADMIN, Optional.of(session))))
        .contains(new Sessions.Session(session.id(), Role.ADMIN));
    assertThat(sessions.find(cookie.replace(".1000000000.", ".2000000000."))).isEmpty();
    now += 30 * 86_400 + 1;
    assertThat(sessions.find(cookie)).isEmpty();
  }
}
