package org.swarmloc.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.swarmloc.gateway.Gateway;
import org.swarmloc.gateway.GatewaySettings;
import org.swarmloc.gateway.access.Role;
import picocli.CommandLine;

@Timeout(60)
class ServeCommandTest {
  @TempDir Path folder;

  private static GatewaySettings settings(Map<String, String> environment, String... flags) {
    var command = new ServeCommand();
    var line = new CommandLine(command);
    line.parseArgs(flags);
    OutsideSettings.apply(line.getCommandSpec(), ServeCommand::new, environment);
    return command.settings();
  }

  private String file(String text) throws IOException {
    return Files.writeString(folder.resolve("server.conf"), text).toString();
  }

  @Test
  void aFlagBeatsTheEnvironmentWhichBeatsTheFile() throws IOException {
    String file =
        file(
            "\uFEFFport = 1\r\nlost-after = 1\nstill-after = 1\ndata = kept\ntoken = 007\nallow-host = [a.example, b.example]");
    var environment =
        Map.of("SWARMLOC_CONFIG", file, "SWARMLOC_PORT", "2", "SWARMLOC_LOST_AFTER", "2");
    GatewaySettings settings = settings(environment, "--port", "3");
    assertThat(settings.listen().address().getPort()).isEqualTo(3);
    assertThat(settings.alerts().lostAfter()).isEqualTo(2);
    assertThat(settings.alerts().stillAfter()).isEqualTo(1);
    assertThat(settings.storage().directory()).isEqualTo(folder.resolve("kept"));
    assertThat(settings.listen().tokens().roleOfToken("007")).isEqualTo(Role.ADMIN);
    assertThat(settings.listen().hostNames()).containsExactly("a.example", "b.example");
  }

  @ParameterizedTest
  @CsvSource({
    "5000000,5000000",
    "20MB,20000000",
    "1.5 gb,1500000000",
    "8MiB,8388608",
    "1G,1073741824"
  })
  void aSizeMayHaveAUnit(String size, long bytes) {
    assertThat(settings(Map.of(), "--max-disk", size).storage().maxDisk()).hasValue(bytes);
  }

  @Test
  void byDefaultItListensOnLoopbackAlone() {
    assertThat(settings(Map.of()).listen().address()).hasToString("/127.0.0.1:8080");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "prot = 1|unknown setting",
        "port = eighty|eighty",
        "port = [1]|single value",
        "token = hidden$word|not valid HOCON",
        "token = ${hidden}|names nothing",
        "include \"more.conf\"|include"
      })
  void aMistakeInTheFileIsNamedWithoutShowingAToken(String line, String cause) throws IOException {
    String file = file("# settings\n" + line + "\n");
    assertThatThrownBy(() -> settings(Map.of(), "--config", file))
        .hasMessageContainingAll(file + (line.startsWith("include") ? "" : ":2"), cause)
        .hasMessageNotContaining("hidden");
  }

  @Test
  void aMistakeInTheEnvironmentNamesTheVariable() {
    assertThatThrownBy(() -> settings(Map.of("SWARMLOC_PORT", "x")))
        .hasMessageStartingWith("SWARMLOC_PORT");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--bind 0.0.0.0|needs a token",
        "--port 70000|--port",
        "--token=|printable",
        "--token same --view-token same|of its own",
        "--tiles javascript:{z}{x}{y}|--tiles",
        "--tls absent.p12|no such file",
        "--tls pom.xml|PKCS #12",
        "--retention -1|--retention",
        "--max-disk lots|such as 500MB",
        "--max-disk 20|at least 4MB",
        "--warm-up NaN|--warm-up",
        "--allow-host https://a.example|leave out scheme",
        "--webhook http://127.0.0.1/hook|needs --webhook-secret-file",
        "--webhook http://127.0.0.1/hook --webhook-secret-file pom.xml|pom.xml",
        "--webhook-secret-file absent|goes with --webhook only",
        "--mqtt-out mqtt://127.0.0.1/a/#|no + or #",
        "--mqtt-out mqtt://127.0.0.1?every=0|0.1 to 10 seconds",
        "--tak 127.0.0.1:8087|udp://HOST:PORT",
        "--tak tcp://127.0.0.1:8087?ca=a.pem|there are every, uid",
        "--site absent.geojson|no such file"
      })
  void badSettingsEndWithStatusTwoBeforeAnythingIsWritten(String flags, String cause) {
    Object[] words = ("serve --data " + folder.resolve("data") + " " + flags).split(" ", -1);
    Run run = Run.of(words);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(cause).hasLineCount(1);
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void aPortInUseIsNamed() throws IOException {
    try (var taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      for (String command : new String[] {"serve", "demo"}) {
        Run run = Run.of(command, "--port", taken.getLocalPort(), "--data", folder);
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(":" + taken.getLocalPort(), "in use").hasLineCount(1);
      }
    }
  }

  @Test
  void replayToAServerRefusesFlagsThatItWouldIgnoreAndWhatIsNoUrl() {
    assertThat(Run.of("replay", "log.csv", "--to", "http://127.0.0.1", "--out", "a.csv").err())
        .contains("--out: does not go with --to");
    assertThat(Run.of("replay", "log.csv", "--to", "localhost:8080").err())
        .contains("such as http://");
  }

  @Test
  void aDatabaseThatIsNotUpYetIsWorthARestartAndABadUrlIsNot() throws IOException {
    // Bound, and not listening.
    try (var closed = new Socket()) {
      closed.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
      assertThat(statusWith("jdbc:postgresql://127.0.0.1:" + closed.getLocalPort() + "/swarmloc"))
          .isEqualTo(75);
    }
    assertThat(statusWith("jdbc:postgresql:nonsense")).isEqualTo(2);
  }

  private int statusWith(String database) {
    var settings = settings(Map.of("SWARMLOC_DATABASE", database), "--port=0", "--data=" + folder);
    var failure =
        catchThrowableOfType(RuntimeException.class, () -> Gateway.start(settings).close());
    return Failures.ofExecution(failure, new PrintWriter(Writer.nullWriter()));
  }
}
