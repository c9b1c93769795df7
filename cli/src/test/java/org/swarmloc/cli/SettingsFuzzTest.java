package org.swarmloc.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.swarmloc.gateway.outputs.MqttBroker;
import org.swarmloc.gateway.outputs.Signer;
import org.swarmloc.gateway.outputs.Webhook;
import org.swarmloc.gateway.outputs.tak.Tak;
import org.swarmloc.protocol.Fuzzer;
import org.swarmloc.runtime.cluster.HostPort;
import org.swarmloc.runtime.cluster.Pem;
import picocli.CommandLine;

class SettingsFuzzTest {
  @TempDir Path folder;

  @Test
  void aSpoiltSettingsFileIsReadOrRefused() throws IOException {
    String text =
        "port = 1\ndata = \"a b\"\nretention = ${port}\njoin = [\"a:1\", \"b:2\"]\ntoken = 007\n";
    Fuzzer.standard()
        .file(
            Files.writeString(folder.resolve("server.conf"), text),
            file -> {
              var line = new CommandLine(new ServeCommand());
              line.parseArgs("--config", file.toString());
              OutsideSettings.apply(line.getCommandSpec(), ServeCommand::new, Map.of());
            });
  }

  @Test
  void aSpoiltAddressIsReadOrRefused() {
    Fuzzer.standard().text("[::1]:7355", text -> HostPort.parse("--join", text));
  }

  @Test
  void aSpoiltCertificateOrKeyIsReadOrRefused() throws IOException {
    assertThat(Run.of("certificates", "--out", folder, "a").status()).isZero();
    var certificate = Pem.certificates(folder.resolve("a.pem")).get(0);
    Fuzzer.standard().file(folder.resolve("a.key"), file -> Pem.key(file, certificate));
    Fuzzer.standard().file(folder.resolve("a.pem"), Pem::certificates);
  }

  @Test
  void aPathThatNoFileCanHaveIsRefusedWithItsLine() throws IOException {
    Path file = Files.writeString(folder.resolve("server.conf"), "data = \"a\\u0000\"");
    assertThat(Run.of("serve", "--config", file).err())
        .contains(":1: data is not the name of a file");
  }

  /** Reading a destination looks up no name, and opens no connection. */
  @Test
  void aSpoiltDestinationIsReadOrRefused() throws IOException {
    Path secret = Files.writeString(folder.resolve("secret"), "whsec_" + "A".repeat(44));
    Signer signer = Signer.read(secret);
    Fuzzer fuzzer = Fuzzer.standard();
    fuzzer.file(secret, Signer::read);
    fuzzer.text("http://127.0.0.1:8/a?b=1", url -> Webhook.parse("--webhook", url, signer));
    fuzzer.text("udp://[::1]:6969?every=2.5&uid=a", url -> Tak.parse("--tak", url));
    fuzzer.text("mqtt://me:pw@127.0.0.1:1/a?every=1", url -> MqttBroker.parse("--mqtt-out", url));
    assertThatThrownBy(() -> Tak.parse("--tak", "tls://127.0.0.1:1?ca=%00"))
        .hasMessageEndingWith("is not the name of a file");
  }
}
