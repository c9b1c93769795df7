package org.swarmloc.runtime.cluster;

import com.google.protobuf.ByteString;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.swarmloc.runtime.wire.Piece;

/** Carries messages on topics between members, in pieces that fit Pekko's frames. */
final class MemberRpc implements Members, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(MemberRpc.class);

  private static final int PIECE_BYTES = 256 << 10;

  /** Pieces that may wait for the handlers. Further ones are dropped, as a network might. */
  private static final int MAX_WAITING = 4096;

  /** Tells a member that the sender had lost touch with it, which it may not have noticed. */
  private static final String REUNION = "swarm.reunion";

  private record Question(String member, CompletableFuture<Optional<ByteString>> answer) {}

  private final Supplier<ClusterView> view;
  private final BiConsumer<String, Piece> wire;
  private final Map<String, Handler> handlers = new ConcurrentHashMap<>();
  private final Map<Long, Question> open = new ConcurrentHashMap<>();
  private final AtomicLong numbers = new AtomicLong(ThreadLocalRandom.current().nextLong());
  private final ThreadPoolExecutor calls =
      new ThreadPoolExecutor(
          1,
          1,
          0,
          TimeUnit.SECONDS,
          new ArrayBlockingQueue<>(MAX_WAITING),
          Daemons.named("swarmloc-topics"),
          new ThreadPoolExecutor.DiscardPolicy());

  // These two belong to the thread of the calls.
  private final Map<String, Piece> partial = new HashMap<>();
  private final List<Consumer<String>> listeners = new ArrayList<>();

  MemberRpc(Supplier<ClusterView> view, BiConsumer<String, Piece> wire) {
    this.view = view;
    this.wire = wire;
    handlers.put(
        REUNION,
        (from, message) -> {
          met(from, false);
          return CompletableFuture.completedFuture(ByteString.EMPTY);
        });
  }

  @Override
  public ClusterView view() {
    return view.get();
  }

  @Override
  public void serve(String topic, Handler handler) {
    handlers.put(topic, handler);
  }

  @Override
  public void tellAll(String topic, ByteString message) {
    for (Member member : others()) {
      if (isReachable(member)) {
        send(member.address(), Piece.newBuilder().setTopic(topic), message);
      }
    }
  }

  @Override
  public CompletionStage<Replies> ask(
      String member, String topic, ByteString message, Duration timeout) {
    return gather(Map.of(member, question(member, topic, message, timeout)));
  }

  @Override
  public CompletionStage<Replies> askAll(String topic, ByteString message, Duration timeout) {
    Map<String, CompletableFuture<Optional<ByteString>>> asked = new TreeMap<>();
    for (Member member : others()) {
      asked.put(
          member.address(),
          isReachable(member)
              ? question(member.address(), topic, message, timeout)
              : CompletableFuture.completedFuture(Optional.empty()));
    }
    return gather(asked);
  }

  @Override
  public void onMeeting(Consumer<String> listener) {
    call(
        () -> {
          listeners.add(listener);
          others().stream()
              .filter(member -> member.status() == Member.Status.UP)
              .map(Member::address)
              .forEach(listener);
        });
  }

  void met(String member, boolean again) {
    if (again) {
      send(member, Piece.newBuilder().setTopic(REUNION), ByteString.EMPTY);
    }
    call(() -> listeners.forEach(listener -> guarded(() -> listener.accept(member))));
  }

  void receive(String from, Piece piece) {
    call(() -> assemble(from, piece));
  }

  private void assemble(String from, Piece piece) {
    Piece before = partial.remove(from);
    Piece sum = piece;
    if (piece.getOffset() > 0) {
      if (before == null
          || before.getNumber() != piece.getNumber()
          || before.getContent().size() != piece.getOffset()) {
        return;
      }
      sum = before.toBuilder().setContent(before.getContent().concat(piece.getContent())).build();
    }
    if (sum.getContent().size() >= sum.getTotal()) {
      deliver(from, sum);
    } else if (sum.getTotal() <= MAX_BYTES) {
      partial.put(from, sum);
    }
  }

  private void deliver(String from, Piece message) {
    if (message.getKind() == Piece.Kind.ANSWER || message.getKind() == Piece.Kind.REFUSAL) {
      Question question = open.get(message.getNumber());
      if (question != null && question.member().equals(from)) {
        question
            .answer()
            .complete(
                Optional.of(message.getContent())
                    .filter(content -> message.getKind() == Piece.Kind.ANSWER));
      }
      return;
    }
    var unused =
        handle(from, message)
            .whenComplete(
                (answer, fault) -> {
                  if (message.getKind() == Piece.Kind.ASK) {
                    boolean good = answer != null && answer.size() <= MAX_BYTES;
                    var head = Piece.newBuilder().setNumber(message.getNumber());
                    head.setKind(good ? Piece.Kind.ANSWER : Piece.Kind.REFUSAL);
                    send(from, head, good ? answer : ByteString.EMPTY);
                  }
                });
  }

  private CompletionStage<ByteString> handle(String from, Piece message) {
    Handler handler = handlers.get(message.getTopic());
    if (handler == null) {
      return CompletableFuture.failedFuture(new IllegalStateException("no handler"));
    }
    try {
      return handler.handle(from, message.getContent());
    } catch (RuntimeException e) {
      LOG.warn("A message on {} from {} failed: {}", message.getTopic(), from, e.toString());
      return CompletableFuture.failedFuture(e);
    }
  }

  private CompletableFuture<Optional<ByteString>> question(
      String member, String topic, ByteString message, Duration timeout) {
    long number = numbers.incrementAndGet();
    var answer = new CompletableFuture<Optional<ByteString>>();
    open.put(number, new Question(member, answer));
    var settled =
        answer
            .completeOnTimeout(Optional.empty(), timeout.toNanos(), TimeUnit.NANOSECONDS)
            .whenComplete((result, fault) -> open.remove(number));
    send(
        member,
        Piece.newBuilder().setKind(Piece.Kind.ASK).setTopic(topic).setNumber(number),
        message);
    return settled;
  }

  private static CompletionStage<Replies> gather(
      Map<String, CompletableFuture<Optional<ByteString>>> asked) {
    return CompletableFuture.allOf(asked.values().toArray(new CompletableFuture<?>[0]))
        .thenApply(
            done -> {
              Map<String, ByteString> answers = new HashMap<>();
              List<String> missing = new ArrayList<>();
              asked.forEach(
                  (member, answer) ->
                      answer
                          .join()
                          .ifPresentOrElse(
                              bytes -> answers.put(member, bytes), () -> missing.add(member)));
              return new Replies(answers, missing);
            });
  }

  /** One message's pieces go out together, so the receiver has one at a time to put together. */
  private synchronized void send(String to, Piece.Builder head, ByteString message) {
    int total = message.size();
    if (total > MAX_BYTES) {
      throw new IllegalArgumentException(
          "a message of " + total + " bytes; the limit is " + MAX_BYTES);
    }
    if (head.getKind() == Piece.Kind.TELL) {
      head.setNumber(numbers.incrementAndGet());
    }
    for (int offset = 0; offset == 0 || offset < total; offset += PIECE_BYTES) {
      ByteString content = message.substring(offset, Math.min(total, offset + PIECE_BYTES));
      wire.accept(to, head.setOffset(offset).setTotal(total).setContent(content).build());
    }
  }

  private List<Member> others() {
    ClusterView now = view();
    return now.members().stream().filter(member -> !member.address().equals(now.self())).toList();
  }

  private static boolean isReachable(Member member) {
    return member.status() != Member.Status.UNREACHABLE && member.status() != Member.Status.LOST;
  }

  private void call(Runnable work) {
    calls.execute(() -> guarded(work));
  }

  private static void guarded(Runnable work) {
    try {
      work.run();
    } catch (RuntimeException e) {
      LOG.error("A listener to the cluster failed", e);
    }
  }

  @Override
  public void close() {
    calls.shutdownNow();
  }
}
