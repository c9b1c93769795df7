package org.swarmloc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The command with three server processes. {@code ProcessFaultsIT} has the larger swarm. */
class RealChaosIT {
  @TempDir Path folder;

  @Test
  void anSosOutlivesTheMemberThatTookItAndItsDisk() throws IOException {
    Path scenario =
        Yard.scenario(
            folder, 12, 50, "faults = [{ type = crash, member = 1, lose-disk = true, at = 16s }]");
    Run run = Run.of("chaos", scenario, "--real", "--logs", Path.of("target", "chaos", "crash"));
    System.out.print(run.out());

    assertThat(run.status()).as(run.out() + run.err()).isZero();
    assertThat(run.out())
        .contains("real processes: 12 nodes on 3 members")
        .containsPattern("holds +every node answered .* back [\\d.]+ s after the crash of member 1")
        .containsPattern("holds +one owner")
        .containsPattern("holds +no SOS lost +all \\d+ accepted are kept by every member");
    assertThat(ProcessHandle.current().children())
        .noneMatch(it -> it.info().commandLine().orElse("").contains("swarmloc-chaos-"));
  }
}
