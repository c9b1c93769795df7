package org.swarmloc.gateway.storage;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** Debian's PostgreSQL, started on a free loopback port in a temporary directory. */
public final class LocalPostgres {
  public static final String PASSWORD = "only-for-this-test";

  /** PostgreSQL refuses to run as root. */
  private static final boolean ROOT = System.getProperty("user.name").equals("root");

  private final Path home = Files.createTempDirectory("swarmloc-postgres");
  private final Path programs;
  private final int port;
  private int databases;
  private boolean running;

  public LocalPostgres() throws IOException, InterruptedException {
    try (Stream<Path> versions = Files.list(Path.of("/usr/lib/postgresql"))) {
      programs =
          versions
              .map(version -> version.resolve("bin"))
              .filter(bin -> Files.exists(bin.resolve("initdb")))
              .max(Comparator.naturalOrder())
              .orElseThrow();
    }
    try (var socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = socket.getLocalPort();
    }
    Path password = Files.writeString(home.resolve("password"), PASSWORD);
    if (ROOT) {
      var user =
          home.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName("postgres");
      Files.setOwner(home, user);
      Files.setOwner(password, user);
    }
    run(
        "initdb",
        "-Ddata",
        "-Uswarm",
        "-EUTF8",
        "--no-locale",
        "--no-sync",
        "--auth=password",
        "--pwfile=password");
    start();
  }

  /** The JDBC URL of a new, empty database. */
  public String newDatabase() throws SQLException {
    String name = "test" + ++databases;
    try (Connection connection = new Postgres(url("postgres")).connect(true)) {
      new Sql(connection).update("CREATE DATABASE " + name);
    }
    return url(name);
  }

  public void start() throws IOException, InterruptedException {
    if (!running) {
      String options = "-h 127.0.0.1 -c unix_socket_directories= -p " + port;
      run("pg_ctl", "start", "-Ddata", "-w", "-l", "server.log", "-o", options);
      running = true;
    }
  }

  /** Stops as in a crash, with no checkpoint. */
  public void stop() throws IOException, InterruptedException {
    if (running) {
      run("pg_ctl", "stop", "-Ddata", "-w", "-m", "immediate");
      running = false;
    }
  }

  public void remove() throws IOException, InterruptedException {
    stop();
    try (Stream<Path> files = Files.walk(home)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
  }

  private String url(String database) {
    return "jdbc:postgresql://127.0.0.1:"
        + port
        + "/"
        + database
        + "?user=swarm&password="
        + PASSWORD;
  }

  private void run(String program, String... arguments) throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(ROOT ? List.of("/usr/sbin/runuser", "-u", "postgres", "--") : List.of());
    command.add(programs.resolve(program).toString());
    command.addAll(List.of(arguments));
    Path output = home.resolve("output");
    var builder = new ProcessBuilder(command).directory(home.toFile()).redirectErrorStream(true);
    int status = builder.redirectOutput(output.toFile()).start().waitFor();
    assertThat(status).as("%s", Files.readString(output)).isZero();
  }
}
