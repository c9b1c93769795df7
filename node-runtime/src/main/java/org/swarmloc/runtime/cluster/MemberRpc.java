package org.swarmloc.runtime.cluster;

import com.google.protobuf.ByteString;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.swarmloc.runtime.wire.Piece;

/**
 * Carries messages on topics between members, in pieces that fit Pekko's frames. A message that is
 * lost, or that there is no room for, is noticed, so that the two members can catch up.
 */
final class MemberRpc implements Members {
  private static final Logger LOG = LoggerFactory.getLogger(MemberRpc.class);

  private static final int PIECE_BYTES = 256 << 10;

  /** What a waiting message costs beside its content. */
  private static final int OVERHEAD_BYTES = 256;

  /** Tells a member that the sender had lost touch with it, which it may not have noticed. */
  private static final String REUNION = "swarm.reunion";

  private record Question(String member, CompletableFuture<Optional<ByteString>> answer) {}

  private final Supplier<ClusterView> view;
  private final BiConsumer<String, Piece> wire;
  private final Membership.Timing timing;
  private final long maxWaitingBytes;
  private final Map<String, Handler> handlers = new ConcurrentHashMap<>();
  private final Map<Long, Question> open = new ConcurrentHashMap<>();
  private final AtomicLong numbers;
  private final AtomicLong waitingBytes = new AtomicLong();
  private final Map<String, Long> lastSent = new HashMap<>();
  private final Map<String, Long> lastReceived = new ConcurrentHashMap<>();
  private final Map<String, Piece> partial = new ConcurrentHashMap<>();
  private final Set<String> missed = new ConcurrentSkipListSet<>();

  /** It belongs to the thread of the calls. */
  private final List<Consumer<String>> listeners = new ArrayList<>();

  /**
   * Starts with no handlers.
   *
   * @param firstNumber must differ for every process
   * @param maxWaitingBytes with this much waiting for the handlers, further messages are refused
   */
  MemberRpc(
      Supplier<ClusterView> view,
      BiConsumer<String, Piece> wire,
      Membership.Timing timing,
      long firstNumber,
      long maxWaitingBytes) {
    this.view = view;
    this.wire = wire;
    this.timing = timing;
    this.numbers = new AtomicLong(firstNumber);
    this.maxWaitingBytes = maxWaitingBytes;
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
  public void tell(String member, String topic, ByteString message) {
    send(member, Piece.newBuilder().setTopic(topic), message);
  }

  @Override
  public void tellAll(String topic, ByteString message) {
    for (Member member : others()) {
      if (isReachable(member)) {
        tell(member.address(), topic, message);
      }
    }
  }

  @Override
  public CompletionStage<MemberReplies> ask(
      String member, String topic, ByteString message, Duration timeout) {
    return gather(Map.of(member, question(member, topic, message, timeout)));
  }

  @Override
  public CompletionStage<MemberReplies> askAll(String topic, ByteString message, Duration timeout) {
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
      missed.remove(member);
      tell(member, REUNION, ByteString.EMPTY);
    }
    call(() -> listeners.forEach(listener -> guarded(() -> listener.accept(member))));
  }

  /** The members from which a message has gone missing since the last call. */
  List<String> takeMissed() {
    List<String> taken = List.copyOf(missed);
    taken.forEach(missed::remove);
    return taken;
  }

  /** Calls must not overlap. */
  void receive(String from, Piece piece) {
    Long last = lastReceived.put(from, piece.getSequence());
    if (last != null && piece.getSequence() > last + 1) {
      missed.add(from);
    }
    assemble(from, piece);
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
      queue(from, sum);
    } else if (sum.getTotal() <= MAX_BYTES) {
      partial.put(from, sum);
    }
  }

  /** An answer always has room, since this member asked for it. */
  private void queue(String from, Piece message) {
    if (!isAnswer(message) && waitingBytes.get() >= maxWaitingBytes) {
      if (missed.add(from)) {
        LOG.warn("This member is too busy for the messages of {}, and will catch up later", from);
      }
      answer(from, message, null);
      return;
    }
    long bytes = OVERHEAD_BYTES + (long) message.getTotal();
    waitingBytes.addAndGet(bytes);
    call(
        () -> {
          waitingBytes.addAndGet(-bytes);
          deliver(from, message);
        });
  }

  private static boolean isAnswer(Piece message) {
    return message.getKind() == Piece.Kind.ANSWER || message.getKind() == Piece.Kind.REFUSAL;
  }

  private void answer(String to, Piece question, @Nullable ByteString answer) {
    if (question.getKind() != Piece.Kind.ASK) {
      return;
    }
    var head = Piece.newBuilder().setNumber(question.getNumber());
    if (answer != null && answer.size() <= MAX_BYTES) {
      send(to, head.setKind(Piece.Kind.ANSWER), answer);
    } else {
      send(to, head.setKind(Piece.Kind.REFUSAL), ByteString.EMPTY);
    }
  }

  private void deliver(String from, Piece message) {
    if (isAnswer(message)) {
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
        handle(from, message).whenComplete((answer, fault) -> answer(from, message, answer));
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
    var settled = answer.whenComplete((result, fault) -> open.remove(number));
    timing.completeAfter(timeout, answer, Optional.empty());
    send(
        member,
        Piece.newBuilder().setKind(Piece.Kind.ASK).setTopic(topic).setNumber(number),
        message);
    return settled;
  }

  private static CompletionStage<MemberReplies> gather(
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
              return new MemberReplies(answers, missing);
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
      head.setSequence(lastSent.merge(to, 1L, Long::sum));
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
    timing.execute(() -> guarded(work));
  }

  private static void guarded(Runnable work) {
    try {
      work.run();
    } catch (RuntimeException e) {
      LOG.error("A listener to the cluster failed", e);
    }
  }
}
