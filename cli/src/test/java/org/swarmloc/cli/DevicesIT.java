package org.swarmloc.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.swarmloc.devices.mqtt.BrokerAddress;
import org.swarmloc.devices.mqtt.MqttConnection;
import org.swarmloc.devices.mqtt.MqttMessage;

/**
 * Three simulated boards in one swarm: a DWM1001 on a pseudo-terminal, a MaUWB behind Mosquitto,
 * and an ESP32 on the embedded broker that ranges to the first of them too.
 */
class DevicesIT {
  private static final Map<String, List<Double>> ANCHORS =
      new TreeMap<>(
          Map.of(
              "00A0",
              List.of(0.0, 0.0),
              "00A1",
              List.of(12.0, 0.0),
              "00A2",
              List.of(12.0, 9.0),
              "00A3",
              List.of(0.0, 9.0)));

  /** The MaUWB's anchors, which it does not report. The DWM1001 fills in the others. */
  private static final String SITE =
      """
      {"type": "FeatureCollection", "units": "m", "nodes": {"*": {"height": 1}}, "features": [
       {"properties": {"kind": "anchor", "id": "A0"}, "geometry": {"type": "Point", "coordinates": [0, 0, 1]}},
       {"properties": {"kind": "anchor", "id": "A1"}, "geometry": {"type": "Point", "coordinates": [12, 0, 1]}},
       {"properties": {"kind": "anchor", "id": "A2"}, "geometry": {"type": "Point", "coordinates": [12, 9, 1]}},
       {"properties": {"kind": "anchor", "id": "A3"}, "geometry": {"type": "Point", "coordinates": [0, 9, 1]}}]}
      """;

  private static final int SERIAL = 0;
  private static final int OUTSIDE_BROKER = 1;

  @TempDir private Path folder;
  private final List<AutoCloseable> running = new CopyOnWriteArrayList<>();
  private final Random noise = new Random(1);

  /** All three walk east together, when the test moves them. */
  private volatile double east;

  private ServerProcess server;

  @AfterEach
  void stop() throws Exception {
    for (AutoCloseable part : running) {
      part.close();
    }
  }

  private Process start(String... command) throws IOException {
    Process process =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    running.add(() -> process.destroyForcibly().waitFor());
    return process;
  }

  private double range(double x, double y, List<Double> to) {
    return Math.hypot(x + east - to.get(0), y - to.get(1)) + 0.03 * noise.nextGaussian();
  }

  private String dwm1001() {
    var line = new StringBuilder("DIST,4");
    int place = 0;
    for (var anchor : ANCHORS.entrySet()) {
      List<Double> at = anchor.getValue();
      line.append(
          String.format(
              Locale.ROOT,
              ",AN%d,%s,%.2f,%.2f,1.00,%.2f",
              place++,
              anchor.getKey(),
              at.get(0),
              at.get(1),
              range(3, 4, at)));
    }
    return line + "\r\n";
  }

  private String maUwb() {
    return ANCHORS.values().stream()
        .map(at -> Long.toString(Math.round(100 * range(6, 2, at))))
        .collect(
            Collectors.joining(
                ",",
                "AT+RANGE=tid:7,mask:0F,seq:1,range:(",
                ",0,0,0,0),ancid:(0,1,2,3,-1,-1,-1,-1)\r\n"));
  }

  /**
   * The two anchors of the west wall leave it a mirror image, which the DWM1001's tag rules out.
   */
  private String esp32() {
    String line = "from: %s\t Range: %.2f m\t RX power: -70.00 dBm\r\n";
    return String.format(Locale.ROOT, line, "A0", range(5, 7, List.of(0.0, 0.0)))
        + String.format(Locale.ROOT, line, "A3", range(5, 7, List.of(0.0, 9.0)))
        + String.format(Locale.ROOT, line, "D1", range(5, 7, List.of(3 + east, 4.0)));
  }

