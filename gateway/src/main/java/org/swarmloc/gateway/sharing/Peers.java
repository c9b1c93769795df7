package org.swarmloc.gateway.sharing;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.MessageLite;
import com.google.protobuf.Parser;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.swarmloc.runtime.cluster.ClusterView;
import org.swarmloc.runtime.cluster.Member;
import org.swarmloc.runtime.cluster.Members;

/** The other members, spoken to in typed messages whose handlers may wait for the database. */
public final class Peers implements AutoCloseable {
  /** Messages that may wait on one topic. The sender of a further one counts us as missing. */
  private static final int MAX_WAITING = 1024;

  private static final long IDLE_SECONDS = 30;
  private static final long CLOSE_SECONDS = 3;

  /** A kind of question, and of its answer. */
  public record Topic<Q extends MessageLite, A extends MessageLite>(
      String name, Parser<Q> question, Parser<A> answer) {}

  private final Members members;
  private final List<ExecutorService> threads = new CopyOnWriteArrayList<>();

  Peers(Members members) {
    this.members = members;
  }

  /** This member's address. */
  public String self() {
    return members.view().self();
  }

  /** Those that can be counted on to answer. */
  List<String> up() {
    return others(member -> member.status() == Member.Status.UP);
  }

  /** Those that may answer, though they are just coming or going. */
  List<String> reachable() {
    return others(
        it -> it.status() != Member.Status.UNREACHABLE && it.status() != Member.Status.LOST);
  }

  List<String> all() {
    return others(member -> true);
  }

  private List<String> others(Predicate<Member> condition) {
    ClusterView view = members.view();
    return view.members().stream()
        .filter(condition)
        .map(Member::address)
        .filter(address -> !address.equals(view.self()))
        .toList();
  }

  void onMeeting(Consumer<String> listener) {
    members.onMeeting(listener);
  }

  /** Each topic has a thread of its own, so that an SOS never waits behind an export. */
  public <Q extends MessageLite, A extends MessageLite> void serve(
      Topic<Q, A> topic, BiFunction<String, Q, A> handler) {
    serveLater(topic, handler.andThen(CompletableFuture::completedFuture));
  }

  <Q extends MessageLite, A extends MessageLite> void serveLater(
      Topic<Q, A> topic, BiFunction<String, Q, CompletionStage<A>> handler) {
    Executor thread = thread(topic.name());
    members.serve(
        topic.name(),
        (from, bytes) -> {
          try {
            return CompletableFuture.supplyAsync(
                    () -> handler.apply(from, parse(topic.question(), bytes).orElseThrow()), thread)
                .thenCompose(answer -> answer.thenApply(MessageLite::toByteString));
          } catch (RejectedExecutionException e) {
            return CompletableFuture.failedFuture(e);
          }
        });
  }

  public <Q extends MessageLite> void tellAll(Topic<Q, ?> topic, Q message) {
    members.tellAll(topic.name(), message.toByteString());
  }

  /** Empty if the member fails or does not answer in time. What follows it must not block. */
  <Q extends MessageLite, A extends MessageLite> CompletableFuture<Optional<A>> ask(
      String member, Topic<Q, A> topic, Q question, Duration timeout) {
    return members
        .ask(member, topic.name(), question.toByteString(), timeout)
        .thenApply(
            replies ->
                Optional.ofNullable(replies.answers().get(member))
                    .flatMap(bytes -> parse(topic.answer(), bytes)))
        .toCompletableFuture();
  }

  /** The answers that come in time. What follows it must not block. */
  public <Q extends MessageLite, A extends MessageLite> CompletableFuture<List<A>> askAll(
      Topic<Q, A> topic, Q question, Duration timeout) {
    return members
        .askAll(topic.name(), question.toByteString(), timeout)
        .thenApply(
            replies ->
                replies.answers().values().stream()
                    .flatMap(bytes -> parse(topic.answer(), bytes).stream())
                    .toList())
        .toCompletableFuture();
  }

  /** A thread that exists only while it has work, and ends when this is closed. */
  Executor thread(String name) {
    var pool =
        new ThreadPoolExecutor(
            1,
            1,
            IDLE_SECONDS,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(MAX_WAITING),
            work -> {
              var thread = new Thread(work, "swarmloc-" + name);
              thread.setDaemon(true);
              return thread;
            });
    pool.allowCoreThreadTimeOut(true);
    threads.add(pool);
    return pool;
  }

  private static <T> Optional<T> parse(Parser<T> parser, ByteString bytes) {
    try {
      return Optional.of(parser.parseFrom(bytes));
    } catch (InvalidProtocolBufferException e) {
      return Optional.empty();
    }
  }

  @Override
  public void close() {
    threads.forEach(ExecutorService::shutdown);
    try {
      for (ExecutorService thread : threads) {
        thread.awaitTermination(CLOSE_SECONDS, TimeUnit.SECONDS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
