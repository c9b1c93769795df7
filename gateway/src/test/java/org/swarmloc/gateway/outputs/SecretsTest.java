package org.swarmloc.gateway.outputs;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SecretsTest {
  private static final String KEY = "c3dhcm1sb2MtdGVzdC1rZXktb2YtMzItYnl0ZXMtb2s=";

  @TempDir private Path folder;

  private Signer signer(String text) throws IOException {
    return Signer.read(Files.writeString(folder.resolve("key"), text));
  }

  /** The signature is from openssl dgst -sha256 -hmac. */
  @Test
  void theKeySignsAlikeHoweverItWasSaved() throws IOException {
    Signer wide = Signer.read(Files.writeString(folder.resolve("wide"), KEY + "\r\n", UTF_16));
    for (Signer signer : List.of(signer(KEY), signer("\uFEFFwhsec_" + KEY + "\r\n"), wide)) {
      assertThat(signer.sign("e-1_1", 1_800_000_000, "{\"node\":\"é\"}"))
          .isEqualTo("v1,q8hVZxKMid5J5M7WKS0jKHNn8gAR5frkILTVbln94Xc=");
    }
  }

  @Test
  void noNameOrErrorShowsASecret() throws IOException {
    for (String weak : List.of("", "hidden", "hidden!".repeat(9))) {
      assertThatThrownBy(() -> signer(weak))
          .hasMessageContaining("24 bytes or more")
          .hasMessageNotContaining("hidden");
    }
    Signer signer = signer(KEY);
    assertThat(Webhook.parse("flag", "https://me:hidden@localhost/hidden?k=hidden", signer))
        .hasToString("https://localhost");
    for (String bad :
        List.of("localhost/hidden", "http://localhost/hid den", "ftp://localhost/hid")) {
      assertThatThrownBy(() -> Webhook.parse("flag", bad, signer))
          .hasMessageContaining("https://HOST")
          .hasStackTraceContaining("flag")
          .hasMessageNotContaining("hid")
          .hasNoCause();
    }
    assertThat(MqttBroker.parse("flag", "mqtt://me:hidden@localhost/site"))
        .hasToString("mqtt://localhost:1883/site");
  }
}
