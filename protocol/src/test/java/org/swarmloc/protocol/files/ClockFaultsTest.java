package org.swarmloc.protocol.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.InstanceOfAssertFactories.STRING;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.codec.Trace;
import org.swarmloc.protocol.codec.TraceReader;

/** Each file is read both as a log and as a trace. */
class ClockFaultsTest {
  private static final long NOW = 1_800_000_000;
  private static final long WEEKS_1024 = 619_315_200;

  @TempDir private Path folder;
  private final List<String> traceWarnings = new ArrayList<>();

  private Path fixes(IntFunction<Object> time) throws IOException {
    var lines = new ArrayList<>(List.of("time,node,type,lat,lon"));
    IntStream.range(0, 60).forEach(i -> lines.add(time.apply(i) + ",car,fix," + i + ",4"));
    return Files.write(folder.resolve("fixes.csv"), lines);
  }

  private static MeasurementLog log(Path file) {
    return MeasurementLog.read(List.of(file), row -> {});
  }

  private List<Trace> traces(Path file) {
    return TraceReader.read(file, point -> {}, traceWarnings::add);
  }

  @Test
  void nanosecondsSince1970AreRead() throws IOException {
    Path file = fixes(i -> (NOW + i) + "250000000");
    try (var log = log(file)) {
      assertThat(log.startTime()).isEqualTo(NOW + 0.25);
      assertThat(log.warnings()).isEmpty();
    }
    assertThat(traces(file).get(0).points().get(59).time()).isEqualTo(NOW + 59.25);
  }

  @Test
  void datesThatFallBack1024WeeksAreMovedForward() throws IOException {
    Path file = fixes(i -> NOW + i - (i < 20 ? 0 : WEEKS_1024));
    try (var log = log(file)) {
      assertThat(log).map(Measurement::getTime).startsWith((double) NOW).endsWith(NOW + 59.0);
      assertThat(log.warnings()).singleElement(STRING).contains("40 dates", "1,024 weeks");
    }
    assertThat(traces(file).get(0).points()).allMatch(it -> it.time() == NOW + it.lat());
  }

  @Test
  void datesThatBegin1024WeeksBehindAreMendedInATraceAndNamedInALog() throws IOException {
    Path file = fixes(i -> NOW + i - (i < 20 ? WEEKS_1024 : 0));
    try (var log = log(file)) {
      assertThat(log.warnings()).singleElement(STRING).contains("first dates");
    }
    assertThat(traces(file).get(0).points()).allMatch(it -> it.time() == NOW + it.lat());
  }

  @Test
  void aClockThatRestartsIsNamedAndSplitsATrace() throws IOException {
    Path file = fixes(i -> i % 35);
    try (var log = log(file)) {
      assertThat(log.hasClockRestart()).isTrue();
      assertThat(log.warnings()).singleElement(STRING).contains("\"car\" goes back from 34 to 0");
    }
    assertThat(traces(file))
        .map(it -> it.name() + " " + it.points().size() + " from " + it.points().get(0).lat())
        .containsExactly("car 35 from 0.0", "car (run 2) 25 from 35.0");
    assertThat(traceWarnings).singleElement(STRING).contains("restart");
  }

  @Test
  void mereDisorderIsNoRestart() throws IOException {
    var shuffled = new ArrayList<>(IntStream.range(0, 60).boxed().toList());
    Collections.shuffle(shuffled, new Random(1));
    List<IntFunction<Object>> orders =
        List.of(shuffled::get, i -> 60 - i, i -> (i + 30) % 60, i -> i == 30 ? 2 : i);
    for (var order : orders) {
      assertThat(traces(fixes(order))).hasSize(1);
    }
    assertThat(traceWarnings).isEmpty();
  }

  @Test
  void serialDaysAreNamedAndSecondsOfADayAreNot() throws IOException {
    try (var days = log(fixes(i -> 45_000.5 + i * 30 / 86_400.0));
        var seconds = log(fixes(i -> 45_000.5 + i * 0.1))) {
      assertThat(days.warnings()).singleElement(STRING).contains("serial days");
      assertThat(seconds.warnings()).isEmpty();
    }
  }
}
