package org.swarmloc.gateway.sharing;

import com.google.protobuf.ByteString;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.swarmloc.runtime.cluster.ClusterView;
import org.swarmloc.runtime.cluster.Member;
import org.swarmloc.runtime.cluster.MemberReplies;
import org.swarmloc.runtime.cluster.Members;

/**
 * Members in one process and in virtual time, whose links a test cuts. Periodic tasks run when it
 * says.
 */
final class MemberNetwork implements AutoCloseable {
  /** Cut off from all others, and known to be. */
  final Set<String> cut = ConcurrentHashMap.newKeySet();

  /** Listed as up, though they answer nothing. */
  final Set<String> hung = ConcurrentHashMap.newKeySet();

  volatile boolean losesPushes;

  /** Seconds that pass with each message, for work that is slow. */
  volatile double delay;

  volatile double now = Math.floor(System.currentTimeMillis() / 1e3);

  private final Path directory;
  private final Map<String, Seat> seats = new ConcurrentSkipListMap<>();
  private final Map<String, SharingMember> stations = new ConcurrentSkipListMap<>();

  MemberNetwork(Path directory) {
    this.directory = directory;
  }

  /** Starts a member, on the disk that it had if it ran before. */
  SharingMember start(String name) {
    SharingMember station = boot(name);
    station.sharing.begin();
    return station;
  }

  /** A member that is up, but has not yet heard from the others. */
  SharingMember boot(String name) {
    var seat = new Seat(name);
    seats.put(name, seat);
    var station = new SharingMember(directory.resolve(name), seat, () -> now);
    stations.put(name, station);
    return station;
  }

  /** A clean stop, after which the member is not listed. */
  void stop(String name) {
    stations.remove(name).close();
    seats.remove(name);
  }

  /** Lets all members meet and do their chores. */
  void rounds() {
    for (Seat seat : seats.values()) {
      seat.listeners.forEach(listener -> seats.keySet().forEach(listener));
    }
    stations.values().forEach(station -> station.sharing.periodicTasks().forEach(Runnable::run));
  }

  @Override
  public void close() {
    stations.values().forEach(SharingMember::close);
  }

  private final class Seat implements Members {
    private final String self;
    private final Map<String, Handler> handlers = new ConcurrentHashMap<>();
    private final List<Consumer<String>> listeners = new CopyOnWriteArrayList<>();

    Seat(String self) {
      this.self = self;
    }

    private boolean reaches(String other) {
      return other.equals(self) || !(cut.contains(self) || cut.contains(other));
    }

    private List<String> others() {
      return seats.keySet().stream().filter(name -> !name.equals(self)).toList();
    }

    @Override
    public ClusterView view() {
      List<Member> members = new ArrayList<>();
      for (String name : seats.keySet()) {
        var status = reaches(name) ? Member.Status.UP : Member.Status.LOST;
        members.add(new Member(name, status, Member.Load.NONE));
      }
      return new ClusterView(self, members, cut.contains(self));
    }

    @Override
    public void serve(String topic, Handler handler) {
      handlers.put(topic, handler);
    }

    @Override
    public void tellAll(String topic, ByteString message) {
      if (!losesPushes) {
        for (String other : others()) {
          var unused = send(other, topic, message);
        }
      }
    }

    @Override
    public CompletionStage<MemberReplies> ask(
        String member, String topic, ByteString message, Duration timeout) {
      return send(member, topic, message)
          .orTimeout(patience(member, timeout).toMillis(), TimeUnit.MILLISECONDS)
          .thenApply(answer -> new MemberReplies(Map.of(member, answer), List.of()))
          .exceptionally(fault -> new MemberReplies(Map.of(), List.of(member)));
    }

    /** A healthy member is never too late, however busy the machine is. */
    private Duration patience(String member, Duration timeout) {
      return hung.contains(member) ? timeout : Duration.ofMinutes(1);
    }

    @Override
    public CompletionStage<MemberReplies> askAll(
        String topic, ByteString message, Duration timeout) {
      CompletionStage<MemberReplies> all =
          CompletableFuture.completedFuture(new MemberReplies(Map.of(), List.of()));
      for (String other : others()) {
        all = all.thenCombine(ask(other, topic, message, timeout), MemberNetwork::sum);
      }
      return all;
    }

    @Override
    public void onMeeting(Consumer<String> listener) {
      listeners.add(listener);
    }

    private CompletableFuture<ByteString> send(String member, String topic, ByteString message) {
      pass(delay);
      Seat seat = seats.get(member);
      if (seat == null || !reaches(member) || !seat.handlers.containsKey(topic)) {
        return CompletableFuture.failedFuture(new IllegalStateException("out of reach"));
      }
      return hung.contains(member)
          ? new CompletableFuture<>()
          : seat.handlers.get(topic).handle(self, message).toCompletableFuture();
    }
  }

  private static MemberReplies sum(MemberReplies first, MemberReplies second) {
    var answers = new HashMap<>(first.answers());
    answers.putAll(second.answers());
    var missing = new ArrayList<>(first.missing());
    missing.addAll(second.missing());
    return new MemberReplies(answers, missing);
  }

  synchronized void pass(double seconds) {
    now += seconds;
  }
}
