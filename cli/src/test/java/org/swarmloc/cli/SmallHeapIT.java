package org.swarmloc.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Input past each stated limit, given to the commands in a heap of 64 MiB. */
@Timeout(300)
class SmallHeapIT {
  private static final int MIB = 1 << 20;
  private static final String GOOD_SITE = "{\"units\":\"m\",\"features\":[]}";

  @TempDir Path folder;

  private final List<String> commands = new ArrayList<>();
  private final List<String> expected = new ArrayList<>();

  /** Runs each argument as a command, so that one JVM serves for all. */
  public static void main(String[] commands) {
    for (String command : commands) {
      Run run = Run.of((Object[]) command.split(" ", -1));
      System.out.println(run.status() + " " + run.err().strip().replace('\n', ' '));
    }
  }

  @Test
  void eachIsRefusedWithItsCause() throws Exception {
    write("log", "time,node,type,x,y\n0,a,fix,0,0\n");
    write("site", GOOD_SITE);
    write(
        "roads",
        "<osm><node id='1' lat='0' lon='0'/><node id='2' lat='0' lon='0.01'/><way><nd ref='1'/><nd ref='2'/><tag k='highway' v='road'/></way></osm>");
    bomb("bomb", "", "time,node,type,lat,lon", " ".repeat(999) + "\n");
    bomb("bomb.osm", "", "<osm>", " ".repeat(996) + "<a/>");
    for (String command :
        List.of(
            "replay bomb",
            "replay --site bomb log",
            "eval bomb log",
            "match --roads roads bomb",
            "decode --format nmea --node a bomb",
            "decode --format linktrack bomb",
            "replay --roads bomb.osm log")) {
      expect(command, ": unpacks to more than 200 times its size");
    }
    expect("chaos bomb", "is longer than 100000 characters");
    bomb("map", "swarmloc radio map 1\n", "", "\0".repeat(1000));
    expect("replay --radio-map map log", "is a radio map of more than");

    write("long", GOOD_SITE + " ".repeat(40 * MIB));
    expect("replay --site long log", "is longer than 33554432 characters");
    write("many", "{\"features\":[" + "{},".repeat(2 * MIB) + "]}");
    expect("replay --site many log", "holds more than 2000000 JSON values");
    write("endless", "<gpx><!--" + "x".repeat(2 * MIB));
    expect("match --roads roads endless", "endless:1: a tag or a text runs on");

    write("deep.json", "{\"features\":" + "[".repeat(100_000));
    expect("replay --site deep.json log", "nested more than 100 deep");
    expect("replay deep.json", "nested more than 100 deep");
    expect("match --roads roads deep.json", "nested more than 100 deep");
    write("deep.gpx", "<gpx>" + "<a>".repeat(100_000));
    expect("match --roads roads deep.gpx", "maxElementDepth");
    write("deep.conf", "a{".repeat(40_000));
    expect("chaos deep.conf", "nested too deeply");
    expect("serve --config deep.conf", "nested too deeply");
    write("doubling", "a = x\n" + "a = ${a}${a}\n".repeat(40));
    expect("chaos doubling", "more than 12 substitutions");

    List<String> answers = answers();
    assertThat(answers).hasSameSizeAs(commands);
    for (int i = 0; i < answers.size(); i++) {
      assertThat(answers.get(i)).as(commands.get(i)).startsWith("2 ").contains(expected.get(i));
    }
  }

  private void expect(String command, String cause) {
    commands.add(command);
    expected.add(cause);
  }

  private void write(String name, String text) throws IOException {
    Files.writeString(folder.resolve(name), text);
  }

  /** Four gigabytes of the filler, in about a thousandth of that. */
  private void bomb(String name, String plain, String head, String filler) throws IOException {
    byte[] member = gzip(filler.repeat(4000));
    try (OutputStream out = Files.newOutputStream(folder.resolve(name))) {
      out.write(plain.getBytes(UTF_8));
      out.write(gzip(head));
      for (int i = 0; i < 1000; i++) {
        out.write(member);
      }
    }
  }

  private static byte[] gzip(String text) throws IOException {
    var member = new ByteArrayOutputStream();
    try (var packed = new GZIPOutputStream(member)) {
      packed.write(text.getBytes(UTF_8));
    }
    return member.toByteArray();
  }

  private List<String> answers() throws IOException, InterruptedException {
    var command = new ArrayList<String>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    Collections.addAll(
        command,
        "-Xmx64m",
        "-XX:TieredStopAtLevel=1",
        "-cp",
        System.getProperty("java.class.path"),
        getClass().getName());
    command.addAll(commands);
    Path out = folder.resolve("answers");
    Process process =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectOutput(out.toFile())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    try {
      assertThat(process.waitFor()).isZero();
    } finally {
      process.destroyForcibly();
    }
    return Files.readAllLines(out);
  }
}