  /** A board that says nothing but noise until its shell is opened and told to report. */
  private Process plugIn() throws IOException {
    Process socat = start("socat", "PTY,link=port,raw,echo=0", "STDIO");
    OutputStream line = socat.getOutputStream();
    var typed = new StringBuilder();
    tenTimesASecond(
        () -> {
          InputStream in = socat.getInputStream();
          typed.append(new String(in.readNBytes(in.available()), ISO_8859_1));
          line.write(
              (typed.indexOf("\r\rlec\r") >= 0 ? dwm1001() : "\377\0\376dwm").getBytes(ISO_8859_1));
          line.flush();
        });
    return socat;
  }

  private void publish(int port, String login, String topic, Supplier<String> board) {
    var connection =
        new MqttConnection(
            BrokerAddress.parse("test", "mqtt://" + login + "127.0.0.1:" + port),
            List.of(),
            new MqttConnection.Listener() {
              @Override
              public void connected() {}

              @Override
              public void failed(String cause) {}
            });
    tenTimesASecond(
        () ->
            connection
                .publish(new MqttMessage(topic, board.get().getBytes(UTF_8), false), false)
                .exceptionally(away -> null)
                .join());
    running.add(connection);
  }

  private interface Step {
    void run() throws IOException;
  }

  /** Until its port is unplugged. */
  @SuppressWarnings("FutureReturnValueIgnored")
  private void tenTimesASecond(Step step) {
    ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
    running.add(timer::shutdownNow);
    timer.scheduleWithFixedDelay(
        () -> {
          try {
            step.run();
          } catch (IOException unplugged) {
            timer.shutdown();
          }
        },
        0,
        100,
        TimeUnit.MILLISECONDS);
  }

  private void awaitState(int device, String state) {
    server.once("devices", it -> it.at("/devices/" + device + "/state").asText().equals(state));
  }

  private void awaitPositions() {
    Map.of("D1", List.of(3, 4), "T7", List.of(6, 2), "E2", List.of(5, 7))
        .forEach(
            (node, at) ->
                server.once(
                    "nodes/" + node,
                    it ->
                        Math.hypot(
                                it.path("x").asDouble() - at.get(0) - east,
                                it.path("y").asDouble() - at.get(1))
                            < 0.5));
  }

  @Test
  void threeFormatsMakeOneSwarmThatOutlastsAnUnpluggedPortAndARestartedBroker() throws Exception {
    int port;
    try (var free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    Files.writeString(folder.resolve("site.geojson"), SITE);
    Files.writeString(
        folder.resolve("mosquitto.conf"),
        "listener " + port + " 127.0.0.1\nallow_anonymous true\n");
    Process broker = start("/usr/sbin/mosquitto", "-c", "mosquitto.conf");
    server =
        new ServerProcess(
            folder,
            "serve",
            "--site=site.geojson",
            "--mqtt-port=0",
            "--device=dwm1001@serial:" + folder.resolve("port") + "?node=D1",
            "--device=mauwb@mqtt://127.0.0.1:" + port + "/uwb/#",
            "--device=esp32-uwb@broker:boards/+");
    running.add(server);
    server.once(
        "devices", it -> it.at("/devices/0/last_error/detail").asText().contains("plugged in?"));
    Process socat = plugIn();
    publish(port, "", "uwb/hall", this::maUwb);
    publish(
        server.get("devices").get("mqtt_port").asInt(),
        "board:" + ServerProcess.TOKEN + "@",
        "boards/E2",
        this::esp32);
    awaitPositions();
    assertThat(server.get("site").get("features")).hasSize(8);
    server.once("links", it -> it.toString().contains("[\"D1\",\"E2\"]"));

    socat.destroy();
    broker.destroy();
    socat.waitFor();
    broker.waitFor();
    awaitState(SERIAL, "down");
    awaitState(OUTSIDE_BROKER, "down");
    east = 1.5;
    plugIn();
    start("/usr/sbin/mosquitto", "-c", "mosquitto.conf");
    awaitPositions();

    JsonNode devices = server.get("devices").get("devices");
    assertThat(devices).allSatisfy(it -> assertThat(it.get("state").asText()).isEqualTo("live"));
    assertThat(devices.at("/0/skipped/unknown frame").asInt()).isPositive();
    assertThat(server.get("nodes").findValuesAsText("id")).containsExactly("D1", "E2", "T7");
    assertThat(server.output())
        .contains("is down, and will be tried again", "is sending")
        .doesNotContain("Exception");
  }
}
