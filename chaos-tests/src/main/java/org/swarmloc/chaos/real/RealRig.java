package org.swarmloc.chaos.real;

import static java.net.HttpURLConnection.HTTP_ACCEPTED;
import static java.net.HttpURLConnection.HTTP_BAD_REQUEST;

import java.io.IOException;
import java.net.http.HttpClient;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.swarmloc.chaos.drive.MemberView;
import org.swarmloc.chaos.drive.Rig;
import org.swarmloc.chaos.plan.FaultKind;
import org.swarmloc.chaos.plan.Figures;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.MeasurementBatch;
import org.swarmloc.protocol.text.TextInput;

/**
 * Server processes under the wall clock. Closing it, or the end of this JVM, kills them and removes
 * their files.
 */
public final class RealRig implements Rig, AutoCloseable {
  /** Seconds for the members to start and find each other, on a machine that is busy. */
  private static final double START_PATIENCE = 180;

  /** Seconds between a load balancer's checks. */
  private static final double HEALTH_PERIOD = 0.25;

  private static final class Member {
    final ServerProcess server;
    final MemberClient client;
    boolean ready;
    boolean paused;
    boolean beingChecked;

    /** Counts its outages, so that an answer from before the last one is known for stale. */
    int outages;

    Member(ServerProcess server, MemberClient client) {
      this.server = server;
      this.client = client;
    }
  }

  private final Wiring wiring;
  private final Launch launch;
  private final Path folder;
  private final List<Member> members = new CopyOnWriteArrayList<>();
  private final List<FaultKind> faults = new ArrayList<>();
  private final Map<Integer, String> failures = new TreeMap<>();
  private final Thread cleaner = new Thread(this::cleanUp, "chaos-clean-up");

  /** Bounded by the requests that are under way, each of which has a time limit. */
  private final BlockingQueue<Runnable> answers = new LinkedBlockingQueue<>();

  private long startNanos = System.nanoTime();
  private double origin;
  private double nextHealthCheck;
  private boolean cleaned;

  private RealRig(Wiring wiring, Launch launch) throws IOException {
    this.wiring = wiring;
    this.launch = launch;
    folder = Files.createTempDirectory("swarmloc-chaos-");
  }

  /**
   * Returns once the members are one cluster, which is time 0.
   *
   * @throws IOException if they do not get that far
   */
  public static RealRig start(int count, Site site, int maxNodes, Wiring wiring, Launch launch)
      throws IOException {
    var rig = new RealRig(wiring, launch);
    Runtime.getRuntime().addShutdownHook(rig.cleaner);
    try {
      rig.enlist(count, site, maxNodes);
      rig.awaitCluster();
      return rig;
    } catch (IOException | RuntimeException e) {
      rig.close();
      throw e;
    }
  }

  private synchronized void enlist(int count, Site site, int maxNodes) throws IOException {
    Path siteFile = Files.writeString(folder.resolve("site.geojson"), site.geoJson());
    List<String> program = new ArrayList<>(launch.program());
    Collections.addAll(program, "--site", siteFile.toString(), "--max-nodes", "" + maxNodes);
    HttpClient http =
        HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .proxy(HttpClient.Builder.NO_PROXY)
            .build();
    for (int number = 1; number <= count; number++) {
      var server = new ServerProcess(number, folder, wiring, launch.javaOptions(), program);
      members.add(new Member(server, new MemberClient(http, wiring.url(number), wiring.token())));
    }
    member(1).server.start();
  }

  private void awaitCluster() throws IOException {
    while (!members.stream().allMatch(this::seesAll)) {
      // The others wait for the first, so that a scenario knows which is the oldest.
      if (member(1).ready) {
        members.forEach(member -> member.server.start());
      }
      if (!failures.isEmpty()) {
        throw new IOException(failures().get(0));
      }
      if (now() > START_PATIENCE) {
        throw new IOException(
            "the members were not one cluster after "
                + Figures.seconds(START_PATIENCE)
                + IntStream.rangeClosed(1, members.size())
                    .mapToObj(this::describe)
                    .collect(Collectors.joining()));
      }
      runUntil(now() + HEALTH_PERIOD);
    }
    startNanos = System.nanoTime();
    origin = System.currentTimeMillis() / 1e3;
    nextHealthCheck = 0;
  }

  private String describe(int number) {
    Member member = member(number);
    return "; member "
        + number
        + (member.ready ? " is ready, " : " is not ready, ")
        + member
            .client
            .view(0)
            .join()
            .map(it -> "sees " + it.up() + " up")
            .orElse("gives no answer")
        + " and said: "
        + member.server.lastWords();
  }

  private boolean seesAll(Member member) {
    return member.ready
        && member
            .client
            .view(0)
            .join()
            .filter(it -> it.up() == members.size() && !it.island())
            .isPresent();
  }

  @Override
  public double now() {
    return (System.nanoTime() - startNanos) / 1e9;
  }

