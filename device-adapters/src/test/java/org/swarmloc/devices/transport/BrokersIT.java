package org.swarmloc.devices.transport;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.KeyStore.PrivateKeyEntry;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.swarmloc.devices.mqtt.BrokerAddress;
import org.swarmloc.devices.mqtt.EmbeddedBroker;
import org.swarmloc.devices.mqtt.MqttConnection;
import org.swarmloc.devices.mqtt.MqttMessage;

/** MQTT with passwords and TLS, against Mosquitto and against the embedded broker. */
class BrokersIT {
  private static final String RANGE =
      "{\"node\":\"a\",\"type\":\"range\",\"peer\":\"b\",\"range\":%s}";
  private static final char[] STORE_PASSWORD = "for-tests".toCharArray();

  @TempDir private static Path folder;
  private static KeyStore keys;

  /** A certificate for the name localhost alone. */
  @BeforeAll
  static void makeKeys() throws Exception {
    String keytool = Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
    run(
        keytool,
        "-genkeypair -alias k -keyalg EC -dname CN=localhost -ext san=dns:localhost -keystore keys.p12 -storepass for-tests");
    keys = KeyStore.getInstance(new File(folder.toFile(), "keys.p12"), STORE_PASSWORD);
    var entry =
        (PrivateKeyEntry) keys.getEntry("k", new KeyStore.PasswordProtection(STORE_PASSWORD));
    writePem("cert.pem", "CERTIFICATE", entry.getCertificate().getEncoded());
    writePem("key.pem", "PRIVATE KEY", entry.getPrivateKey().getEncoded());
  }

  private static void writePem(String file, String label, byte[] der) throws IOException {
    String text = Base64.getMimeEncoder().encodeToString(der);
    Files.writeString(
        folder.resolve(file),
        "-----BEGIN %s-----\n%s\n-----END %s-----\n".formatted(label, text, label));
  }

  private static Process start(String program, String arguments) throws IOException {
    var command = Stream.concat(Stream.of(program), Stream.of(arguments.split(" "))).toList();
    return new ProcessBuilder(command)
        .directory(folder.toFile())
        .redirectErrorStream(true)
        .redirectOutput(folder.resolve("output.txt").toFile())
        .start();
  }

  private static void run(String program, String arguments) throws Exception {
    assertThat(start(program, arguments).waitFor()).as(program).isZero();
  }

  private static String trust() {
    return "?ca=" + folder.resolve("cert.pem");
  }

  /** A client that notes its failures and messages. */
  private static final class Peer implements MqttConnection.Listener, AutoCloseable {
    final List<String> heard = new CopyOnWriteArrayList<>();
    final MqttConnection connection;

    Peer(String url, String... filters) {
      connection = new MqttConnection(BrokerAddress.parse("test", url), List.of(filters), this);
    }

    @Override
    public void connected() {}

    @Override
    public void failed(String cause) {
      heard.add(cause);
    }

    void publish(String topic, String payload, boolean retained) {
      Bench.patiently().until(connection::isConnected);
      connection.publish(new MqttMessage(topic, payload.getBytes(UTF_8), retained), true).join();
    }

    void awaitFailure(String part) {
      Bench.patiently().untilAsserted(() -> assertThat(heard).anyMatch(it -> it.contains(part)));
    }

    @Override
    public void close() {
      connection.close();
    }
  }

  @Test
  void anOutsideBrokerIsCheckedAndGivenThePasswordAgainAfterARestart() throws Exception {
    int port = Bench.freePort();
    int webPort = Bench.freePort();
    run("mosquitto_passwd", "-c -b passwords crew p@ss");
    String tls = "certfile cert.pem\nkeyfile key.pem\n";
    Files.writeString(
        folder.resolve("mosquitto.conf"),
        "user %s\npassword_file passwords\nlistener %d 127.0.0.1\n%slistener %d 127.0.0.1\nprotocol websockets\n%s"
            .formatted(System.getProperty("user.name"), port, tls, webPort, tls));
    String url = "mqtts://crew:p%40ss@localhost:" + port;
    Process broker = start("/usr/sbin/mosquitto", "-c mosquitto.conf");
    try (var sender = new Peer(url + trust())) {
      sender.publish("swarmloc/measurements/old", RANGE.formatted(9), true);
      try (var bench = new Bench("swarmloc@" + url + trust());
          var web = new Bench("swarmloc@wss://crew:p%40ss@localhost:" + webPort + trust());
          var wrongPassword = new Bench("swarmloc@" + url.replace("%40", "a") + trust());
          var wrongName = new Bench("swarmloc@" + url.replace("localhost", "127.0.0.1") + trust());
          var untrusted = new Bench("swarmloc@" + url)) {
        wrongPassword.awaitError("the broker refuses: not authorized");
        wrongName.awaitError("127.0.0.1");
        assertThat(wrongName.status().state()).isEqualTo(DeviceStatus.State.DOWN);
        untrusted.awaitError("certification path");
        bench.awaitState(DeviceStatus.State.WAITING);
        web.awaitState(DeviceStatus.State.WAITING);
        sender.publish("swarmloc/measurements", RANGE.formatted(1), false);
        bench.awaitRanges("a 1.0");
        web.awaitRanges("a 1.0");

        broker.destroyForcibly().waitFor();
        bench.awaitState(DeviceStatus.State.DOWN);
        Bench.patiently().until(() -> !sender.connection.isConnected());
        assertThat(sender.connection.publish(new MqttMessage("x", new byte[0], false), true))
            .isCompletedExceptionally();
        broker = start("/usr/sbin/mosquitto", "-c mosquitto.conf");
        Bench.patiently().until(() -> bench.status().state() != DeviceStatus.State.DOWN);
        sender.publish("swarmloc/measurements", RANGE.formatted(2), false);
        bench.awaitRanges("a 1.0", "a 2.0");
      }
    } finally {
      broker.destroyForcibly().waitFor();
    }
  }

  @Test
  void theEmbeddedBrokerAsksForItsPasswordAndLetsNoOneListen() throws Exception {
    var managers = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    managers.init(keys, STORE_PASSWORD);
    SSLContext tls = SSLContext.getInstance("TLS");
    tls.init(managers.getKeyManagers(), null, null);
    var settings =
        new EmbeddedBroker.Settings(
            new InetSocketAddress(Bench.LOOPBACK, 0),
            Optional.of(tls),
            Optional.of("token"::equals));
    try (var bench = new Bench("swarmloc@broker", settings)) {
      String at = "localhost:" + bench.links.brokerPort().orElseThrow() + trust();
      try (var right = new Peer("mqtts://any:token@" + at, "#");
          var wrong = new Peer("mqtts://any:guess@" + at);
          var noPassword = new Peer("mqtts://any@" + at);
          var anonymous = new Peer("mqtts://" + at)) {
        List.of(wrong, noPassword, anonymous)
            .forEach(peer -> peer.awaitFailure("the broker refuses"));
        right.awaitFailure("did not grant");
        right.publish("elsewhere", RANGE.formatted(7), false);
        right.publish("swarmloc/measurements/a", RANGE.formatted(3) + " ".repeat(20_000), true);
        bench.awaitRanges("a 3.0");
      }
    }
  }
}
