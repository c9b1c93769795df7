package org.swarmloc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.swarmloc.devices.Decoder;
import org.swarmloc.devices.Frame;
import org.swarmloc.devices.Readings;
import org.swarmloc.protocol.Measurement;

class DecodeCommandTest {
  /** From (3, 4, 0): the distances are 5, 6.40, 7.81 and 6.71 m. */
  private static final String ROUND =
      "DIST,4,AN0,00A0,0.00,0.00,0.00,5.00,AN1,00A1,8.00,0.00,0.00,6.40,"
          + "AN2,00A2,8.00,10.00,0.00,7.81,AN3,00A3,0.00,10.00,0.00,6.71\r\n";

  @TempDir private Path folder;

  private Path capture(String text) throws IOException {
    return Files.writeString(folder.resolve("capture.txt"), text);
  }

  @Test
  void itsOutputAndItsSiteFeedReplay() throws IOException {
    Path site = folder.resolve("site.geojson");
    Path capture = capture(ROUND.repeat(20) + "DIST,4,AN0\r\n" + ROUND.repeat(21));
    Run decode =
        Run.of("decode", "--format", "dwm1001", "--node", "t", "--site-out", site, capture);
    assertThat(decode.err())
        .contains("Measurements: 164", "cut frame: 1. The first is " + capture + ":21: ");

    Path track = folder.resolve("track.csv");
    Run.of(
        "replay",
        "--site",
        site,
        "--out",
        track,
        Files.writeString(folder.resolve("log.jsonl"), decode.out()));
    String[] last =
        Files.readString(track).lines().reduce((a, b) -> b).orElseThrow().split(",", -1);
    assertThat(last).startsWith("4", "t");
    assertThat(Math.hypot(Double.parseDouble(last[2]) - 3, Double.parseDouble(last[3]) - 4))
        .isLessThan(0.3);
  }

  @Test
  void timesBeforeTheLinesDateACaptureInAnyEncoding() throws IOException {
    String text = "1800000000.25 LS,,E8030000,0200\n[2027-01-15 08:00:01.5] LS,,D0070000,0200\n";
    Path file = Files.writeString(folder.resolve("wide.txt"), text, StandardCharsets.UTF_16);
    assertThat(Run.of("decode", "--format", "locspeck", "--node", "n", file).out())
        .isEqualTo(
            """
            {"time":1800000000.25,"node":"n","type":"range","peer":"0002","range":1}
            {"time":1800000001.5,"node":"n","type":"range","peer":"0002","range":2}
            """);
  }

  @Test
  void withoutTimesARoundEndsWhenALinkIsMeasuredAgain() throws IOException {
    Path file = capture("from: A\t Range: 1.00 m\nfrom: B\t Range: 2.00 m\n".repeat(2));
    Run run = Run.of("decode", "--format", "esp32-uwb", "--node", "n", "--rate", 2, file);
    assertThat(run.out().lines().map(line -> line.substring(8, line.indexOf(','))))
        .containsExactly("0", "0", "0.5", "0.5");
  }

  @Test
  void aMistakeIsNamed() throws IOException {
    Path file = capture(ROUND);
    Map.of(
            List.of("--format", "dwm"), "there is no format \"dwm\"; there are dwm1001, ",
            List.of("--format", "nmea"), "--node: is needed",
            List.of("--format", "dwm1001"), "name the device's node",
            List.of("--format", "pozyx"), "holds no measurement in the format pozyx",
            List.of("--format", "osmand", "--set", "speed-unit=mph"), "one of knots, ms, kmh")
        .forEach(
            (flags, message) -> {
              Run run = Run.of(Stream.concat(Stream.of("decode", file), flags.stream()).toArray());
              assertThat(run.status()).isEqualTo(2);
              assertThat(run.err()).contains(message);
            });
  }

  @Test
  void findsAnOutsidersDecoder() throws IOException {
    Path services = Files.createDirectories(folder.resolve("plugin/META-INF/services"));
    Files.writeString(services.resolve(Decoder.class.getName()), Button.class.getName());
    Run run =
        Run.of(
            "decode",
            "--decoders",
            folder.resolve("plugin"),
            "--format",
            "button",
            capture("b7\n\n!\n"));
    assertThat(run.out()).isEqualTo("{\"time\":0,\"node\":\"b7\",\"type\":\"sos\"}\n");
    assertThat(run.err()).contains("Skipped, fault in the decoder: 1");
  }

  /** Each line names someone who calls for help. It has a bug for lines of one character. */
  public static final class Button implements Decoder {
    @Override
    public String format() {
      return "button";
    }

    @Override
    public void decode(Frame frame, Readings out) {
      String node = frame.text().substring(0, 2);
      out.add(
          Measurement.newBuilder()
              .setNode(node)
              .setSos(Measurement.Sos.getDefaultInstance())
              .build());
    }
  }
}
