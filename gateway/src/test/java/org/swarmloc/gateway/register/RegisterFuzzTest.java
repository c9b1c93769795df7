package org.swarmloc.gateway.register;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.swarmloc.gateway.http.Replies;
import org.swarmloc.protocol.Fuzzer;
import org.swarmloc.protocol.text.BadRowException;

class RegisterFuzzTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "id,name,kind,height,standby,Order\na,\"Ada, L\",person,1.5,yes,7\nb,Bo,asset,,,8\n",
        "[{\"id\":\"a\",\"height\":1.5,\"tags\":{\"t\":\"chest\"},\"attributes\":{\"order\":\"7\"}},{\"id\":\"b\"}]",
        "{\"nodes\":{\"a\":{\"kind\":\"person\"},\"b\":{\"name\":\"Bo\"}}}"
      })
  void aSpoiltFileIsReadOrRefused(String good) {
    Fuzzer.standard()
        .bytes(
            good.getBytes(UTF_8),
            body -> {
              for (RegisterFile.Change row : RegisterFile.read(body, 100)) {
                try {
                  RegisterEntry.changed(Replies.object(), row.members());
                } catch (BadRowException named) {
                  assertThat(named.detail()).isNotBlank();
                }
              }
            });
  }
}
