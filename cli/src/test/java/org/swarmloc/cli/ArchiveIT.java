package org.swarmloc.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The archive that this build made, unpacked and run through a link. */
@Timeout(300)
class ArchiveIT {
  @TempDir static Path folder;
  private static Path home;

  @BeforeAll
  static void unpack() throws IOException {
    String name = Run.of("--version").out().strip().replace(' ', '-');
    Path archive = Path.of(System.getProperty("build.directory", "target"), name + ".zip");
    home = folder.resolve("program");
    try (var zip = FileSystems.newFileSystem(archive, Map.of("enablePosixFileAttributes", true));
        Stream<Path> entries = Files.walk(zip.getPath(name))) {
      for (Path entry : entries.toList()) {
        Path copy = Files.copy(entry, home.resolve(zip.getPath(name).relativize(entry).toString()));
        Files.setPosixFilePermissions(copy, Files.getPosixFilePermissions(entry));
      }
    }
    Files.createSymbolicLink(folder.resolve("link"), home.resolve("bin/swarmloc"));
  }

  private static Process start(String javaOptions, String... args) throws IOException {
    List<String> command = new ArrayList<>(List.of(folder.resolve("link").toString()));
    Collections.addAll(command, args);
    var builder = new ProcessBuilder(command).directory(home.toFile());
    builder.environment().put("JAVA_OPTS", javaOptions);
    return builder.redirectError(ProcessBuilder.Redirect.INHERIT).start();
  }

  @Test
  void evalScoresTheSampleWithClassesThatAreShared() throws Exception {
    String truth = "samples/responders/truth.csv";
    Process eval = start("-Xlog:class+load", "eval", truth, truth);
    assertThat(eval.inputReader(UTF_8).lines().filter(line -> line.contains(".Evaluation ")))
        .singleElement()
        .asString()
        .contains("shared objects file");
    assertThat(eval.waitFor()).isZero();
  }

  @Test
  void theDemoServesItsMapAndStopsCleanly() throws Exception {
    Process demo = start("-XX:TieredStopAtLevel=1", "demo", "--port", "0");
    try {
      String url = demo.inputReader(UTF_8).readLine().replaceFirst(".*(http://\\S+).*", "$1");
      try (var page = URI.create(url).toURL().openStream()) {
        assertThat(new String(page.readAllBytes(), UTF_8)).contains("<title>");
      }
      demo.toHandle().destroy();
      assertThat(demo.waitFor()).isZero();
    } finally {
      demo.destroyForcibly();
    }
  }

  @Test
  void aServerThatRunsOutOfMemoryEnds() throws Exception {
    String data = folder.resolve("data").toString();
    Process server =
        start(
            "-Xmx48m -XX:TieredStopAtLevel=1", "serve", "--port=0", "--warm-up=0", "--data", data);
    try {
      String url = server.inputReader(UTF_8).readLine().replaceFirst(".*(http://\\S+).*", "$1");
      String site = "{\"features\": [" + "[0],".repeat(7 << 20) + "0]}";
      var request =
          HttpRequest.newBuilder(URI.create(url + "api/v1/site"))
              .PUT(HttpRequest.BodyPublishers.ofString(site));
      var unused =
          HttpClient.newHttpClient()
              .sendAsync(request.build(), HttpResponse.BodyHandlers.discarding());
      assertThat(server.waitFor(2, TimeUnit.MINUTES)).isTrue();
      assertThat(server.exitValue()).isEqualTo(3);
    } finally {
      server.destroyForcibly();
    }
  }
}
