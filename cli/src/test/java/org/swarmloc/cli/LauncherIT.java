package org.swarmloc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The launcher, in a fresh copy of the sources whose path has spaces, through a symbolic link. */
@Timeout(600)
class LauncherIT {
  private static final String BUILDING = "Building swarmloc";

  @TempDir static Path folder;
  private static Path checkout;
  private static List<Run> firstRuns;

  private record Started(Process process, Path out, Path err) {
    Run finish() throws IOException, InterruptedException {
      return new Run(process.waitFor(), Files.readString(out), Files.readString(err));
    }
  }

  @BeforeAll
  @Timeout(600)
  static void startTwiceAtOnce() throws Exception {
    checkout = folder.resolve("a fresh clone");
    copySources(Path.of("..").toRealPath());
    Files.createSymbolicLink(folder.resolve("link"), Path.of("a fresh clone", "swarmloc"));
    var one = start("", "--version");
    var other = start("", "--version");
    firstRuns = List.of(one.finish(), other.finish());
  }

  private static void copySources(Path root) throws IOException {
    Files.walkFileTree(
        root,
        new SimpleFileVisitor<>() {
          @Override
          public FileVisitResult preVisitDirectory(Path from, BasicFileAttributes unused)
              throws IOException {
            if (Set.of("target", ".git", "node_modules").contains(from.getFileName().toString())) {
              return FileVisitResult.SKIP_SUBTREE;
            }
            Files.createDirectories(checkout.resolve(root.relativize(from)));
            return FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFile(Path from, BasicFileAttributes unused)
              throws IOException {
            Files.copy(
                from, checkout.resolve(root.relativize(from)), StandardCopyOption.COPY_ATTRIBUTES);
            return FileVisitResult.CONTINUE;
          }
        });
  }

  private static Started start(String javaOptions, String... args) throws IOException {
    List<String> command = new ArrayList<>(List.of(folder.resolve("link").toString()));
    command.addAll(List.of(args));
    Path out = Files.createTempFile(folder, "out", "");
    Path err = Files.createTempFile(folder, "err", "");
    var builder = new ProcessBuilder(command).directory(folder.toFile());
    builder.environment().put("JAVA_OPTS", javaOptions);
    return new Started(
        builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start(), out, err);
  }

  @Test
  void twoStartsAtOnceBuildOnceAndPrintNothingButTheResult() {
    assertThat(firstRuns)
        .allMatch(run -> run.status() == 0 && run.out().matches("swarmloc \\S+\n"));
    assertThat(firstRuns).filteredOn(run -> run.err().contains(BUILDING)).hasSize(1);
  }

  @Test
  void oneCoreAndTwoGiveTheSameBytesOnStdout() throws Exception {
    var log = new StringBuilder("time,node,type,x,y,sigma,peer,range\n");
    log.append("0,a,fix,0,0,0.3,,\n0,b,fix,3,4,0.3,,\n0,c,fix,6,8,0.3,,\n");
    for (int time = 1; time <= 100; time++) {
      log.append(time).append(",a,range,,,,b,5.1\n").append(time).append(",c,range,,,,b,4.9\n");
    }
    Files.writeString(folder.resolve("my log.csv"), log);
    var one =
        start("-XX:ActiveProcessorCount=1 -XX:+UseParallelGC", "replay", "my log.csv").finish();
    var two = start("-XX:ActiveProcessorCount=2", "replay", "my log.csv").finish();

    assertThat(one.out()).startsWith("time,node,x,y").hasLineCount(304).isEqualTo(two.out());
    assertThat(two.err()).startsWith("Rows: ");
  }

  @Test
  void theExitStatusAndJavaOptsPassThrough() throws Exception {
    assertThat(start("", "replay", "missing.csv").finish().status()).isEqualTo(2);
    assertThat(start("-XX:+NoSuchFlag", "--version").finish().err()).contains("NoSuchFlag");
  }

  @Test
  void itBuildsAgainOnlyWhenASourceIsNewerEvenPastADeadBuildersLock() throws Exception {
    Started last = start("", "--version");
    assertThat(last.finish().err()).doesNotContain(BUILDING);

    Path deadProcess = Path.of(Long.toString(last.process().pid()));
    Files.createSymbolicLink(checkout.resolve("target/quick/launcher/lock"), deadProcess);
    Path source = checkout.resolve("cli/src/main/java/org/swarmloc/cli/Swarmloc.java");
    Files.writeString(source, Files.readString(source).replace("Locates a swarm", "Finds a swarm"));
    Files.setLastModifiedTime(source, FileTime.from(Instant.now()));
    assertThat(start("", "--help").finish().out()).contains("Finds a swarm");
  }
}
