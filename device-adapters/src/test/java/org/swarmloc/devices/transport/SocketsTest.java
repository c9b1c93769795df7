package org.swarmloc.devices.transport;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.swarmloc.protocol.BadInputException;

class SocketsTest {
  private static byte[] line(String metres) {
    return ("from: A1\t Range: " + metres + " m\r\n").getBytes(UTF_8);
  }

  @Test
  void aClientWaitsForItsDeviceAndComesBackAfterACutFrame() throws IOException {
    int port = Bench.freePort();
    try (var bench = new Bench("esp32-uwb@tcp://127.0.0.1:" + port + "?node=a")) {
      bench.awaitError("refused");
      assertThat(bench.status().state()).isEqualTo(DeviceStatus.State.DOWN);
      try (var device = new ServerSocket(port, 1, Bench.LOOPBACK)) {
        try (Socket first = device.accept()) {
          first.getOutputStream().write(line("1.50"));
          first.getOutputStream().write(line("7.77"), 0, 18);
        }
        try (Socket second = device.accept()) {
          second.getOutputStream().write(line("2.50"));
          bench.awaitRanges("a 1.5", "a 2.5");
          assertThat(bench.status().state()).isEqualTo(DeviceStatus.State.LIVE);
          assertThat(bench.status().skipped()).isEqualTo(Map.of("cut frame", 1L));
        }
      }
    }
  }

  @Test
  void aListenerKeepsConnectionsApartAndNamesABoardByItsAddress() throws IOException {
    try (var bench = new Bench("esp32-uwb@tcp-listen://:0");
        var slow = new Socket(Bench.LOOPBACK, bench.port());
        var quick = new Socket(Bench.LOOPBACK, bench.port())) {
      slow.getOutputStream().write(line("1.50"), 0, 12);
      quick.getOutputStream().write(line("2.50"));
      bench.awaitRanges("127.0.0.1 2.5");
      slow.getOutputStream().write(line("1.50"), 12, line("1.50").length - 12);
      bench.awaitRanges("127.0.0.1 2.5", "127.0.0.1 1.5");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"udp", "tcp-listen"})
  void onlyAllowedSendersAreHeard(String scheme) throws IOException {
    try (var strict = new Bench("esp32-uwb@" + scheme + "://:0?allow=127.0.0.2&allow=::1");
        var open = new Bench("esp32-uwb@" + scheme + "://:0?node=a&allow=127.0.0.0/8")) {
      for (Bench bench : List.of(strict, open)) {
        if (scheme.equals("udp")) {
          try (var socket = new DatagramSocket(0, Bench.LOOPBACK)) {
            socket.send(
                new DatagramPacket(
                    line("3.00"), line("3.00").length - 2, Bench.LOOPBACK, bench.port()));
          }
        } else {
          try (var socket = new Socket(Bench.LOOPBACK, bench.port())) {
            socket.getOutputStream().write(line("3.00"));
          }
        }
      }
      open.awaitRanges("a 3.0");
      strict.awaitError("127.0.0.1 is not in the allow list");
      assertThat(strict.rows).isEmpty();
    }
  }

  @Test
  void aPortThatIsTakenIsRefusedAtOnce() {
    try (var first = new Bench("nmea@udp://:0")) {
      assertThatThrownBy(() -> new Bench("nmea@udp://:" + first.port()))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining("udp://127.0.0.1:" + first.port() + ": cannot listen");
    }
  }
}
