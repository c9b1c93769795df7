package org.swarmloc.gateway.outputs.tak;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.swarmloc.gateway.Client.patiently;

import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.Scanner;
import java.util.concurrent.ConcurrentLinkedQueue;
import javax.net.ssl.SSLServerSocket;
import javax.net.ssl.SSLSocket;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.swarmloc.devices.mqtt.Authorities;
import org.swarmloc.gateway.access.Tls;

/** A server called localhost that wants a client's certificate, and reads nothing by itself. */
@Timeout(120)
class ConnectionIT {
  private static final Queue<Socket> CLIENTS = new ConcurrentLinkedQueue<>();

  @TempDir private static Path folder;
  private static SSLServerSocket server;

  @BeforeAll
  static void start() throws Exception {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "keytool").toString());
    command.addAll(
        List.of("-genkeypair", "-alias", "k", "-keyalg", "EC", "-dname", "CN=localhost"));
    command.addAll(List.of("-keystore", "keys.p12", "-storepass", "for-tests"));
    assertThat(new ProcessBuilder(command).directory(folder.toFile()).start().waitFor()).isZero();
    var keys =
        KeyStore.getInstance(new File(folder.toFile(), "keys.p12"), "for-tests".toCharArray());
    Path ca = Files.write(folder.resolve("ca.der"), keys.getCertificate("k").getEncoded());
    Files.writeString(folder.resolve("password"), "for-tests\n");
    var context =
        Tls.context(
            Tls.keys(folder.resolve("keys.p12"), "for-tests", "test"),
            Authorities.read(ca, "").getTrustManagers());
    server =
        (SSLServerSocket)
            context
                .getServerSocketFactory()
                .createServerSocket(0, 9, InetAddress.getLoopbackAddress());
    server.setNeedClientAuth(true);
    new Thread(ConnectionIT::accept).start();
  }

  private static void accept() {
    while (!server.isClosed()) {
      try {
        var client = (SSLSocket) server.accept();
        client.startHandshake();
        CLIENTS.add(client);
      } catch (IOException refused) {
        // The tests look at what the client makes of it.
      }
    }
  }

  @AfterAll
  static void stop() throws IOException {
    server.close();
  }

  private static Wire wire(String host, String settings) {
    String url = "tls://" + host + ":" + server.getLocalPort() + "?" + settings;
    return Tak.parse("test", url.replace("DIR", folder.toString())).wire(() -> 0);
  }

  @Test
  void bothEndsAreChecked() {
    assertThatThrownBy(wire("localhost", "")::connect).hasMessageContaining("certification path");
    assertThatThrownBy(wire("127.0.0.1", "ca=DIR/ca.der")::connect)
        .hasMessageContaining("No subject alternative names");
    Wire anonymous = wire("localhost", "ca=DIR/ca.der");
    patiently()
        .untilAsserted(
            () -> assertThatThrownBy(anonymous::connect).isInstanceOf(IOException.class));
    anonymous.close();
  }

  @Test
  void aServerThatStopsReadingIsGivenUp() throws IOException {
    Wire wire =
        wire("localhost", "ca=DIR/ca.der&certificate=DIR/keys.p12&password-file=DIR/password");
    wire.send(new byte[] {42});
    patiently().until(() -> !CLIENTS.isEmpty());
    try (Socket client = CLIENTS.remove()) {
      assertThat(new Scanner(client.getInputStream(), UTF_8).findWithinHorizon("</event>.", 0))
          .isEqualTo("</event>*");
      assertThatThrownBy(() -> wire.send(new byte[32 << 20]))
          .hasMessage("it has taken nothing for 10 s");
    } finally {
      wire.close();
    }
  }
}
