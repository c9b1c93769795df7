package org.swarmloc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs the {@code sh} blocks of a page as one script. Each line of its {@code text} blocks must
 * then have been printed, with an ellipsis standing for anything.
 */
class TutorialsIT {
  private static final Path ROOT = Path.of("..").toAbsolutePath().normalize();
  private static final Path JDK = Path.of(System.getProperty("java.home"), "bin");

  /** A script that fails must not leave its server running. */
  private static final String STOP_JOBS = "trap 'kill $(jobs -p) 2>/dev/null || true; wait' EXIT\n";

  @TempDir Path folder;

  @Test
  void ownAnchorsGiveAScoredTrack() throws Exception {
    String printed = follow("tutorial-anchors.md");
    assertThat(medianError(printed, "track.csv")).isLessThan(0.3);
    assertThat(folder.resolve("yard/report.html")).content().contains("smoothed.csv");
  }

  @Test
  void aCrewPlacesItsMemberAndAnswersHerCall() throws Exception {
    assertThat(follow("tutorial-crew.md")).doesNotContain("\"detail\"");
  }

  @Test
  void anOwnSensorTracksAndSurvivesChaos() throws Exception {
    assertThat(medianError(follow("tutorial-sensor.md"), "all")).isLessThan(0.3);
  }

  @Test
  void theExampleFilterRunsAsAPlugin() throws Exception {
    assertThat(medianError(follow("plugins.md"), "all")).isBetween(1.0, 30.0);
  }

  private static double medianError(String printed, String row) {
    String line = printed.lines().filter(it -> it.startsWith(row + " ")).findFirst().orElseThrow();
    return Double.parseDouble(line.split(" +", -1)[4]);
  }

  private String follow(String page) throws Exception {
    String text = Files.readString(ROOT.resolve("docs").resolve(page));
    layOutCheckout();
    String commands = String.join("", blocks(text, "sh")).replace("8080", freePort());
    Path script = Files.writeString(folder.resolve("page.sh"), STOP_JOBS + commands);
    String printed = run(script);
    for (String line : String.join("", blocks(text, "text")).lines().toList()) {
      assertThat(printed.replaceAll(" +", " "))
          .containsPattern(
              Arrays.stream(line.replaceAll(" +", " ").split("…", -1))
                  .map(Pattern::quote)
                  .collect(Collectors.joining(".*")));
    }
    return printed;
  }

  private static List<String> blocks(String page, String language) {
    return Pattern.compile("(?ms)^```" + language + "\n(.*?)^```$")
        .matcher(page)
        .results()
        .map(block -> block.group(1))
        .toList();
  }

  /** The launcher runs the classes under test, and builds nothing. */
  private void layOutCheckout() throws IOException {
    for (String name : List.of("samples", "examples")) {
      Files.createSymbolicLink(folder.resolve(name), ROOT.resolve(name));
    }
    Path launcher =
        Files.writeString(
            folder.resolve("swarmloc"),
            "#!/bin/sh\nexec java -XX:TieredStopAtLevel=1 "
                + Swarmloc.class.getName()
                + " \"$@\"\n");
    Files.setPosixFilePermissions(launcher, PosixFilePermissions.fromString("rwx------"));
  }

  private String run(Path script) throws Exception {
    Path output = folder.resolve("printed.txt");
    var shell =
        new ProcessBuilder("bash", "-eu", script.toString())
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(output.toFile());
    shell.environment().put("CLASSPATH", System.getProperty("java.class.path"));
    shell.environment().merge("PATH", JDK.toString(), (path, jdk) -> jdk + ":" + path);
    shell.environment().put("no_proxy", "127.0.0.1");
    Process process = shell.start();
    try {
      boolean ended = process.waitFor(5, TimeUnit.MINUTES);
      String printed = Files.readString(output);
      assertThat(ended && process.exitValue() == 0).as(printed).isTrue();
      return printed;
    } finally {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
    }
  }

  private static String freePort() throws IOException {
    try (var socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return Integer.toString(socket.getLocalPort());
    }
  }
}
