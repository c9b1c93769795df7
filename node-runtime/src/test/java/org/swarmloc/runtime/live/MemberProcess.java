package org.swarmloc.runtime.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.runtime.cluster.ClusterSettings;
import org.swarmloc.runtime.cluster.Daemons;
import org.swarmloc.runtime.cluster.HostPort;

/**
 * A member in a JVM of its own. It takes a row in Base64 from each line of its input, and stops
 * cleanly at the end of that. It prints its nodes' statuses, and changes in its view.
 */
final class MemberProcess implements AutoCloseable {
  final Set<String> owned = ConcurrentHashMap.newKeySet();

  /** The lives in which this member has run each node. */
  final Map<String, Set<Long>> lives = new ConcurrentHashMap<>();

  volatile int up;
  volatile int load;
  volatile int fewestUp = Integer.MAX_VALUE;
  volatile boolean open = true;
  private final Process process;
  private final PrintStream input;

  MemberProcess(int port, List<Integer> ports, CountingNodes crowd) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(
        List.of(
            "-Xmx256m", "-XX:TieredStopAtLevel=1", "-cp", System.getProperty("java.class.path")));
    command.addAll(List.of(MemberProcess.class.getName(), String.valueOf(port)));
    ports.forEach(other -> command.add(String.valueOf(other)));
    process = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    input = new PrintStream(process.getOutputStream(), true, StandardCharsets.UTF_8);
    new Thread(
            () -> lines(process.getInputStream()).forEach(line -> read(line.split(" ", -1), crowd)))
        .start();
  }

  private void read(String[] words, CountingNodes crowd) {
    if (words[0].equals("view")) {
      up = Integer.parseInt(words[1]);
      load = Integer.parseInt(words[2]);
      fewestUp = Math.min(fewestUp, up);
    } else {
      owned.add(words[0]);
      lives
          .computeIfAbsent(words[0], id -> ConcurrentHashMap.newKeySet())
          .add(Long.parseLong(words[1]));
      crowd.see(words[0], Long.parseLong(words[1]), Double.parseDouble(words[2]));
    }
  }

  synchronized boolean offer(Measurement row) {
    if (open && up > 0) {
      input.println(Base64.getEncoder().encodeToString(row.toByteArray()));
      return true;
    }
    return false;
  }

  synchronized void signal(String name) throws Exception {
    open = name.equals("CONT");
    up = 0;
    var kill = new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid());
    assertThat(kill.start().waitFor()).isZero();
  }

  void stopCleanly() throws InterruptedException {
    synchronized (this) {
      open = false;
      input.close();
    }
    assertThat(process.waitFor()).isZero();
  }

  @Override
  public void close() {
    process.toHandle().destroyForcibly();
    process.onExit().join();
  }

  private static Stream<String> lines(InputStream in) {
    return new BufferedReader(new InputStreamReader(in, StandardCharsets.UTF_8)).lines();
  }

  public static void main(String[] ports) throws IOException {
    List<HostPort> all =
        Arrays.stream(ports)
            .map(port -> new HostPort(HostPort.LOOPBACK, Integer.parseInt(port)))
            .toList();
    try (var server =
        new TestMember(
            LiveSettings.DEFAULTS.withCluster(
                ClusterSettings.onLoopback(all.get(0).port(), all)))) {
      server.ownStatuses =
          status ->
              System.out.println(
                  status.getId() + " " + status.getLife() + " " + status.getEstimate().getX());
      server.start().swarm.whenReady().toCompletableFuture().join();
      Daemons.repeat(
          "view",
          Duration.ofMillis(100),
          () -> System.out.println("view " + server.up() + " " + server.load()));
      for (Iterator<String> rows = lines(System.in).iterator(); rows.hasNext(); ) {
        server.submit(Measurement.parseFrom(Base64.getDecoder().decode(rows.next())));
      }
    }
    System.exit(0);
  }
}
