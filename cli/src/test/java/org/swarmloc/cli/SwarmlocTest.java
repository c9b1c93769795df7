package org.swarmloc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class SwarmlocTest {
  @Test
  void printsItsVersion() {
    assertThat(Run.of("--version").out()).matches("swarmloc \\d+\\.\\d+\\.\\d+\\S*\\R");
  }

  @Test
  void everyCommandHasAnExampleOfItself() {
    for (var name : Swarmloc.commandLine().getSubcommands().keySet()) {
      var help = Run.of(name, "--help");
      assertThat(help.status()).isZero();
      assertThat(help.out()).containsPattern("(?s)Examples?:.*swarmloc " + name);
    }
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void bashCompletesACommandsFlag(@TempDir Path folder) throws Exception {
    Path script = Files.writeString(folder.resolve("completion"), Run.of("completion").out());
    String press =
        "source \"$0\"; COMP_WORDS=(swarmloc replay --smo); COMP_CWORD=2; COMP_LINE=${COMP_WORDS[*]};"
            + " _complete_swarmloc; echo ${COMPREPLY[*]}";
    Process bash = new ProcessBuilder("bash", "-c", press, script.toString()).start();
    assertThat(bash.getInputStream()).hasContent("--smooth");
  }

  @Test
  void withNoCommandItShowsTheUsageOnStderr() {
    var run = Run.of();
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).contains("Commands:");
  }

  @Test
  void aMistypedCommandGetsASuggestion() {
    var run = Run.of("helb");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("helb", "swarmloc help").doesNotContain("\tat ");
  }

  @Test
  void aMissingFileIsTheUsersToMendAndABugIsNot() {
    var err = new StringWriter();
    var missing = new UncheckedIOException(new NoSuchFileException("a.csv"));
    assertThat(Failures.ofExecution(missing, new PrintWriter(err))).isEqualTo(2);
    assertThat(err.toString().strip()).isEqualTo("swarmloc: a.csv: no such file or folder");
    assertThat(Failures.ofExecution(new IllegalStateException(), new PrintWriter(err)))
        .isEqualTo(70);
  }

  @Test
  void everyCommandOfTheRehearsalSucceeds(@TempDir Path folder) throws Exception {
    assertThat(Rehearsal.perform(folder)).containsOnly(0);
  }
}
