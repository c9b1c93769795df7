package org.swarmloc.chaos.real;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import org.junit.jupiter.api.Test;

class RelayTest {
  private static final int PATIENCE_MILLIS = 20_000;

  /** The address 127.0.0.1:300 as a handshake has it: 300 is 0xAC 0x02 as a varint. */
  private static final byte[] FROM_300 = "..127.0.0.1 \u00ac\u0002..".getBytes(ISO_8859_1);

  private static final byte[] FROM_5 = "..127.0.0.1 \u0005..".getBytes(UTF_8);

  private volatile int cutOff = 300;

  @Test
  void holdsBackOnlyTheSenderThatIsCutOffAndLosesNothing() throws IOException {
    InetAddress host = InetAddress.getLoopbackAddress();
    try (var member = new ServerSocket(0, 0, host);
        var relay =
            new Relay(0, member.getLocalPort(), port -> port, from -> from == cutOff, () -> 0);
        var far = new Socket(host, relay.port());
        var near = new Socket(host, relay.port())) {
      member.setSoTimeout(PATIENCE_MILLIS);
      far.getOutputStream().write(FROM_300);
      far.getOutputStream().write(42);
      near.getOutputStream().write(FROM_5);
      try (Socket first = member.accept()) {
        assertThat(first.getInputStream().readNBytes(FROM_5.length)).isEqualTo(FROM_5);
        member.setSoTimeout(300);
        assertThatThrownBy(member::accept).isInstanceOf(SocketTimeoutException.class);
      }

      cutOff = 0;
      member.setSoTimeout(PATIENCE_MILLIS);
      far.shutdownOutput();
      try (Socket second = member.accept()) {
        assertThat(second.getInputStream().readAllBytes())
            .startsWith(FROM_300)
            .endsWith(42)
            .hasSize(FROM_300.length + 1);
      }
    }
  }
}
