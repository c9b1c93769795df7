package org.swarmloc.chaos.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.swarmloc.chaos.simulation.scenarios.Scenario;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.Fuzzer;

class PlanReaderTest {
  private static final String HEAD = "swarm { simulate = responders }\nduration = 2m\n";

  private static Plan parse(String text) {
    return PlanReader.parse("my.conf", text, Path.of(""));
  }

  @Test
  void everyBuiltInScenarioIsAFileThatAUserCouldHaveWritten(@TempDir Path folder)
      throws IOException {
    for (String name : PlanReader.BUILT_IN) {
      Path copy = Files.writeString(folder.resolve(name + ".conf"), PlanReader.text(name));
      assertThat(PlanReader.read(copy.toString()).faults())
          .isNotEmpty()
          .extracting(Fault::kind)
          .isEqualTo(PlanReader.read(name).faults().stream().map(Fault::kind).toList());
    }
  }

  @Test
  void readsUnitsAndDefaultsAndSortsFaultsByTheirStart() {
    Plan plan =
        parse(
            HEAD
                + """
                faults = [
                  { type = crash, member = 2, lose-disk = yes, at = 1m, for = 15 }
                  { type = partition, members = [3, 1], at = 500ms }
                  { type = loss, share = 20 % }
                  { type = liar, node = 007, by = 2.5 m, at = 90 seconds }
                ]
                """);
    double never = Double.POSITIVE_INFINITY;
    assertThat(plan.members()).isEqualTo(3);
    assertThat(plan.duration()).isEqualTo(120);
    assertThat(plan.cast()).isEqualTo(new InputSource.Simulated(Scenario.RESPONDERS, 12));
    assertThat(plan.faults())
        .containsExactly(
            new Fault(new FaultKind.Loss(0.2), 0, never, "my.conf:6"),
            new Fault(new FaultKind.Partition(List.of(1, 3), false), 0.5, never, "my.conf:5"),
            new Fault(new FaultKind.Crash(2, true), 60, 75, "my.conf:4"),
            new Fault(new FaultKind.Liar("007", 2.5), 90, never, "my.conf:7"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '\'',
      textBlock =
          """
          member = 3 | my.conf:3: unknown key "member"; the keys here are version, swarm, members
          members = 2.5 | my.conf:3: members must be a whole number from 1 to 9, not "2.5"
          members = [3] | my.conf:3: members must be a single value
          members = null | my.conf:3: members must be a single value
          version = 2, colour = red | my.conf:3: version 2 needs a newer swarmloc
          swarm.simulate = zoo | my.conf:3: simulate must be one of responders, warehouse
          swarm.truth = t.csv | my.conf:3: unknown key "truth"
          swarm.nodes = 10000 | my.conf:2: duration times the number of nodes is over
          faults = crash | my.conf:3: faults must be a list
          faults = [{ type = fire }] | my.conf:3: type must be one of crash, stop
          faults = [{ type = crash }] | my.conf:3: member is missing
          faults = [{ type = crash, member = 4 }] | my.conf:3: member must be a whole number from 1 to 3
          faults = [{ type = stop, member = 1, fro = 1 }] | my.conf:3: unknown key "fro"
          faults = [{ type = stop, member = 1, at = soon }] | my.conf:3: at must be a time such as
          faults = [{ type = stop, member = 1, at = 2m }] | my.conf:3: at must be before the end
          faults = [{ type = loss, share = 20 }] | my.conf:3: share must be a share above 0
          faults = [{ type = partition, members = [1,2,3] }] | my.conf:3: members must name one side
          faults = [{ type = partition, members = [1,7] }] | my.conf:3: members must be a whole number
          faults = [{ type = skew, by = 1s }] | my.conf:3: a skew needs either a member or a node
          faults = [{type=stop, member=1}, {type=pause, member=1, at=9}] | my.conf:3: member 1 is still out
          faults = [{ type = loss ] | my.conf:3: Expecting close brace
          members = ${PATH} | my.conf:3: Could not resolve substitution
          include "other.conf" | my.conf: include "other.conf" is not allowed
          include file("other.conf") | my.conf: include "other.conf" is not allowed
          """)
  void namesTheLineAndTheCause(String line, String message) {
    assertThatThrownBy(() -> parse(HEAD + line))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith(message);
  }

  @Test
  void looksForARecordingBesideTheScenario(@TempDir Path folder) throws IOException {
    Path log = Files.createFile(folder.resolve("log.csv"));
    Path file =
        Files.writeString(
            folder.resolve("my.conf"), "duration = 60\r\nswarm { log = log.csv, truth = t.csv }");
    assertThatThrownBy(() -> PlanReader.read(file.toString()))
        .hasMessage(file + ":2: truth names " + folder.resolve("t.csv") + ": no such file");
    Path truth = Files.createFile(folder.resolve("t.csv"));
    assertThat(PlanReader.read(file.toString()).cast())
        .isEqualTo(new InputSource.Recorded(Optional.empty(), log, truth));
  }

  static List<String> builtIn() {
    return PlanReader.BUILT_IN;
  }

  @ParameterizedTest
  @MethodSource("builtIn")
  void aSpoiltScenarioIsReadOrRefused(String name) {
    Fuzzer.standard()
        .text(PlanReader.text(name), text -> PlanReader.parse(name, text, Path.of("")));
  }
}