  @Override
  public void runUntil(double time) {
    if (now() >= nextHealthCheck) {
      nextHealthCheck = now() + HEALTH_PERIOD;
      IntStream.rangeClosed(1, members.size()).forEach(this::checkHealth);
    }
    try {
      for (Runnable answer = nextAnswer(time); answer != null; answer = nextAnswer(time)) {
        answer.run();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("the run was interrupted", e);
    }
  }

  private @Nullable Runnable nextAnswer(double until) throws InterruptedException {
    return answers.poll((long) Math.ceil((until - now()) * 1e9), TimeUnit.NANOSECONDS);
  }

  private void checkHealth(int number) {
    Member member = member(number);
    member
        .server
        .tend()
        .ifPresent(what -> failures.putIfAbsent(number, "member " + number + " " + what));
    if (!member.server.isAlive()) {
      member.ready = false;
    } else if (!member.paused && !member.beingChecked) {
      member.beingChecked = true;
      int outages = member.outages;
      then(
          member.client.isReady(),
          ready -> {
            member.beingChecked = false;
            member.ready = ready && member.outages == outages;
          });
    }
  }

  @Override
  public void begin(FaultKind kind) {
    faults.add(kind);
    wiring.disturb(faults);
    if (kind instanceof FaultKind.Stop stop) {
      member(stop.member()).server.stop();
    } else if (kind instanceof FaultKind.Outage outage) {
      Member member = member(outage.member());
      member.ready = false;
      member.outages++;
      if (kind instanceof FaultKind.Crash crash) {
        member.server.kill();
        if (crash.diskLost()) {
          member.server.loseDisk();
        }
      } else {
        member.paused = true;
        member.server.signal("STOP");
      }
    }
  }

  @Override
  public void end(FaultKind kind) {
    faults.remove(kind);
    wiring.disturb(faults);
    if (kind instanceof FaultKind.Pause pause) {
      member(pause.member()).server.signal("CONT");
      member(pause.member()).paused = false;
    } else if (kind instanceof FaultKind.Outage outage) {
      member(outage.member()).server.start();
    }
  }

  @Override
  public boolean isReady(int member) {
    return member(member).ready;
  }

  @Override
  public void send(int number, List<Measurement> rows, Consumer<Boolean> answer) {
    var batch = MeasurementBatch.newBuilder();
    rows.forEach(row -> batch.addMeasurements(row.toBuilder().setTime(origin + row.getTime())));
    boolean call = rows.stream().anyMatch(Measurement::hasSos);
    // Rows that are no use, as from a clock that is far ahead, are not worth sending again.
    then(
        member(number).client.post(batch.build()),
        status -> answer.accept(status == HTTP_ACCEPTED || (status == HTTP_BAD_REQUEST && !call)));
  }

  @Override
  public void look(int member, Consumer<Optional<MemberView>> answer) {
    then(member(member).client.view(origin), answer);
  }

  @Override
  public void acknowledge(int member, String node, Runnable confirmed) {
    then(
        member(member).client.acknowledge(node),
        done -> {
          if (done) {
            confirmed.run();
          }
        });
  }

  @Override
  public void weigh(LongConsumer answer) {
    if (members.stream().allMatch(member -> member.ready)) {
      then(
          CompletableFuture.supplyAsync(
              () -> members.stream().map(it -> it.server.weigh()).toList()),
          weights -> {
            if (weights.stream().allMatch(OptionalLong::isPresent)) {
              answer.accept(weights.stream().mapToLong(OptionalLong::orElseThrow).sum());
            }
          });
    }
  }

  @Override
  public Map<String, Boolean> calls(int member) {
    return member(member).client.calls().join();
  }

  @Override
  public Map<String, Long> rowsTaken(int member, String node) {
    return member(member).client.rowsTaken(node).join();
  }

  @Override
  public List<String> failures() {
    return List.copyOf(failures.values());
  }

  @Override
  public void close() {
    cleanUp();
    try {
      Runtime.getRuntime().removeShutdownHook(cleaner);
    } catch (IllegalStateException e) {
      // The JVM is ending, and the hook finds nothing left to do.
    }
  }

  private synchronized void cleanUp() {
    if (cleaned) {
      return;
    }
    cleaned = true;
    members.forEach(member -> member.server.retire());
    try {
      launch.logs().ifPresent(this::keepLogs);
    } finally {
      Scratch.delete(folder);
    }
  }

  private void keepLogs(Path to) {
    try (var logs = Files.newDirectoryStream(folder, "*.log")) {
      Files.createDirectories(to);
      for (Path log : logs) {
        Files.copy(log, to.resolve(log.getFileName()), StandardCopyOption.REPLACE_EXISTING);
      }
    } catch (IOException e) {
      throw TextInput.failure(to.toString(), e);
    }
  }

  private <T> void then(CompletableFuture<T> request, Consumer<T> answer) {
    var unused =
        request.whenComplete((value, problem) -> answers.add(() -> answer.accept(request.join())));
  }

  private Member member(int number) {
    return members.get(number - 1);
  }
}
